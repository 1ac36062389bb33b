using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// The characters of a code page: .NET's table, corrected by the <see cref="CodePageRules"/>. A code is its bytes as
/// one number, the first byte highest.
/// </summary>
internal sealed class CodeTable
{
    /// <summary>Stands for the character of a code that the page does not have.</summary>
    public const int Lacking = -1;

    // In the place of a byte that starts a longer code.
    private const int Lead = -2;

    // In EUC-JP, the first of the three bytes of a character of JIS X 0212.
    private const int Supplement = 0x8F;

    private static readonly ConcurrentDictionary<CodePageRules, CodeTable> Made = new();

    private readonly CodePageRules _rules;
    private readonly Encoding _platform;
    private readonly int[] _characters;

    // Where a character has two codes, a first code is written rather than a second one.
    private readonly List<int> _firstCodes = [];
    private readonly List<int> _secondCodes = [];
    private readonly Lazy<int[]> _codes;

    private CodeTable(CodePageRules rules)
    {
        _rules = rules;
        _platform = Strict(rules.Basis);
        _characters = new int[_platform.IsSingleByte ? 1 << 8 : 1 << 16];
        _codes = new(Invert);
        Array.Fill(_characters, Lacking);
        AddPlatformCodes();
        if (rules.Page == CodePageRules.EucJp)
        {
            AddSupplement();
        }

        foreach ((int code, int character) in rules.Corrections())
        {
            _characters[SlotOf(code)] = character;
            _secondCodes.Add(code);
        }

        Shifts = Shifts.For(rules.Page);
        KeepsAscii = Shifts is null && _characters.Take(0x80).SequenceEqual(Enumerable.Range(0, 0x80));
    }

    /// <summary>How a 7-bit encoding changes between sets of characters; null for any other.</summary>
    public Shifts? Shifts { get; }

    /// <summary>Whether each byte below 0x80 that starts a code is that character of ASCII.</summary>
    public bool KeepsAscii { get; }

    /// <summary>Whether it is Big5-HKSCS, of which only the part that is Big5 can be read.</summary>
    public bool IsHongKong => _rules.Variant == CodePageRules.HongKong;

    /// <summary>The character of a code of up to three bytes.</summary>
    public int this[int code] => Math.Max(_characters[SlotOf(code)], Lacking);

    /// <summary>The table for an encoding that a label has named; null if .NET's own coders serve.</summary>
    public static CodeTable? For(Encoding encoding, string label) =>
        CodePageRules.For(encoding.CodePage, label) is { } rules ? Made.GetOrAdd(rules, each => new(each)) : null;

    /// <summary>The character that the bytes start with, and its code's length, which may reach past them.</summary>
    public (int Character, int Length) Read(ReadOnlySpan<byte> bytes)
    {
        int single = _characters[bytes[0]];
        if (single != Lead)
        {
            return (single, 1);
        }

        int length = (_rules.Page, bytes.Length > 1 ? bytes[1] : 0) switch
        {
            (CodePageRules.EucJp, >= 0xA1) when bytes[0] == Supplement => 3,
            (CodePageRules.Gb18030, >= '0' and <= '9') => 4,
            _ => 2,
        };
        int character =
            length > bytes.Length ? Lacking
            : length == 2 ? _characters[(bytes[0] << 8) | bytes[1]]
            : length == 3 ? this[(Supplement << 16) | (bytes[1] << 8) | bytes[2]]
            : Decode(_platform, bytes[..length]);
        return (character, length);
    }

    /// <summary>The code to write for a character; null if it has none.</summary>
    public uint? CodeOf(Rune character)
    {
        // Every edition of GB18030 reads four bytes rightly for a character above U+FFFF.
        if (character.IsBmp && _codes.Value[character.Value] is not Lacking and var code)
        {
            return (uint)code;
        }

        Span<byte> bytes = stackalloc byte[4];
        return _rules.Page == CodePageRules.Gb18030 && _platform.GetBytes(character.ToString(), bytes) == 4
            ? BinaryPrimitives.ReadUInt32BigEndian(bytes)
            : null;
    }

    /// <summary>Whether a character has a code that the encoding's other readers know as well.</summary>
    public bool HasCommonCode(Rune character) =>
        CodeOf(character) is { } code
        && code >> 16 != Supplement
        && (Shifts is null || Shifts.SetOf(code) is Shifts.Set.Ascii or Shifts.Set.Double);

    // No code of two bytes starts with a byte of ASCII, so those of three bytes take such places.
    private static int SlotOf(int code) => code > 0xFFFF ? code & 0x7FFF : code;

    private static Encoding Strict(int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            page,
            EncoderFallback.ExceptionFallback,
            new DecoderReplacementFallback("\uFFFF\uFFFF")
        )!;

    /// <summary>The one character that the bytes are, or <see cref="Lacking"/>.</summary>
    private static int Decode(Encoding encoding, params ReadOnlySpan<byte> code)
    {
        Span<char> chars = stackalloc char[16];
        int count = encoding.GetChars(code, chars);
        Rune.DecodeFromUtf16(chars[..count], out Rune character, out int used);
        return count > 0 && used == count ? character.Value : Lacking;
    }

    private void AddPlatformCodes()
    {
        Encoding? bestFit = _rules.HasSecondCodes ? EncodingNames.FromCodePage(_rules.Page) : null;
        for (int first = 0; first <= 0xFF; first++)
        {
            if (_platform.IsSingleByte || first < 0x80 || Decode(_platform, (byte)first) != Lacking)
            {
                AddPlatformCode(first, [(byte)first], bestFit);
                continue;
            }

            _characters[first] = Lead;
            for (int second = '!'; second <= 0xFF; second++)
            {
                AddPlatformCode((first << 8) | second, [(byte)first, (byte)second], bestFit);
            }
        }
    }

    private void AddPlatformCode(int code, ReadOnlySpan<byte> bytes, Encoding? bestFit)
    {
        int character = Decode(_platform, bytes);
        if (character != Lacking)
        {
            Add(code, character, _rules.IsLastResort(code) ? _secondCodes : _firstCodes);
        }
        else if (bestFit is not null && Decode(bestFit, bytes) is not (Lacking or '?' or '\u30FB') and var second)
        {
            // Those two characters are what .NET gives when nothing fits.
            Add(code, second, _secondCodes);
        }
    }

    /// <summary>Adds JIS X 0212, which .NET has only in page 20932, and there in two bytes.</summary>
    private void AddSupplement()
    {
        Encoding both = Strict(20932);
        _characters[Supplement] = Lead;
        for (int row = 0xA1; row <= 0xED; row++)
        {
            for (int cell = 0xA1; cell <= 0xFE; cell++)
            {
                Add((Supplement << 16) | (row << 8) | cell, Decode(both, (byte)row, (byte)(cell - 0x80)), _firstCodes);
            }
        }
    }

    private void Add(int code, int character, List<int> codes)
    {
        if (!_rules.IsFiller(code, character))
        {
            _characters[SlotOf(code)] = character;
            codes.Add(code);
        }
    }

    /// <summary>The code of each character up to U+FFFF.</summary>
    private int[] Invert()
    {
        int[] codes = new int[char.MaxValue + 1];
        Array.Fill(codes, Lacking);
        foreach (int code in _firstCodes.Concat(_secondCodes))
        {
            if (this[code] is >= 0 and <= char.MaxValue and var character && codes[character] == Lacking)
            {
                codes[character] = code;
            }
        }

        return codes;
    }
}
