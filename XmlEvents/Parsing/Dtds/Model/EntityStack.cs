namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>The entities that are being expanded, one inside another. None is there twice.</summary>
internal sealed class EntityStack
{
    public const int MostDepth = 200;

    private readonly List<EntityDeclaration> _open = [];

    public int Depth => _open.Count;

    /// <summary>For a message: which entity's text is meant, if any.</summary>
    public string Where => _open is [.., var entity] ? $" (in the entity {SafeText.Quote(entity.Name)})" : "";

    /// <exception cref="Fault">The entity is inside itself, or too many others.</exception>
    public void Push(EntityDeclaration entity)
    {
        if (_open.Contains(entity))
        {
            throw new Fault(XmlErrorCode.Malformed, $"The entity {SafeText.Quote(entity.Name)} refers to itself.");
        }

        if (_open.Count == MostDepth)
        {
            throw new Fault(XmlErrorCode.LimitExceeded, $"Entities nest more than {MostDepth} deep.");
        }

        _open.Add(entity);
    }

    public void Pop() => _open.RemoveAt(_open.Count - 1);

    public void Clear() => _open.Clear();
}
