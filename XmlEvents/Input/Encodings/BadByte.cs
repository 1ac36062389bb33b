using System.Globalization;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Carries a byte that its encoding does not allow through the UTF-8 stream, as three bytes 0xFF and its value in hex.
/// Decoding runs ahead of parsing; this way the error is raised in document order, at its place.
/// </summary>
internal static class BadByte
{
    public const int Length = 5;

    /// <summary>
    /// What is carried instead when a repair will replace it: a stray byte like any in UTF-8, which takes one column.
    /// </summary>
    public const byte ForRepair = 0xFF;

    /// <summary>The characters in a <see cref="StandIn"/>.</summary>
    public const int StandInLength = 4;

    private static ReadOnlySpan<byte> Mark => [0xFF, 0xFF, 0xFF];

    private static ReadOnlySpan<byte> StandInStart => "\uFFFF\uFDEF"u8;

    /// <summary>What a decoder puts in the byte's place. It starts with two characters that no text has.</summary>
    public static string StandIn(byte value) => "\uFFFF\uFDEF" + value.ToString("X2", CultureInfo.InvariantCulture);

    /// <summary>Turns stand-ins into marks, which are shorter, and returns the new length.</summary>
    public static int MarkStandIns(Span<byte> utf8, bool isRepaired)
    {
        int read = 0;
        int written = 0;
        int length;
        while ((length = utf8[read..].IndexOf(StandInStart)) >= 0)
        {
            utf8.Slice(read, length).CopyTo(utf8[written..]);
            read += length + StandInStart.Length;
            written += length;
            if (TryParse(utf8[read..], out byte value))
            {
                read += 2;
            }

            written += Write(value, utf8[written..], isRepaired);
        }

        utf8[read..].CopyTo(utf8[written..]);
        return written + utf8.Length - read;
    }

    public static int Write(byte value, Span<byte> destination, bool isRepaired)
    {
        if (isRepaired)
        {
            destination[0] = ForRepair;
            return 1;
        }

        Mark.CopyTo(destination);
        value.TryFormat(destination[Mark.Length..], out _, "X2", CultureInfo.InvariantCulture);
        return Length;
    }

    /// <summary>The original byte, given the stream from where it stops being UTF-8.</summary>
    public static byte Read(ReadOnlySpan<byte> invalid) =>
        invalid.StartsWith(Mark) && TryParse(invalid[Mark.Length..], out byte value) ? value : invalid[0];

    /// <summary>A copy with the original byte in place of each mark.</summary>
    public static byte[] Restore(ReadOnlySpan<byte> marked)
    {
        List<byte> restored = new(marked.Length);
        while (marked.IndexOf(Mark) is >= 0 and var at)
        {
            restored.AddRange(marked[..at]);
            restored.Add(Read(marked[at..]));
            marked = marked[(at + Length)..];
        }

        return [.. restored, .. marked];
    }

    private static bool TryParse(ReadOnlySpan<byte> hex, out byte value) =>
        byte.TryParse(hex.Length < 2 ? [] : hex[..2], NumberStyles.AllowHexSpecifier, null, out value);
}
