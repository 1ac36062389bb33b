using System.Buffers;
using System.Globalization;

namespace XmlEvents.Common;

/// <summary>Character classes of XML, for UTF-8 bytes.</summary>
internal static class XmlBytes
{
    /// <summary>
    /// What may stand between an ampersand and its semicolon. Every non-ASCII byte counts: XmlReader judges those.
    /// </summary>
    public static readonly SearchValues<byte> ReferenceCharacters = SearchValues.Create([
        .. "#-.0123456789:ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8,
        .. Enumerable.Range(0x80, 0x80).Select(b => (byte)b),
    ]);

    /// <summary>What an attribute's value cannot hold and still be just what is written.</summary>
    public static readonly SearchValues<byte> ChangedInValue = SearchValues.Create("&\t\n\r"u8);

    public static ReadOnlySpan<byte> Whitespace => " \t\r\n"u8;

    public static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    public static bool IsWhitespace(int c) => c is ' ' or '\n' or '\t' or '\r';

    public static bool IsBlank(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(Whitespace);

    public static bool IsPredefinedEntity(ReadOnlySpan<byte> name) =>
        name.SequenceEqual("amp"u8)
        || name.SequenceEqual("lt"u8)
        || name.SequenceEqual("gt"u8)
        || name.SequenceEqual("quot"u8)
        || name.SequenceEqual("apos"u8);

    /// <summary>What stands between the ampersand that the bytes start with and its semicolon, or nothing.</summary>
    public static ReadOnlySpan<byte> NameInReference(ReadOnlySpan<byte> bytes)
    {
        int length = bytes is [(byte)'&', ..] ? bytes[1..].IndexOfAnyExcept(ReferenceCharacters) : 0;
        return length > 0 && bytes[length + 1] == ';' ? bytes.Slice(1, length) : [];
    }

    /// <summary>The number in the character reference that the bytes start with, and the reference's length.</summary>
    public static (uint Code, int Length)? ReadCharacterReference(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.StartsWith("&#"u8) || NameInReference(bytes) is not [_, .. var number])
        {
            return null;
        }

        bool isNumber = number is [(byte)'x', .. var hex]
            ? uint.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out uint code)
            : uint.TryParse(number, NumberStyles.None, null, out code);
        return isNumber ? (code, number.Length + "&#;".Length) : null;
    }

    public static bool StartsWithDeclaration(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("<?xml"u8) && bytes.Length > 5 && IsWhitespace(bytes[5]);
}
