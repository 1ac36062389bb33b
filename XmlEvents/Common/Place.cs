using System.Text;

namespace XmlEvents.Common;

/// <summary>A line and a column in UTF-16 units, both from 1. The default value is an unknown place.</summary>
internal readonly record struct Place(long Line, long Column)
{
    public static Place First => new(1, 1);

    public bool IsKnown => Line > 0;

    public bool IsBefore(Place other) => Line < other.Line || (Line == other.Line && Column < other.Column);

    /// <summary>The place after the given bytes, which must not end between a CR and its LF.</summary>
    public Place After(ReadOnlySpan<byte> utf8)
    {
        int lastBreak = utf8.LastIndexOfAny((byte)'\n', (byte)'\r');
        int columns = Encoding.UTF8.GetCharCount(utf8[(lastBreak + 1)..]);
        if (lastBreak < 0)
        {
            return new(Line, Column + columns);
        }

        int breaks = utf8.Count((byte)'\n');
        int returns = utf8.Count((byte)'\r');
        if (returns > 0)
        {
            breaks += returns - utf8.Count("\r\n"u8);
        }

        return new(Line + breaks, 1 + columns);
    }

    /// <summary>How many of the bytes that start here come before another place.</summary>
    public int BytesUpTo(Place other, ReadOnlySpan<byte> utf8)
    {
        ReadOnlySpan<byte> rest = utf8;
        for (long line = Line; line < other.Line && !rest.IsEmpty; line++)
        {
            int end = rest.IndexOfAny((byte)'\n', (byte)'\r');
            rest = end < 0 ? default : rest[(end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }

        long column = other.Line > Line ? 1 : Column;
        while (column < other.Column && !rest.IsEmpty)
        {
            Rune.DecodeFromUtf8(rest, out Rune rune, out int size);
            column += rune.Utf16SequenceLength;
            rest = rest[size..];
        }

        return utf8.Length - rest.Length;
    }
}
