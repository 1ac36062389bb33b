using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;
using XmlEvents.Tree;
using XmlEvents.Tree.Bridges;

namespace XmlEvents;

public partial class ElementNode : IXPathNavigable
{
    /// <summary>Copies an <see cref="XElement"/>, with the prefixes that it has in scope.</summary>
    /// <param name="element">The element to copy.</param>
    public static ElementNode FromXElement(XElement element)
    {
        ArgumentNullException.ThrowIfNull(element);
        return LinqBridge.FromXElement(element);
    }

    /// <summary>Copies the element into LINQ to XML, with the prefixes that it has in scope.</summary>
    /// <exception cref="InvalidOperationException">
    /// A prefix is undeclared, or a name is one that only the fifth edition of XML 1.0 allows.
    /// </exception>
    public XElement ToXElement() => LinqBridge.ToXElement(this);

    /// <summary>
    /// Reads the element as a document of its own, for <c>XmlSerializer</c>, XSLT, or anything else that takes a
    /// reader. The first tag declares every prefix that the element inherits. As <see cref="IXmlLineInfo"/>, the reader
    /// gives each node's <see cref="Node.Line"/> and <see cref="Node.Column"/>.
    /// </summary>
    public XmlReader CreateReader() => new NodeReader(this);

    /// <summary>A cursor for XPath 1.0, placed on this element, which it takes for the root of a document.</summary>
    public XPathNavigator CreateNavigator()
    {
        var navigator = new NodeNavigator(new DocumentNode([this], default));
        navigator.MoveToFirstChild();
        return navigator;
    }

    /// <summary>
    /// Writes the element's content as a JSON value: <c>@name</c> for an attribute, <c>#text</c> for trimmed text, an
    /// array for repeated children, a string for a text-only element and null for an empty one. Text under
    /// <c>xml:space="preserve"</c> is not trimmed. <see cref="JsonMapping"/> has more choices.
    /// </summary>
    /// <param name="writer">Where the value goes. Its depth limit must allow twice the element's depth.</param>
    /// <param name="arrays">Names of elements that are written as an array even when there is one.</param>
    public void WriteJson(Utf8JsonWriter writer, IReadOnlySet<string>? arrays = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        JsonConvention.Write(this, new WriterOutput(writer), new(arrays, Trims: true, OnLoss: null));
    }

    /// <summary>The JSON that <see cref="WriteJson"/> writes.</summary>
    /// <param name="arrays">Names of elements that are written as an array even when there is one.</param>
    public string ToJson(IReadOnlySet<string>? arrays = null)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new() { MaxDepth = int.MaxValue }))
        {
            WriteJson(writer, arrays);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
