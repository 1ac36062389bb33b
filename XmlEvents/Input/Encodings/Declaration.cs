using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Glances at an XML declaration for what must be known before XmlReader can start: its encoding and version.
/// XmlReader still checks it.
/// </summary>
internal static class Declaration
{
    /// <summary>Whether the bytes show that there is no declaration, or hold all of it.</summary>
    public static bool IsSettled(ReadOnlySpan<byte> head)
    {
        head = head[Lead(head)..];
        return head.StartsWith("<?xml"u8)
            ? head.Contains((byte)'>')
            : !"<?xml"u8.StartsWith(head) && !XmlBytes.ByteOrderMark.StartsWith(head);
    }

    /// <summary>How many bytes of whitespace and stray byte order marks come first.</summary>
    public static int Lead(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> rest = head.TrimStart(XmlBytes.Whitespace);
        while (rest.StartsWith(XmlBytes.ByteOrderMark))
        {
            rest = rest[3..].TrimStart(XmlBytes.Whitespace);
        }

        return head.Length - rest.Length;
    }

    public static string? EncodingLabel(ReadOnlySpan<byte> head) =>
        Value(head, "encoding"u8) is { } value ? Encoding.Latin1.GetString(head[value]) : null;

    /// <summary>
    /// Where the value of a pseudo-attribute lies, if the bytes start with a declaration that has it.
    /// </summary>
    public static Range? Value(ReadOnlySpan<byte> head, ReadOnlySpan<byte> name)
    {
        int lead = Lead(head);
        int end = head.IndexOf((byte)'>');
        int at = XmlBytes.StartsWithDeclaration(head[lead..]) && end > 0 ? head[..end].IndexOf(name) : -1;
        if (at < 0)
        {
            return null;
        }

        ReadOnlySpan<byte> rest = head[(at + name.Length)..end].TrimStart(" \t\r\n="u8);
        int length = rest is [(byte)'"' or (byte)'\'', ..] ? rest[1..].IndexOf(rest[0]) : -1;
        int start = end - rest.Length + 1;
        return length < 0 ? null : start..(start + length);
    }
}
