using System.Numerics;
using System.Runtime.InteropServices;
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
        return lastBreak < 0
            ? new(Line, Column + columns)
            : new(Line + CountBreaks(utf8[..(lastBreak + 1)]), 1 + columns);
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

    /// <summary>Counts each LF, and each CR that no LF follows. Bytes without a CR are looked at once.</summary>
    private static int CountBreaks(ReadOnlySpan<byte> utf8)
    {
        ReadOnlySpan<Vector<byte>> vectors = MemoryMarshal.Cast<byte, Vector<byte>>(utf8);
        Vector<byte> returns = default;
        int breaks = 0;
        while (!vectors.IsEmpty)
        {
            // A lane of the sums holds no more than 255.
            ReadOnlySpan<Vector<byte>> some = vectors[..Math.Min(vectors.Length, byte.MaxValue)];
            Vector<byte> sums = default;
            foreach (Vector<byte> bytes in some)
            {
                sums -= Vector.Equals(bytes, new((byte)'\n'));
                returns |= Vector.Equals(bytes, new((byte)'\r'));
            }

            breaks += Vector.Sum(Vector.WidenLower(sums) + Vector.WidenUpper(sums));
            vectors = vectors[some.Length..];
        }

        bool hasReturns = returns != Vector<byte>.Zero;
        foreach (byte b in utf8[^(utf8.Length % Vector<byte>.Count)..])
        {
            breaks += b == '\n' ? 1 : 0;
            hasReturns |= b == '\r';
        }

        return hasReturns ? breaks + utf8.Count((byte)'\r') - utf8.Count("\r\n"u8) : breaks;
    }
}
