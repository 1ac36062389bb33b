using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>What an input's first bytes show of its encoding.</summary>
internal static class EncodingDetector
{
    private const int Ebcdic = 37;

    /// <summary>
    /// The encoding that the first four bytes show by themselves, and the length of its byte order mark.
    /// </summary>
    public static (Encoding? Encoding, int Mark) FromBytes(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [var c, 0, 0, 0, ..] when CanOpen(c) => (Encoding.UTF32, 0),
            [0, 0, 0, var c, ..] when CanOpen(c) => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 0),
            [var c, 0, ..] when CanOpen(c) => (Encoding.Unicode, 0),
            [0, var c, ..] when CanOpen(c) => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };

    /// <summary>Whether the input starts with "&lt;?xm" in EBCDIC.</summary>
    public static bool IsEbcdic(ReadOnlySpan<byte> head) => head is [0x4C, 0x6F, 0xA7, 0x94, ..];

    /// <summary>The head in a form that <see cref="Declaration"/> can read.</summary>
    public static ReadOnlySpan<byte> AsAscii(ReadOnlySpan<byte> head) =>
        IsEbcdic(head)
            ? Encoding.UTF8.GetBytes(EncodingNames.FromCodePage(Ebcdic)!.GetString(head).Replace('Ü', '"'))
            : head;

    /// <summary>
    /// False if input that starts as in ASCII is said to be in an encoding that writes markup otherwise.
    /// </summary>
    public static bool MayBeIn(Encoding encoding, ReadOnlySpan<byte> head) =>
        head.IsEmpty || !CanOpen(head[0]) || encoding.GetBytes("<") is [(byte)'<'];

    /// <summary>Whether a label names an encoding, in either order of bytes.</summary>
    public static bool Agrees(Encoding actual, string label) =>
        EncodingNames.Find(label) is { } named
        && (
            named.CodePage == actual.CodePage
            || (EncodingNames.UnitSize(actual) > 1 && EncodingNames.UnitSize(named) == EncodingNames.UnitSize(actual))
        );

    /// <summary>What is wrong with the declaration of input whose first bytes showed its encoding, or null.</summary>
    public static string? Contradiction(Encoding shown, string? label) =>
        label is null || Agrees(shown, label)
            ? null
            : $"The declaration names the encoding {SafeText.Quote(label)}, but the bytes are {shown.WebName}.";

    private static bool CanOpen(byte first) => first == '<' || XmlBytes.IsWhitespace(first);
}
