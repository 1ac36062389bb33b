using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>
/// The components of a compiled schema in the form that checks use. Each is built when it is first needed and never
/// changes, so all threads share them.
/// </summary>
internal sealed class SchemaModel
{
    private static readonly ConditionalWeakTable<CompiledSchema, SchemaModel> Models = [];

    private readonly ConcurrentDictionary<XmlSchemaElement, SchemaElement> _elements = [];
    private readonly ConcurrentDictionary<XmlSchemaAttribute, SchemaAttribute> _attributes = [];
    private readonly ConcurrentDictionary<XmlSchemaType, ElementType> _types = [];
    private readonly Lazy<ILookup<XmlQualifiedName, XmlSchemaElement>> _members;

    private SchemaModel(CompiledSchema schema)
    {
        Schema = schema;
        Groups = new(schema.Set);
        Particles = new(Groups);
        AnyType = TypeOf(XmlSchemaType.GetBuiltInComplexType(XmlTypeCode.Item)!);
        _members = new(() =>
            schema.Set.GlobalElements.Values.Cast<XmlSchemaElement>().ToLookup(element => element.SubstitutionGroup)
        );
    }

    public CompiledSchema Schema { get; }

    public NamedGroups Groups { get; }

    public ParticleReader Particles { get; }

    public ElementType AnyType { get; }

    public static SchemaModel Of(CompiledSchema schema) => Models.GetValue(schema, key => new(key));

    /// <summary>A declaration, or the one that a reference names.</summary>
    public SchemaElement ElementOf(XmlSchemaElement element) =>
        element.RefName.IsEmpty
            ? _elements.GetOrAdd(element, (key, model) => new(model, key), this)
            : GlobalElement(element.RefName)!;

    public SchemaAttribute AttributeOf(XmlSchemaAttribute attribute) =>
        _attributes.GetOrAdd(attribute, (key, schema) => new(schema, key), Schema);

    public ElementType TypeOf(XmlSchemaType type) => _types.GetOrAdd(type, (key, model) => new(model, key), this);

    public SchemaElement? GlobalElement(XmlQualifiedName name) =>
        Schema.Set.GlobalElements[name] is XmlSchemaElement element ? ElementOf(element) : null;

    public SchemaAttribute? GlobalAttribute(XmlQualifiedName name) =>
        Schema.Set.GlobalAttributes[name] is XmlSchemaAttribute attribute ? AttributeOf(attribute) : null;

    /// <summary>The type that a value of xsi:type names, or null.</summary>
    public ElementType? TypeNamed(string written, IXmlNamespaceResolver namespaces)
    {
        string text = written.Trim(' ', '\t', '\r', '\n');
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        string? uri = colon < 0 ? namespaces.LookupNamespace("") ?? "" : namespaces.LookupNamespace(text[..colon]);
        if (uri is null || colon == 0)
        {
            return null;
        }

        var name = new XmlQualifiedName(text[(colon + 1)..], uri);
        XmlSchemaType? builtIn = uri == XmlSchema.Namespace ? XmlSchemaType.GetBuiltInSimpleType(name) : null;
        XmlSchemaType? type = builtIn ?? Schema.Set.GlobalTypes[name] as XmlSchemaType;
        return type is null ? null : TypeOf(type);
    }

    /// <summary>An element and all that may stand for it, less the abstract ones.</summary>
    public IEnumerable<SchemaElement> SubstitutionGroupOf(SchemaElement head)
    {
        var pending = new Queue<SchemaElement>([head]);
        while (pending.TryDequeue(out SchemaElement? element))
        {
            if (!element.IsAbstract && element.CanStandFor(head))
            {
                yield return element;
            }

            foreach (XmlSchemaElement member in element.IsGlobal ? _members.Value[element.Name] : [])
            {
                pending.Enqueue(ElementOf(member));
            }
        }
    }
}
