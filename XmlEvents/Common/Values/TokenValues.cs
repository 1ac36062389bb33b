using System.Buffers;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Common.Values;

/// <summary>The <see cref="ValueParser{T}"/>s of truth values, identifiers and bytes.</summary>
internal static class TokenValues
{
    // Guid.TryParse also takes signs and "0x" inside the groups.
    private static readonly SearchValues<char> InGuid = SearchValues.Create("-0123456789ABCDEFabcdef{}");

    public static string? ReadBoolean(ReadOnlySpan<char> text, out bool value)
    {
        value = text is "true" or "1";
        return value || text is "false" or "0" ? null : "A boolean is true, false, 1 or 0.";
    }

    public static string? ReadGuid(ReadOnlySpan<char> text, out Guid value) =>
        Guid.TryParse(text, out value) && !text.ContainsAnyExcept(InGuid)
            ? null
            : "A GUID is 32 hexadecimal digits, alone or in groups of 8-4-4-4-12.";

    public static string? ReadUri(ReadOnlySpan<char> text, out Uri? value) =>
        Uri.TryCreate(text.ToString(), UriKind.RelativeOrAbsolute, out value) && XsdUri.IsValid(text)
            ? null
            : "It is no absolute or relative URI.";

    public static string? ReadBase64(ReadOnlySpan<char> text, out byte[] value)
    {
        var normal = new NormalText(text, WhitespaceRule.Collapse);
        bool isValid = XsdBinary.IsBase64(normal.Span);
        value = isValid ? new byte[XsdBinary.Base64Length(normal.Span)] : [];
        isValid = isValid && Convert.TryFromBase64Chars(normal.Span, value, out _);
        normal.Dispose();
        return isValid ? null : "It is not base64 with its padding.";
    }
}
