using System.Xml;

namespace XmlEvents.Tree.Bridges;

/// <summary>How text stands for bytes.</summary>
internal enum BinaryCoding
{
    Base64,
    BinHex,
}

/// <summary>
/// The bytes that a reader hands out over several calls. System.Xml keeps its own helper for this internal. Like that,
/// it passes over whitespace, needs no padding, and ignores a last digit that makes no byte.
/// </summary>
internal sealed class BinaryContent
{
    private ReadOnlyMemory<byte> _left;

    private BinaryContent(byte[] bytes, bool isOfElement)
    {
        _left = bytes;
        IsOfElement = isOfElement;
    }

    /// <summary>Whether it is an element's whole content, whose end tag is read with it.</summary>
    public bool IsOfElement { get; }

    /// <summary>Decodes an attribute, or the text up to the next tag, where it leaves the reader.</summary>
    /// <exception cref="XmlException">The text is not in that coding.</exception>
    public static BinaryContent Read(NodeReader reader, BinaryCoding coding, bool isOfElement)
    {
        int line = reader.LineNumber;
        int column = reader.LinePosition;
        string digits = WithoutWhitespace(reader.NodeType == XmlNodeType.Element ? "" : reader.ReadContentAsString());
        try
        {
            return new(coding == BinaryCoding.Base64 ? FromBase64(digits) : FromBinHex(digits), isOfElement);
        }
        catch (FormatException e)
        {
            throw new XmlException($"{SafeText.Quote(digits)} is not {coding} text.", e, line, column);
        }
    }

    /// <summary>Moves the next bytes into a buffer, and says how many there were.</summary>
    public int MoveTo(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, _left.Length);
        _left.Span[..count].CopyTo(buffer);
        _left = _left[count..];
        return count;
    }

    private static string WithoutWhitespace(string text) => string.Concat(text.Split(TextNode.Whitespace.AsSpan()));

    // Zeros fill the last group, and the bytes that they make up are cut off again.
    private static byte[] FromBase64(string padded)
    {
        string digits = padded.TrimEnd('=');
        byte[] bytes = Convert.FromBase64String(digits.PadRight((digits.Length / 4 + 1) * 4, 'A'));
        return bytes[..(int)(digits.Length * 3L / 4)];
    }

    private static byte[] FromBinHex(string digits) =>
        digits.Length % 2 == 0 ? Convert.FromHexString(digits) : Convert.FromHexString(digits + "0")[..^1];
}
