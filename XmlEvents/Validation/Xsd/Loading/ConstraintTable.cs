using System.Collections.Concurrent;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Reads the default and fixed values of a compiled set in their types, each once. Any thread may ask.
/// </summary>
internal sealed class ConstraintTable(XmlSchemaSet set, SimpleTypeTable types)
{
    private readonly ConcurrentDictionary<XmlSchemaAnnotated, ValueConstraint> _constraints = [];

    /// <summary>That of an element, or of the one that it refers to.</summary>
    /// <exception cref="Fault">Its type does not allow it.</exception>
    public ValueConstraint? Of(XmlSchemaElement element) =>
        set.GlobalElements[element.RefName] is XmlSchemaElement global
            ? Of(global)
            : Read(element, element.ElementSchemaType);

    /// <summary>That of an attribute, or else of the one that it refers to.</summary>
    /// <exception cref="Fault">Its type does not allow it.</exception>
    public ValueConstraint? Of(XmlSchemaAttribute attribute) =>
        Read(attribute, attribute.AttributeSchemaType)
        ?? (set.GlobalAttributes[attribute.RefName] is XmlSchemaAttribute global ? Of(global) : null);

    private ValueConstraint? Read(XmlSchemaAnnotated declaration, XmlSchemaType? type)
    {
        if (WithheldValues.Of(declaration) is not { Text: { } text } withheld)
        {
            return null;
        }

        return _constraints.TryGetValue(declaration, out ValueConstraint? known)
            ? known
            : _constraints.GetOrAdd(
                declaration,
                new ValueConstraint(text, withheld.IsFixed, withheld.Scope, ValueOf(withheld, type))
            );
    }

    private SimpleValue? ValueOf(WithheldValues withheld, XmlSchemaType? type)
    {
        string subject = $"The {(withheld.IsFixed ? "fixed" : "default")} value {SafeText.Quote(withheld.Text!)}";
        switch (types.Of(type))
        {
            case AtomicType { Syntax.Role: NameRole.Id }:
                throw SchemaFile.FaultAt(withheld, $"{subject} is not allowed, because the type is an ID.");
            case { } simple:
                return simple.TryRead(withheld.Text, withheld.Scope, out SimpleValue value, out string? cause)
                    ? value
                    : throw SchemaFile.FaultAt(withheld, $"{subject} {cause}.");
            case null when type is XmlSchemaComplexType complex && !MayBeAllText(complex):
                throw SchemaFile.FaultAt(withheld, $"{subject} is not allowed, because text alone is not valid here.");
            default:
                return null;
        }
    }

    private static bool MayBeAllText(XmlSchemaComplexType type) =>
        type.ContentType == XmlSchemaContentType.Mixed && ParticleMapping.MayBeEmpty(type.ContentTypeParticle);
}
