using System.Xml;
using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>An attribute declaration, or its use in a type.</summary>
internal sealed class SchemaAttribute(CompiledSchema schema, XmlSchemaAttribute source)
{
    public XmlQualifiedName Name { get; } = source.QualifiedName;

    public SimpleType Type { get; } = schema.SimpleTypeOf(source.AttributeSchemaType!)!;

    public ValueConstraint? Constraint { get; } = schema.ConstraintOf(source);

    public bool IsRequired { get; } = source.Use == XmlSchemaUse.Required;

    /// <summary>Whether its type is xs:ID or a restriction of it.</summary>
    public bool IsId { get; } =
        TypeDerivation.Lineage(source.AttributeSchemaType).Any(type => TypeDerivation.IsBuiltIn(type, "ID"));
}
