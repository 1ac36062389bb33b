using System.Text;
using XmlEvents.Tree;

namespace XmlEvents;

public static partial class Xmpp
{
    /// <summary>A header as an unclosed tag, without an XML declaration.</summary>
    /// <param name="header">The header.</param>
    public static string ToText(XmppHeader header)
    {
        ArgumentNullException.ThrowIfNull(header);
        return header.ToString();
    }

    /// <summary>A closing tag.</summary>
    /// <param name="closing">What <see cref="Closing"/> or a parser gave.</param>
    public static string ToText(StreamEnd closing)
    {
        ArgumentNullException.ThrowIfNull(closing);
        return $"</{closing.Opening.Name}>";
    }

    /// <summary>A stanza, or any other child of a stream.</summary>
    /// <param name="element">
    /// The element. If it was made without a namespace, it is in the stream's default one.
    /// </param>
    /// <param name="stream">
    /// The header that it follows, whose declarations are not repeated. Without one, the text stands alone.
    /// </param>
    /// <exception cref="ArgumentException">It holds a comment or an instruction, which XMPP forbids.</exception>
    public static string ToText(ElementNode element, XmppHeader? stream = null) => ToText([element], stream);

    /// <summary>Children of a stream, one after another.</summary>
    /// <param name="elements">The elements. Those made without a namespace are in the stream's default one.</param>
    /// <param name="stream">
    /// The header that they follow, whose declarations are not repeated. Without one, each stands alone.
    /// </param>
    /// <exception cref="ArgumentException">One holds a comment or an instruction, which XMPP forbids.</exception>
    public static string ToText(IEnumerable<ElementNode> elements, XmppHeader? stream = null)
    {
        ArgumentNullException.ThrowIfNull(elements);
        using var text = new StringWriter();
        var writer = new MarkupWriter(text);
        if (stream is not null)
        {
            // The writer learns the header's declarations by writing it.
            writer.WriteStartTag(stream.Element, close: false);
            text.GetStringBuilder().Clear();
        }

        foreach (ElementNode element in elements)
        {
            ArgumentNullException.ThrowIfNull(element, nameof(elements));
            if (TreeWalk.Of(element).Any(step => step.Node is CommentNode or InstructionNode))
            {
                throw new ArgumentException(
                    $"The element <{element.Name}> holds a comment or an instruction, "
                        + "which an XMPP stream cannot carry.",
                    nameof(elements)
                );
            }

            writer.Write(stream is not null && element.Parent is null ? element.MovedTo(stream.Element, 1) : element);
        }

        return text.ToString();
    }

    /// <summary>What <see cref="ToText(XmppHeader)"/> gives, in UTF-8.</summary>
    public static byte[] ToBytes(XmppHeader header) => Encoding.UTF8.GetBytes(ToText(header));

    /// <summary>What <see cref="ToText(StreamEnd)"/> gives, in UTF-8.</summary>
    public static byte[] ToBytes(StreamEnd closing) => Encoding.UTF8.GetBytes(ToText(closing));

    /// <summary>What <see cref="ToText(ElementNode, XmppHeader)"/> gives, in UTF-8.</summary>
    public static byte[] ToBytes(ElementNode element, XmppHeader? stream = null) =>
        Encoding.UTF8.GetBytes(ToText(element, stream));

    /// <summary>What <see cref="ToText(IEnumerable{ElementNode}, XmppHeader)"/> gives, in UTF-8.</summary>
    public static byte[] ToBytes(IEnumerable<ElementNode> elements, XmppHeader? stream = null) =>
        Encoding.UTF8.GetBytes(ToText(elements, stream));
}
