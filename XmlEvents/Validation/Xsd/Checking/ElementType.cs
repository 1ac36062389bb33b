using System.Xml.Schema;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A simple or complex type, as the type of an element.</summary>
internal sealed class ElementType
{
    private readonly SchemaModel _model;
    private ParticleTree? _children;
    private AttributeUses? _attributes;

    public ElementType(SchemaModel model, XmlSchemaType source)
    {
        _model = model;
        Source = source;
        IsAbstract = source is XmlSchemaComplexType { IsAbstract: true };
        Simple = model.Schema.SimpleTypeOf(source);
        Content = source is XmlSchemaComplexType complex ? ContentOf(complex) : XmlSchemaContentType.TextOnly;
    }

    public XmlSchemaType Source { get; }

    public bool IsAbstract { get; }

    public XmlSchemaContentType Content { get; }

    /// <summary>The type of its text, if it holds only text.</summary>
    public SimpleType? Simple { get; }

    public ParticleTree Children => _children ??= new(_model, _model.Particles.ContentOf(Source));

    public AttributeUses Attributes => _attributes ??= new(_model, Source as XmlSchemaComplexType);

    /// <summary>System.Xml calls some content empty that may hold whitespace, or that nothing satisfies.</summary>
    private static XmlSchemaContentType ContentOf(XmlSchemaComplexType type) =>
        type.ContentType == XmlSchemaContentType.Empty && ParticleReader.WrittenParticles(type).Any()
            ? XmlSchemaContentType.ElementOnly
            : type.ContentType;
}
