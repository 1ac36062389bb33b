using System.Buffers;
using System.Text;
using System.Text.Unicode;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// Serialises nodes. XmlWriter cannot: it refuses the undeclared prefixes that the scanner accepts, and cannot leave a
/// stream's tag open.
/// </summary>
/// <param name="writer">Where the markup goes.</param>
/// <param name="encodes">Whether the output's encoding has a character; null if it has all.</param>
internal sealed class MarkupWriter(TextWriter writer, Func<Rune, bool>? encodes = null)
{
    private const int LongestPiece = 2048;

    // XML allows these controls, but a terminal obeys them.
    private static readonly string Controls = string.Concat(Enumerable.Range(0x7F, 0x21).Select(code => (char)code));
    private static readonly SearchValues<char> SpecialInText = SearchValues.Create("<>&\r" + Controls);
    private static readonly SearchValues<char> SpecialInValue = SearchValues.Create("<>&\"'\r\n\t" + Controls);
    private static readonly SearchValues<char> SpecialInCData = SearchValues.Create("\r");

    private StartTags Tags => field ??= new();

    public void Write(Node top)
    {
        foreach ((Node node, bool isEnd) in TreeWalk.Of(top))
        {
            switch (node)
            {
                case ElementNode element when isEnd:
                    WriteEnd(element);
                    break;
                case ElementNode element:
                    WriteStartTag(element, close: element.NodeCount == 0);
                    break;
                default:
                    WriteLeaf(node);
                    break;
            }
        }
    }

    /// <summary>Writes a node that has none inside it.</summary>
    public void WriteLeaf(Node node)
    {
        switch (node)
        {
            case TextNode { IsCData: true } text:
                PutCData(text.Utf8);
                break;
            case TextNode text:
                PutText(text.Utf8, SpecialInText);
                break;
            case CommentNode comment:
                Put("<!--", comment.Value, "-->");
                break;
            case InstructionNode instruction:
                Put("<?", instruction.Target, instruction.Data.Length > 0 ? " " : "", instruction.Data, "?>");
                break;
            case AttributeNode attribute:
                PutAttribute(attribute.Name, attribute.Value, separator: "");
                break;
        }
    }

    /// <summary>
    /// Writes a start tag, with the declarations that it needs. The outermost also gets those that it inherits.
    /// </summary>
    public void WriteStartTag(ElementNode element, bool close)
    {
        Put("<", element.Name);
        foreach (AttributeData attribute in element.AttributeData)
        {
            PutAttribute(attribute.Name.Name, element.WrittenValue(attribute));
        }

        foreach ((string prefix, string uri) in Tags.Open(element))
        {
            PutAttribute(prefix.Length == 0 ? "xmlns" : "xmlns:" + prefix, uri);
        }

        writer.Write(close ? "/>" : ">");
    }

    /// <summary>Writes an attribute's value in quotes.</summary>
    public void PutValue(string value, char quote)
    {
        writer.Write(quote);
        PutEscaped(value, SpecialInValue);
        writer.Write(quote);
    }

    /// <summary>Writes markup in which no reference can stand.</summary>
    /// <exception cref="Fault">The encoding lacks one of its characters.</exception>
    public void Put(params ReadOnlySpan<string> pieces)
    {
        foreach (string piece in pieces)
        {
            if (IndexOfLacking(piece) is >= 0 and var at)
            {
                throw new Fault(
                    XmlErrorCode.CannotRewrite,
                    $"The document's encoding lacks U+{Rune.GetRuneAt(piece, at).Value:X4} of {SafeText.Quote(piece)}, "
                        + "and a name, a comment or an instruction cannot hold a reference. Convert the input to UTF-8."
                );
            }

            writer.Write(piece);
        }
    }

    private void WriteEnd(ElementNode element)
    {
        if (element.NodeCount > 0)
        {
            Put("</", element.Name, ">");
        }

        Tags.Close();
    }

    private void PutAttribute(string name, string value, string separator = " ")
    {
        Put(separator, name, "=");
        PutValue(value, '"');
    }

    // A section can hold neither its own end nor a reference, so it pauses for them.
    private void PutCData(ReadOnlySpan<byte> text)
    {
        do
        {
            int end = text.IndexOf("]]>"u8) is >= 0 and var at ? at + "]]".Length : text.Length;
            writer.Write("<![CDATA[");
            PutText(text[..end], SpecialInCData, before: "]]>", after: "<![CDATA[");
            writer.Write("]]>");
            text = text[end..];
        } while (!text.IsEmpty);
    }

    /// <summary>Decodes a piece at a time, since a text has no limit.</summary>
    private void PutText(ReadOnlySpan<byte> text, SearchValues<char> special, string before = "", string after = "")
    {
        Span<char> piece = stackalloc char[Math.Min(text.Length, LongestPiece)];
        while (!text.IsEmpty)
        {
            Utf8.ToUtf16(text, piece, out int read, out int length);
            PutEscaped(piece[..length], special, before, after);
            text = text[read..];
        }
    }

    private void PutEscaped(ReadOnlySpan<char> text, SearchValues<char> special, string before = "", string after = "")
    {
        while (!text.IsEmpty)
        {
            int at = encodes is null ? text.IndexOfAny(special) : IndexOfLacking(text, special);
            if (at < 0)
            {
                writer.Write(text);
                return;
            }

            Rune.DecodeFromUtf16(text[at..], out Rune character, out int length);
            string reference = character.Value switch
            {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&apos;",
                var code => $"&#{code};",
            };
            writer.Write(text[..at]);
            Put(before, reference, after);
            text = text[(at + length)..];
        }
    }

    /// <summary>Where the first character is that the encoding lacks or that is special, or -1.</summary>
    private int IndexOfLacking(ReadOnlySpan<char> text, SearchValues<char>? special = null)
    {
        if (encodes is null)
        {
            return -1;
        }

        int at = 0;
        foreach (Rune character in text.EnumerateRunes())
        {
            if (special?.Contains(text[at]) == true || !encodes(character))
            {
                return at;
            }

            at += character.Utf16SequenceLength;
        }

        return -1;
    }
}
