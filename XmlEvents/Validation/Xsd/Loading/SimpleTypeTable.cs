using System.Collections.Concurrent;
using System.Xml;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;
using XmlEvents.Validation.Datatypes.Patterns;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Builds the simple types of a compiled set from its withheld facets, each once. Any thread may ask.
/// </summary>
internal sealed class SimpleTypeTable
{
    private readonly XmlSchemaSet _set;
    private readonly SimpleType _notation;
    private readonly ConcurrentDictionary<XmlSchemaType, SimpleType> _types = [];
    private readonly ConcurrentDictionary<string, Pattern> _patterns = [];

    public SimpleTypeTable(XmlSchemaSet set)
    {
        _set = set;
        _notation = NotationOf(set);
    }

    /// <summary>The type of the text of a simple type, or of a complex type with simple content; else null.</summary>
    /// <exception cref="Fault">Its facets break a rule.</exception>
    public SimpleType? Of(XmlSchemaType? type) =>
        type is XmlSchemaSimpleType or XmlSchemaComplexType { ContentType: XmlSchemaContentType.TextOnly }
            ? Get(type)
            : null;

    /// <summary>Whether a type restricts NOTATION and lists none, which no declaration may use.</summary>
    public bool IsBareNotation(SimpleType type) =>
        type is AtomicType && type.Facets.Enumeration == _notation.Facets.Enumeration;

    /// <summary>The values of NOTATION are the notations that the set declares.</summary>
    private static SimpleType NotationOf(XmlSchemaSet set)
    {
        SimpleType notation = BuiltInTypes.Find("NOTATION")!;
        SimpleValue ValueOf(XmlQualifiedName name)
        {
            var namespaces = new XmlNamespaceManager(new NameTable());
            namespaces.AddNamespace("", name.Namespace);
            notation.TryRead(name.Name, namespaces, out SimpleValue value, out _);
            return value;
        }

        IEnumerable<SimpleValue> declared = set.Schemas()
            .Cast<XmlSchema>()
            .SelectMany(schema => schema.Notations.Names.Cast<XmlQualifiedName>())
            .Where(name => !WithheldValues.IsStandIn(name))
            .Select(ValueOf);
        return notation.With(notation.Facets with { Enumeration = new(declared, "is not a declared notation") });
    }

    private static FacetKinds KindOf(XmlSchemaFacet facet) =>
        facet switch
        {
            XmlSchemaLengthFacet => FacetKinds.Length,
            XmlSchemaMinLengthFacet => FacetKinds.MinLength,
            XmlSchemaMaxLengthFacet => FacetKinds.MaxLength,
            XmlSchemaMinInclusiveFacet => FacetKinds.MinInclusive,
            XmlSchemaMinExclusiveFacet => FacetKinds.MinExclusive,
            XmlSchemaMaxInclusiveFacet => FacetKinds.MaxInclusive,
            XmlSchemaMaxExclusiveFacet => FacetKinds.MaxExclusive,
            XmlSchemaTotalDigitsFacet => FacetKinds.TotalDigits,
            XmlSchemaFractionDigitsFacet => FacetKinds.FractionDigits,
            XmlSchemaWhiteSpaceFacet => FacetKinds.WhiteSpace,
            XmlSchemaEnumerationFacet => FacetKinds.Enumeration,
            _ => FacetKinds.Pattern,
        };

    private SimpleType Get(XmlSchemaType type) =>
        _types.TryGetValue(type, out SimpleType? known)
            ? known
            : _types.GetOrAdd(type, BuiltIn(type.QualifiedName) ?? Build(type));

    private SimpleType? BuiltIn(XmlQualifiedName name) =>
        name switch
        {
            { Namespace: not XmlSchema.Namespace } => null,
            { Name: "NOTATION" } => _notation,
            _ => BuiltInTypes.Find(name.Name),
        };

    private SimpleType Named(XmlQualifiedName name) =>
        BuiltIn(name) ?? Get((XmlSchemaType?)_set.GlobalTypes[name] ?? XmlSchemaType.GetBuiltInSimpleType(name)!);

    private SimpleType Build(XmlSchemaType type) =>
        type switch
        {
            XmlSchemaSimpleType { Content: XmlSchemaSimpleTypeList list } => new ListType(Get(list.BaseItemType!)),
            XmlSchemaSimpleType { Content: XmlSchemaSimpleTypeUnion union } => BuildUnion(union),
            XmlSchemaSimpleType { Content: XmlSchemaSimpleTypeRestriction restriction } simple => Restrict(
                SchemaParts.Redefined(simple, other => other.QualifiedName) ?? type.BaseXmlSchemaType!,
                restriction
            ),
            XmlSchemaComplexType { ContentModel.Content: XmlSchemaSimpleContentRestriction restriction } => Restrict(
                restriction.BaseType ?? type.BaseXmlSchemaType!,
                restriction
            ),
            _ => Get(type.BaseXmlSchemaType!),
        };

    // System.Xml's own list of the members leaves out the unions between, and with them their facets.
    private UnionType BuildUnion(XmlSchemaSimpleTypeUnion union)
    {
        SimpleType[] members =
        [
            .. (union.MemberTypes ?? []).Select(Named),
            .. union.BaseTypes.Cast<XmlSchemaType>().Select(Get),
        ];
        try
        {
            return new(members);
        }
        catch (Fault fault)
        {
            throw SchemaFile.FaultAt(union, fault.Message);
        }
    }

    private SimpleType Restrict(XmlSchemaType parent, XmlSchemaAnnotated written)
    {
        var restriction = new Restriction(Get(parent));
        WithheldValues? withheld = WithheldValues.Of(written);
        XmlSchemaObject place = written;
        try
        {
            foreach (XmlSchemaFacet facet in withheld?.Facets ?? [])
            {
                place = facet;
                string text = facet.Value ?? throw new Fault(XmlErrorCode.BadSchema, "The facet has no value.");
                if (facet is XmlSchemaPatternFacet)
                {
                    restriction.AddPattern(_patterns.GetOrAdd(text, key => new(key)));
                }
                else
                {
                    restriction.Add(KindOf(facet), text, facet.IsFixed, withheld!.Scope.Inside(facet));
                }
            }

            place = written;
            return restriction.ToType();
        }
        catch (Fault fault)
        {
            throw SchemaFile.FaultAt(place, fault.Message);
        }
    }
}
