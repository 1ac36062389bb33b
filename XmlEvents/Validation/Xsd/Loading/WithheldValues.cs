using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// The facets of a restriction, or the default or fixed value of a declaration, kept from System.Xml, which would
/// refuse some that are right. They take the place of the part's annotation, and so go with it when an include copies
/// the part.
/// </summary>
internal sealed class WithheldValues : XmlSchemaAnnotation
{
    private const string StandInNamespace = "urn:xmlevents:stand-in";
    private const string StandInName = "notation";

    private static readonly XmlQualifiedName Notation = new("NOTATION", XmlSchema.Namespace);

    private WithheldValues(XmlSchemaAnnotated part, SchemaNamespaces scope)
    {
        Scope = scope;
        Id = part.Annotation?.Id;
        SourceUri = part.SourceUri;
        LineNumber = part.LineNumber;
        LinePosition = part.LinePosition;
    }

    public SchemaNamespaces Scope { get; }

    public XmlSchemaFacet[] Facets { get; private init; } = [];

    /// <summary>The default or fixed value.</summary>
    public string? Text { get; private init; }

    public bool IsFixed { get; private init; }

    public static WithheldValues? Of(XmlSchemaAnnotated part) => part.Annotation as WithheldValues;

    /// <summary>Takes the values out of a file.</summary>
    /// <returns>Whether the set needs <see cref="StandInSchema"/>.</returns>
    public static bool TakeFrom(XmlSchema schema)
    {
        bool needsStandIn = false;
        Stack<(XmlSchemaObject Part, SchemaNamespaces Outside)> pending = new([(schema, SchemaNamespaces.Outermost)]);
        while (pending.TryPop(out (XmlSchemaObject Part, SchemaNamespaces Outside) next))
        {
            SchemaNamespaces scope = next.Outside.Inside(next.Part);
            Take(next.Part, scope);
            if (next.Part is XmlSchemaSimpleTypeRestriction restriction && restriction.BaseTypeName == Notation)
            {
                restriction.Facets.Add(StandInFacet());
                needsStandIn = true;
            }

            foreach (XmlSchemaObject child in SchemaParts.Children(next.Part))
            {
                pending.Push((child, scope));
            }
        }

        return needsStandIn;
    }

    /// <summary>System.Xml wants a NOTATION type to list a declared notation, so it is shown this schema's.</summary>
    public static XmlSchema StandInSchema() =>
        new()
        {
            TargetNamespace = StandInNamespace,
            Items =
            {
                new XmlSchemaNotation { Name = StandInName, Public = StandInName },
            },
        };

    public static bool IsStandIn(XmlQualifiedName notation) => notation.Namespace == StandInNamespace;

    private static XmlSchemaEnumerationFacet StandInFacet() =>
        new() { Value = $"s:{StandInName}", Namespaces = new([new("s", StandInNamespace)]) };

    // A value that may not stand where it does is left, for System.Xml to refuse.
    private static void Take(XmlSchemaObject part, SchemaNamespaces scope)
    {
        switch (part)
        {
            case XmlSchemaSimpleTypeRestriction restriction:
                TakeFacets(restriction, restriction.Facets, scope);
                break;
            case XmlSchemaSimpleContentRestriction restriction:
                TakeFacets(restriction, restriction.Facets, scope);
                break;
            case XmlSchemaElement { RefName.IsEmpty: true } element
                when TakeValue(element, element.DefaultValue, element.FixedValue, scope):
                element.DefaultValue = null;
                element.FixedValue = null;
                break;
            case XmlSchemaAttribute attribute
                when (attribute.DefaultValue is null || attribute.Use is XmlSchemaUse.None or XmlSchemaUse.Optional)
                    && TakeValue(attribute, attribute.DefaultValue, attribute.FixedValue, scope):
                attribute.DefaultValue = null;
                attribute.FixedValue = null;
                break;
        }
    }

    private static void TakeFacets(
        XmlSchemaAnnotated restriction,
        XmlSchemaObjectCollection facets,
        SchemaNamespaces scope
    )
    {
        restriction.Annotation = new WithheldValues(restriction, scope) { Facets = [.. facets.Cast<XmlSchemaFacet>()] };
        facets.Clear();
    }

    private static bool TakeValue(XmlSchemaAnnotated part, string? byDefault, string? fixedTo, SchemaNamespaces scope)
    {
        if (byDefault is null == fixedTo is null)
        {
            return false;
        }

        part.Annotation = new WithheldValues(part, scope)
        {
            Text = fixedTo ?? byDefault,
            IsFixed = fixedTo is not null,
        };
        return true;
    }
}
