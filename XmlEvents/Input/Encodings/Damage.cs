using System.Buffers;
using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Unicode;

namespace XmlEvents.Input.Encodings;

/// <summary>A fault that <see cref="ScannerOptions.Repair"/> mends, and what it puts in its place.</summary>
/// <param name="Kind">What is wrong.</param>
/// <param name="Length">How many bytes are replaced.</param>
/// <param name="Replacement">What replaces them; empty to drop them.</param>
internal readonly record struct Damage(RepairKind Kind, int Length, string Replacement)
{
    private static readonly byte[] ControlBytes = [.. Enumerable.Range(0, ' ').Where(IsControl).Select(b => (byte)b)];
    private static readonly SearchValues<byte> AsciiSuspects = SearchValues.Create([.. ControlBytes, (byte)'&']);
    private static readonly SearchValues<byte> AllSuspects = SearchValues.Create([
        .. ControlBytes,
        (byte)'&',
        .. Enumerable.Range(0x80, 0x80).Select(b => (byte)b),
    ]);

    private static readonly Damage BareAmpersand = new(RepairKind.Ampersand, 1, "&amp;");

    /// <summary>The bytes that damage in a text can start with. Mostly, none outside ASCII needs a look.</summary>
    public static SearchValues<byte> SuspectsIn(ReadOnlySpan<byte> text) =>
        Ascii.IsValid(text) || (Utf8.IsValid(text) && text.IndexOf("\uFFFE"u8) < 0 && text.IndexOf("\uFFFF"u8) < 0)
            ? AsciiSuspects
            : AllSuspects;

    /// <summary>The damage that the bytes start with, if any.</summary>
    /// <param name="bytes">Text, from the start of a character.</param>
    /// <param name="isDeclared">Whether an entity is declared. Null where an ampersand is only text.</param>
    /// <param name="sound">If there is no damage, how many bytes can be passed.</param>
    public static Damage? At(ReadOnlySpan<byte> bytes, Func<string, bool>? isDeclared, out int sound)
    {
        bool isCharacter = Rune.DecodeFromUtf8(bytes, out Rune character, out sound) == OperationStatus.Done;
        return character.Value switch
        {
            _ when !isCharacter => new(RepairKind.StrayByte, sound, "\uFFFD"),
            '&' => isDeclared is null ? null : OfReference(bytes, isDeclared),
            0 => new(RepairKind.Nul, 1, ""),
            var code => OfCharacter((uint)code, sound),
        };
    }

    /// <summary>How many bytes at the start are one character, or a reference to one, that is dropped.</summary>
    public static int DroppedLength(ReadOnlySpan<byte> bytes) =>
        At(bytes, _ => true, out _) is { Replacement: "" } dropped ? dropped.Length : 0;

    private static bool IsControl(int c) => c < ' ' && !XmlBytes.IsWhitespace(c);

    private static Damage? OfCharacter(uint code, int length) =>
        code switch
        {
            < ' ' when IsControl((int)code) => new(RepairKind.Control, length, ""),
            0xFFFE or 0xFFFF => new(RepairKind.NonCharacter, length, ""),
            _ when !Rune.IsValid(code) => new(RepairKind.NoCharacter, length, "&#xFFFD;"),
            _ => null,
        };

    private static Damage? OfReference(ReadOnlySpan<byte> bytes, Func<string, bool> isDeclared)
    {
        if (XmlBytes.ReadCharacterReference(bytes) is (uint code, int length))
        {
            return
                code is >= 0xD800 and < 0xDC00
                && XmlBytes.ReadCharacterReference(bytes[length..]) is (uint low, int more)
                && low is >= 0xDC00 and <= 0xDFFF
                ? new(RepairKind.SurrogatePair, length + more, ReferenceTo(char.ConvertToUtf32((char)code, (char)low)))
                : OfCharacter(code, length);
        }

        ReadOnlySpan<byte> name = XmlBytes.NameInReference(bytes);
        if (name is [] or [(byte)'#', ..])
        {
            return BareAmpersand;
        }

        if (XmlBytes.IsPredefinedEntity(name) || isDeclared(Encoding.UTF8.GetString(name)))
        {
            return null;
        }

        ReadOnlySpan<byte> reference = bytes[..(name.Length + "&;".Length)];
        return WebUtility.HtmlDecode(Encoding.UTF8.GetString(reference)) is [char character]
            ? new(RepairKind.HtmlEntity, reference.Length, ReferenceTo(character))
            : BareAmpersand;
    }

    private static string ReferenceTo(int character) => string.Create(CultureInfo.InvariantCulture, $"&#{character};");
}
