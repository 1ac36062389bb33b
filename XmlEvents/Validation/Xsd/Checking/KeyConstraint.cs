using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>A key, a keyref or a unique.</summary>
internal sealed class KeyConstraint(XmlSchemaIdentityConstraint source)
{
    public XmlQualifiedName Name { get; } = source.QualifiedName;

    /// <summary>Whether it is a key, whose fields must all be there.</summary>
    public bool IsKey { get; } = source is XmlSchemaKey;

    /// <summary>For a keyref, the name of its key; else null.</summary>
    public XmlQualifiedName? Refers { get; } = (source as XmlSchemaKeyref)?.Refer;

    public KeyPath Selector { get; } = new(source.Selector!);

    public KeyPath[] Fields { get; } = [.. source.Fields.Cast<XmlSchemaXPath>().Select(field => new KeyPath(field))];

    /// <summary>What the schema calls it.</summary>
    public string Kind =>
        source switch
        {
            XmlSchemaKey => "key",
            XmlSchemaKeyref => "keyref",
            _ => "unique",
        };
}
