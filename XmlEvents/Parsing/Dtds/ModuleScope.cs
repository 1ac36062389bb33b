using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds.Model;
using XmlEvents.Parsing.Dtds.Reading;

namespace XmlEvents.Parsing.Dtds;

/// <summary>The scope of a file that is read to be shared. It notes all that the reading depends on.</summary>
/// <param name="earlier">The declarations before it.</param>
/// <param name="document">Loads for it, and keeps the account.</param>
internal sealed class ModuleScope(DeclarationStack earlier, IDtdScope document) : IDtdScope
{
    private readonly Dictionary<(string, bool), EntityDeclaration?> _assumed = [];
    private readonly Dictionary<EntityDeclaration, Resource?> _loads = [];
    private bool _dependsOnRules;

    public DeclarationSet Current { get; } = new();

    public EntityDeclaration? FindEntity(string name, bool isParameter)
    {
        EntityDeclaration? entity = earlier.Find(name, isParameter);
        _assumed[(name, isParameter)] = entity;
        return entity ?? (isParameter ? Current.ParameterEntities : Current.Entities).GetValueOrDefault(name);
    }

    public EntityDeclaration? FindSupplied(string name)
    {
        _dependsOnRules = true;
        return document.FindSupplied(name);
    }

    public Resource? Load(EntityDeclaration entity)
    {
        Resource? loaded = document.Load(entity);
        _loads[entity] = loaded;
        return loaded;
    }

    public bool TryInclude(EntityDeclaration entity) => false;

    public void Spend(long characters) => document.Spend(characters);

    /// <summary>
    /// What has been read, for other documents; null if it went without a part, which each must be told, or asked
    /// for an entity that their rule stores may give differently.
    /// </summary>
    public SharedModule? Share(Resource top, Trust documentTrust) =>
        _dependsOnRules || _loads.ContainsValue(null)
            ? null
            : new(top, documentTrust, Current, _assumed, [.. _loads.Select(load => (load.Key, load.Value!))]);
}
