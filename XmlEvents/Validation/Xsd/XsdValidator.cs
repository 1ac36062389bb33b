using System.Xml;
using System.Xml.Schema;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation.Xsd.Checking;

namespace XmlEvents.Validation.Xsd;

/// <summary>
/// Takes a reader's rows through an <see cref="ElementCheck"/>. A record that may have one of several declarations
/// goes through one for each: a check that finds a problem drops out, and the last one left reports.
/// </summary>
internal sealed class XsdValidator(
    RowCursor cursor,
    IXmlNamespaceResolver namespaces,
    ProblemReporter problems,
    CompiledSchema schema,
    bool checksRecordsOnly
) : IValidator, ICheckedDocument
{
    private readonly List<ElementCheck> _checks = [];

    // The checks that are still running stand first.
    private int _running;
    private bool _hasFailed;

    public CompiledSchema Schema => schema;

    public SchemaModel Model { get; } = SchemaModel.Of(schema);

    /// <summary>Says whether a name is that of an unparsed entity. If null, xs:ENTITY may be any name.</summary>
    public Func<string, bool>? IsUnparsedEntity { get; init; }

    private bool IsActive => _running > 0;

    NodeName ICheckedDocument.Name => cursor.Name;

    Place ICheckedDocument.Place => cursor.Place;

    IXmlNamespaceResolver ICheckedDocument.Namespaces => namespaces;

    int ICheckedDocument.AttributeCount => cursor.Attributes.CountWithDefaults;

    /// <summary>Starts on the element that has just opened.</summary>
    /// <param name="rules">For a record, the ways in which it may be valid. Null for a root.</param>
    public void Begin(ChildRule[]? rules)
    {
        rules ??= [RuleOfRoot()];

        _running = rules.Length;
        while (_checks.Count < _running)
        {
            _checks.Add(new(Model, this, checksReferences: !checksRecordsOnly));
        }

        for (int index = _running - 1; index >= 0; index--)
        {
            _checks[index].Begin(rules[index]);
            DropIfFailed(index);
        }

        AddDefaults();
    }

    /// <summary>The type that the current element's xsi:type names, or null.</summary>
    public ElementType? InstanceType()
    {
        for (int index = 0; index < cursor.Attributes.CountWithDefaults; index++)
        {
            if (cursor.Attributes.NameAt(index) is { LocalName: "type", NamespaceUri: XmlSchema.InstanceNamespace })
            {
                return Model.TypeNamed(cursor.Attributes.ValueAt(index), namespaces);
            }
        }

        return null;
    }

    /// <summary>Forgets the element that is being checked, whose end will never be read.</summary>
    public void Abandon()
    {
        _checks.Clear();
        _running = 0;
        _hasFailed = false;
    }

    public void StartElement()
    {
        if (!IsActive)
        {
            if (!checksRecordsOnly)
            {
                Begin(null);
            }

            return;
        }

        for (int index = _running - 1; index >= 0; index--)
        {
            _checks[index].StartElement();
            DropIfFailed(index);
        }

        AddDefaults();
    }

    public void Text(ReadOnlySpan<byte> text, bool isEscaped)
    {
        for (int index = _running - 1; index >= 0 && !text.IsEmpty; index--)
        {
            _checks[index].Text(text);
            DropIfFailed(index);
        }
    }

    public void EndElement()
    {
        for (int index = _running - 1; index >= 0; index--)
        {
            _checks[index].EndElement();
            DropIfFailed(index);
        }

        _running = IsActive && _checks[0].IsActive ? _running : 0;
    }

    NodeName ICheckedDocument.AttributeName(int index) => cursor.Attributes.NameAt(index);

    ReadOnlySpan<char> ICheckedDocument.AttributeValue(int index) => cursor.Decode(cursor.Attributes.Utf8At(index));

    bool ICheckedDocument.AllowsEntity(string name) => IsUnparsedEntity?.Invoke(name) ?? true;

    void ICheckedDocument.Report(XmlErrorCode code, string message, Place place)
    {
        _hasFailed = _running > 1;
        if (!_hasFailed)
        {
            problems.Report(code, message, place);
        }
    }

    private void DropIfFailed(int index)
    {
        if (_hasFailed)
        {
            _checks.Add(_checks[index]);
            _checks.RemoveAt(index);
            _running--;
            _hasFailed = false;
        }
    }

    private ChildRule RuleOfRoot()
    {
        NodeName name = cursor.Name;
        SchemaElement? declaration = Model.GlobalElement(new(name.LocalName, name.NamespaceUri));

        // A type will do in its place, but a built-in one, such as anyType, would let any document pass.
        if (declaration is not null || InstanceType() is { Source.QualifiedName.Namespace: not XmlSchema.Namespace })
        {
            return new(declaration);
        }

        problems.Report(XmlErrorCode.InvalidRoot, schema.DescribeUndeclaredRoot(name.LocalName, name.NamespaceUri!));
        return ChildRule.Skip;
    }

    private void AddDefaults()
    {
        if (!cursor.Context.Options.DefaultAttributes)
        {
            return;
        }

        foreach (SchemaAttribute attribute in _checks[0].Defaults)
        {
            XmlQualifiedName name = attribute.Name;
            if (PrefixFor(name.Namespace) is { } prefix)
            {
                var written = new NodeName(prefix, name.Name, name.Namespace, isDefault: true);
                cursor.AddDefault(new(written, attribute.Constraint!.Text));
            }
            else
            {
                cursor.Context.Warn(
                    XmlErrorCode.Unchecked,
                    "A default attribute was not added, because no prefix is bound to its namespace.",
                    cursor.Place
                );
            }
        }
    }

    /// <summary>A prefix that an attribute in a namespace can have here, or null.</summary>
    private string? PrefixFor(string namespaceUri) =>
        namespaceUri.Length == 0
            ? ""
            : namespaces
                .GetNamespacesInScope(XmlNamespaceScope.All)
                .FirstOrDefault(binding => binding.Key.Length > 0 && binding.Value == namespaceUri)
                .Key;
}
