using System.Buffers;

namespace XmlEvents.Common.Lexical;

/// <summary>Reads xs:hexBinary and xs:base64Binary, whose whitespace has been collapsed.</summary>
internal static class XsdBinary
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");
    private static readonly SearchValues<char> Base64OrSpace = SearchValues.Create(
        " +/0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    public static bool IsHex(ReadOnlySpan<char> text) => text.Length % 2 == 0 && !text.ContainsAnyExcept(HexDigits);

    public static bool IsBase64(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> data = text.TrimEnd("= ");

        // The bits that padding leaves over in the last digit must be zero.
        return !data.ContainsAnyExcept(Base64OrSpace)
            && ((data.Length - data.Count(' ')) % 4, text[data.Length..].Count('=')) switch
            {
                (0, 0) => true,
                (2, 2) => "AQgw".Contains(data[^1], StringComparison.Ordinal),
                (3, 1) => "AEIMQUYcgkosw048".Contains(data[^1], StringComparison.Ordinal),
                _ => false,
            };
    }

    /// <summary>How many bytes a valid text stands for.</summary>
    public static long Base64Length(ReadOnlySpan<char> text) =>
        (text.Length - text.Count(' ') - text.Count('=')) * 3L / 4;
}
