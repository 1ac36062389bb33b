using XmlEvents.Parsing.Dtds.Model;

namespace XmlEvents.Parsing.Dtds;

/// <summary>The sets of a DTD that is being read, in order. The last receives declarations.</summary>
internal sealed class DeclarationStack
{
    private readonly List<DeclarationSet> _sets = [new()];

    public int Count => _sets.Count;

    public DeclarationSet Current => _sets[^1];

    public IEnumerable<(string Name, bool IsParameter)> EntityNames =>
        _sets.SelectMany(set =>
            set.Entities.Keys.Select(name => (name, false))
                .Concat(set.ParameterEntities.Keys.Select(name => (name, true)))
        );

    public EntityDeclaration? Find(string name, bool isParameter)
    {
        foreach (DeclarationSet set in _sets)
        {
            if ((isParameter ? set.ParameterEntities : set.Entities).TryGetValue(name, out EntityDeclaration? entity))
            {
                return entity;
            }
        }

        return null;
    }

    /// <summary>Adds a set that is complete, and a new one for what follows it.</summary>
    public void Add(DeclarationSet shared) => _sets.AddRange(shared, new());

    public DeclarationSet[] ToArray() => [.. _sets];
}
