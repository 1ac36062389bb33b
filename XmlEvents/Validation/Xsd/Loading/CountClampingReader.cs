using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Reads a schema with its minOccurs and maxOccurs held to what System.Xml can count. No document has that many
/// elements, so no verdict changes.
/// </summary>
internal sealed class CountClampingReader(XmlReader inner) : XmlReader, IXmlLineInfo
{
    private const string MostCounted = "1000000000000000000";

    public override string Value => IsHugeCount(inner) ? MostCounted : inner.Value;

    public override int AttributeCount => inner.AttributeCount;
    public override string BaseURI => inner.BaseURI;
    public override int Depth => inner.Depth;
    public override bool EOF => inner.EOF;
    public override bool IsEmptyElement => inner.IsEmptyElement;
    public override string LocalName => inner.LocalName;
    public override string NamespaceURI => inner.NamespaceURI;
    public override XmlNameTable NameTable => inner.NameTable;
    public override XmlNodeType NodeType => inner.NodeType;
    public override string Prefix => inner.Prefix;
    public override ReadState ReadState => inner.ReadState;
    public int LineNumber => ((IXmlLineInfo)inner).LineNumber;
    public int LinePosition => ((IXmlLineInfo)inner).LinePosition;

    public bool HasLineInfo() => true;

    public override string GetAttribute(int i) => inner.GetAttribute(i);

    public override string? GetAttribute(string name) => inner.GetAttribute(name);

    public override string? GetAttribute(string name, string? namespaceURI) => inner.GetAttribute(name, namespaceURI);

    public override string? LookupNamespace(string prefix) => inner.LookupNamespace(prefix);

    public override bool MoveToAttribute(string name) => inner.MoveToAttribute(name);

    public override bool MoveToAttribute(string name, string? ns) => inner.MoveToAttribute(name, ns);

    public override bool MoveToElement() => inner.MoveToElement();

    public override bool MoveToFirstAttribute() => inner.MoveToFirstAttribute();

    public override bool MoveToNextAttribute() => inner.MoveToNextAttribute();

    public override bool Read() => inner.Read();

    public override bool ReadAttributeValue() => inner.ReadAttributeValue();

    public override void ResolveEntity() => inner.ResolveEntity();

    private static bool IsHugeCount(XmlReader reader) =>
        reader is { NodeType: XmlNodeType.Attribute, Name: "minOccurs" or "maxOccurs" }
        && XsdDecimal.TryParse(reader.Value.AsSpan().Trim(' '), out XsdDecimal count)
        && count is { IsNegative: false, HasPoint: false }
        && count.Whole.Length >= MostCounted.Length;
}
