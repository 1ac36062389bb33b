using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>The sequences by which a 7-bit encoding changes its set of characters.</summary>
internal sealed class Shifts
{
    /// <summary>The first byte of the codes in <see cref="Set.Roman"/> that are not ASCII's.</summary>
    public const int RomanLead = 0x01;

    /// <summary>The first byte of the codes in <see cref="Set.Kana"/>, as in EUC-JP.</summary>
    public const int KanaLead = 0x8E;

    private static readonly Shifts Japanese = new(
        ("\e(B", Set.Ascii),
        ("\e(J", Set.Roman),
        ("\e(I", Set.Kana),
        ("\e$B", Set.Double),
        ("\e$@", Set.Double),
        ("\u000E", Set.Kana),
        ("\u000F", Set.Ascii)
    );

    private static readonly Shifts Korean = new(("\u000F", Set.Ascii), ("\u000E", Set.Double), ("\e$)C", Set.Ascii))
    {
        Announcement = "\e$)C"u8.ToArray(),
    };

    private static readonly Shifts Hz = new(("~}", Set.Ascii), ("~{", Set.Double), ("~\n", Set.Ascii))
    {
        DoublesTilde = true,
    };

    private Shifts(params (string Sequence, Set Set)[] all) =>
        All = [.. all.Select(each => (Encoding.ASCII.GetBytes(each.Sequence), each.Set))];

    public enum Set
    {
        Ascii,

        /// <summary>ASCII, but with the yen sign and the overline.</summary>
        Roman,

        /// <summary>Half-width katakana.</summary>
        Kana,

        /// <summary>Two bytes for each character.</summary>
        Double,
    }

    /// <summary>Each sequence and its set. The first for a set is the one to write.</summary>
    public (byte[] Sequence, Set Set)[] All { get; }

    /// <summary>What must be written once, before the first shift.</summary>
    public byte[] Announcement { get; private init; } = [];

    /// <summary>Whether a tilde is written twice, because one starts a sequence.</summary>
    public bool DoublesTilde { get; private init; }

    public static Shifts? For(int page) =>
        page switch
        {
            50220 or 50221 or 50222 => Japanese,
            50225 => Korean,
            52936 => Hz,
            _ => null,
        };

    /// <summary>The set that a code of a <see cref="CodeTable"/> is in.</summary>
    public static Set SetOf(uint code) =>
        (code >> 8) switch
        {
            0 => Set.Ascii,
            RomanLead => Set.Roman,
            KanaLead => Set.Kana,
            _ => Set.Double,
        };
}
