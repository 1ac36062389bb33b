namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>
/// Which of an element type's attributes a tag has. It costs the tag's attributes, however many are declared.
/// </summary>
internal sealed class DeclaredAttributes
{
    private readonly List<AttributeDeclaration?> _written = [];
    private DtdElement? _type;

    // For each declared attribute, the number of the latest tag that had it.
    private long[] _lastSeen = [];
    private long _tag;

    public void Begin(DtdElement type)
    {
        _type = type;
        _tag++;
        _written.Clear();
        if (_lastSeen.Length < type.Attributes.Count)
        {
            _lastSeen = new long[2 * type.Attributes.Count];
        }
    }

    /// <summary>Takes the tag's next attribute.</summary>
    public void Add(string name)
    {
        int index = _type!.IndexOf(name);
        _written.Add(index < 0 ? null : _type.Attributes[index]);
        if (index >= 0)
        {
            _lastSeen[index] = _tag;
        }
    }

    public AttributeDeclaration? At(int written) => _written[written];

    public bool IsWritten(int declared) => _lastSeen[declared] == _tag;
}
