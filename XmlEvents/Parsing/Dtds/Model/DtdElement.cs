namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>
/// All that is declared for one element name: its content and its attributes. It is added to only while its DTD is
/// read. The first declaration of an attribute counts.
/// </summary>
internal sealed class DtdElement(string name)
{
    private readonly List<AttributeDeclaration> _attributes = [];
    private readonly Dictionary<string, int> _indexes = [];
    private readonly List<int> _defaulted = [];
    private readonly List<int> _required = [];
    private readonly List<AttributeDeclaration> _namespaces = [];
    private readonly List<DtdFault> _faults = [];
    private AttributeDeclaration? _id;
    private AttributeDeclaration? _notation;

    public string Name => name;

    /// <summary>Null if only attributes are declared.</summary>
    public ElementDeclaration? Content { get; private set; }

    public IReadOnlyList<AttributeDeclaration> Attributes => _attributes;

    /// <summary>The indexes of the attributes that have a default.</summary>
    public IReadOnlyList<int> Defaulted => _defaulted;

    /// <summary>The indexes of the attributes that must be there.</summary>
    public IReadOnlyList<int> Required => _required;

    /// <summary>The declarations of namespaces that the DTD supplies or normalises.</summary>
    public IReadOnlyList<AttributeDeclaration> Namespaces => _namespaces;

    /// <summary>Whether any attribute's value has its spaces collapsed.</summary>
    public bool HasTokens { get; private set; }

    public AttributeDeclaration? Id => _id;

    /// <summary>The rules that its declarations break among themselves.</summary>
    public IReadOnlyList<DtdFault> Faults => _faults;

    /// <summary>An attribute's index, or -1.</summary>
    public int IndexOf(string attribute) => _indexes.TryGetValue(attribute, out int index) ? index : -1;

    public void Add(ElementDeclaration content)
    {
        if (Content is not null)
        {
            _faults.Add(new($"The element {SafeText.Quote(name)} is declared twice.", content.Origin));
            return;
        }

        Content = content;
        CheckNotation();
    }

    public void Add(AttributeDeclaration attribute)
    {
        int index = _attributes.Count;
        if (!_indexes.TryAdd(attribute.Name, index))
        {
            return;
        }

        _attributes.Add(attribute);
        HasTokens |= attribute.Type != AttributeType.CData;
        if (attribute.Default is not null)
        {
            _defaulted.Add(index);
        }
        else if (attribute.IsRequired)
        {
            _required.Add(index);
        }

        if (attribute.DeclaresNamespace && (attribute.Default is not null || attribute.Type != AttributeType.CData))
        {
            _namespaces.Add(attribute);
        }

        if (attribute.Type == AttributeType.Id)
        {
            KeepOnlyOne(ref _id, attribute, "ID");
        }
        else if (attribute.Type == AttributeType.Notation)
        {
            KeepOnlyOne(ref _notation, attribute, "NOTATION");
            CheckNotation();
        }
    }

    /// <summary>Adds what a later part of the DTD declares for the same name.</summary>
    public void Add(DtdElement later)
    {
        if (later.Content is not null)
        {
            Add(later.Content);
        }

        later._attributes.ForEach(Add);
    }

    private void KeepOnlyOne(ref AttributeDeclaration? kept, AttributeDeclaration attribute, string type)
    {
        if (kept is not null)
        {
            string both = $"{SafeText.Quote(kept.Name)} and {SafeText.Quote(attribute.Name)}";
            _faults.Add(
                new(
                    $"The element {SafeText.Quote(name)} has two attributes of the type {type}: {both}.",
                    attribute.Origin
                )
            );
        }

        kept ??= attribute;
    }

    private void CheckNotation()
    {
        if (_notation is not null && Content?.Kind == ContentKind.Empty)
        {
            _faults.Add(
                new(
                    $"The element {SafeText.Quote(name)} is EMPTY, so it cannot have a NOTATION attribute.",
                    _notation.Origin
                )
            );
        }
    }
}
