using System.Buffers;
using System.Text;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Plain;

/// <summary>Writes the values that differ from their bytes: by line ends, predefined entities and character references.</summary>
internal static class PlainValues
{
    private static readonly SearchValues<byte> ChangedInText = SearchValues.Create("&\r"u8);
    private static readonly SearchValues<byte> ChangedInLiteral = SearchValues.Create("\r"u8);

    /// <summary>Appends the value of a text, an attribute or a literal to a block's values.</summary>
    /// <param name="rows">The block.</param>
    /// <param name="kind">What the value belongs to.</param>
    /// <param name="written">The value as it is written.</param>
    /// <param name="refusesSpaceReferences">Whether a reference to whitespace is not the lane's to read.</param>
    /// <returns>False if it has a reference that is not the lane's to read.</returns>
    public static bool TryAppend(
        RowWriter rows,
        RowKind kind,
        ReadOnlySpan<byte> written,
        bool refusesSpaceReferences = false
    )
    {
        SearchValues<byte> changed = kind switch
        {
            RowKind.Text => ChangedInText,
            RowKind.Attribute => XmlBytes.ChangedInValue,
            _ => ChangedInLiteral,
        };

        // No value is longer than its bytes.
        Span<byte> room = rows.RoomForValue(written.Length);
        int length = 0;
        while (written.IndexOfAny(changed) is >= 0 and var at)
        {
            written[..at].CopyTo(room[length..]);
            length += at;
            (int code, int used) =
                written[at] == '&'
                    ? ReadReference(written[at..])
                    : (kind == RowKind.Attribute ? ' ' : '\n', written[at..].StartsWith("\r\n"u8) ? 2 : 1);
            if (used == 0 || (refusesSpaceReferences && written[at] == '&' && XmlBytes.IsWhitespace(code)))
            {
                return false;
            }

            length += new Rune(code).EncodeToUtf8(room[length..]);
            written = written[(at + used)..];
        }

        written.CopyTo(room[length..]);
        rows.CommitValue(length + written.Length);
        return true;
    }

    /// <summary>The character of the reference that the bytes start with, and its length; or a length of 0.</summary>
    private static (int Code, int Length) ReadReference(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            _ when bytes.StartsWith("&lt;"u8) => ('<', 4),
            _ when bytes.StartsWith("&gt;"u8) => ('>', 4),
            _ when bytes.StartsWith("&amp;"u8) => ('&', 5),
            _ when bytes.StartsWith("&quot;"u8) => ('"', 6),
            _ when bytes.StartsWith("&apos;"u8) => ('\'', 6),
            _ when XmlBytes.ReadCharacterReference(bytes) is (uint code, int length) && NameRules.IsCharacter(code) => (
                (int)code,
                length
            ),
            _ => (0, 0),
        };
}
