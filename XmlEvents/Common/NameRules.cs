using System.Buffers;
using System.Globalization;
using System.Xml;

namespace XmlEvents.Common;

/// <summary>Names, name tokens and references, by the fifth edition of XML 1.0.</summary>
internal static class NameRules
{
    private static readonly SearchValues<char> AsciiInNames = SearchValues.Create(
        "-.0123456789:ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"
    );

    /// <summary>The length of the name that a text starts with, or 0.</summary>
    public static int NameLength(ReadOnlySpan<char> text) => text.IsEmpty || !CanStart(text[0]) ? 0 : TokenLength(text);

    /// <summary>The length of the name token that a text starts with, or 0.</summary>
    public static int TokenLength(ReadOnlySpan<char> text)
    {
        int length = text.IndexOfAnyExcept(AsciiInNames) is >= 0 and var other ? other : text.Length;
        while (length < text.Length && (CanStart(text[length]) || CanOnlyFollow(text[length])))
        {
            length++;
        }

        return length;
    }

    public static bool IsName(ReadOnlySpan<char> text) => !text.IsEmpty && NameLength(text) == text.Length;

    public static bool IsToken(ReadOnlySpan<char> text) => !text.IsEmpty && TokenLength(text) == text.Length;

    /// <summary>Whether a character may start a name, or follow in one. A surrogate counts for its pair.</summary>
    public static bool Allows(char c, bool isFirst) => CanStart(c) || (!isFirst && CanOnlyFollow(c));

    /// <summary>
    /// Whether only the fifth edition allows a character there, and so System.Xml and XSD 1.0 do not.
    /// </summary>
    public static bool IsNew(char c, bool isFirst) =>
        !char.IsAscii(c)
        && Allows(c, isFirst)
        && !(isFirst ? XmlConvert.IsStartNCNameChar(c) : XmlConvert.IsNCNameChar(c));

    /// <summary>Whether a name, with or without a prefix, has a character that <see cref="IsNew"/>.</summary>
    public static bool HasNew(ReadOnlySpan<char> name)
    {
        for (int i = 0; i < name.Length; i++)
        {
            if (IsNew(name[i], isFirst: i == 0 || name[i - 1] == ':'))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a name has no colon, or one between two names.</summary>
    public static bool IsQualified(ReadOnlySpan<char> name)
    {
        int colon = name.IndexOf(':');
        return colon < 0 || (colon > 0 && IsName(name[(colon + 1)..]) && name.LastIndexOf(':') == colon);
    }

    /// <summary>What one of the five predefined entities stands for, or null.</summary>
    public static char? Predefined(ReadOnlySpan<char> name) =>
        name switch
        {
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "apos" => '\'',
            "quot" => '"',
            _ => null,
        };

    /// <summary>What stands between the '&amp;' or '%' that a text starts with and its ';', or empty.</summary>
    public static ReadOnlySpan<char> ReferenceIn(ReadOnlySpan<char> text)
    {
        int length = text is ['&', '#', ..] ? 1 + TokenLength(text[2..]) : NameLength(text[1..]);
        return text[(1 + length)..].StartsWith(';') ? text.Slice(1, length) : default;
    }

    /// <summary>The character of a reference such as <c>#x41</c>, or null if it names none that XML allows.</summary>
    public static string? CharacterOf(ReadOnlySpan<char> reference)
    {
        bool isHex = reference.StartsWith("#x");
        NumberStyles style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        bool isCharacter =
            uint.TryParse(reference[(isHex ? 2 : 1)..], style, CultureInfo.InvariantCulture, out uint code)
            && IsCharacter(code);
        return isCharacter ? char.ConvertFromUtf32((int)code) : null;
    }

    /// <summary>Whether XML allows a code point.</summary>
    public static bool IsCharacter(uint code) =>
        code
            is '\t'
                or '\n'
                or '\r'
                or (>= 0x20 and < 0xD800)
                or (>= 0xE000 and <= 0xFFFD)
                or (>= 0x10000 and <= 0x10FFFF);

    /// <summary>A value without spaces at its ends, and with single ones inside. Other whitespace stays.</summary>
    public static string CollapseSpaces(string value) =>
        value.StartsWith(' ') || value.EndsWith(' ') || value.Contains("  ", StringComparison.Ordinal)
            ? string.Join(' ', value.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            : value;

    // The high surrogates stand for U+10000 to U+EFFFF.
    private static bool CanStart(char c) =>
        c < '\u00C0'
            ? char.IsAsciiLetter(c) || c is '_' or ':'
            : c
                is (<= '\u02FF' and not '\u00D7' and not '\u00F7')
                    or (>= '\u0370' and <= '\u1FFF' and not '\u037E')
                    or '\u200C'
                    or '\u200D'
                    or (>= '\u2070' and <= '\u218F')
                    or (>= '\u2C00' and <= '\u2FEF')
                    or (>= '\u3001' and <= '\uDB7F')
                    or (>= '\uF900' and <= '\uFDCF')
                    or (>= '\uFDF0' and <= '\uFFFD');

    private static bool CanOnlyFollow(char c) =>
        char.IsAsciiDigit(c)
        || c is '-' or '.' or '\u00B7' or (>= '\u0300' and <= '\u036F') or '\u203F' or '\u2040'
        || char.IsLowSurrogate(c);
}
