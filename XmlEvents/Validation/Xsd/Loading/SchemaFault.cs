using System.Xml.Schema;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>A broken rule, at a part of a schema. The compiler, which knows the files, gives it its place.</summary>
internal sealed class SchemaFault(XmlSchemaObject part, string message) : Exception(message)
{
    public XmlSchemaObject Part => part;
}
