using System.Globalization;

namespace XmlEvents.Input.Encodings;

/// <summary>Where a code page differs from the table that .NET has for it.</summary>
/// <param name="Page">.NET's number for it.</param>
/// <param name="Variant">The bare label, if .NET takes it for a page that it is not.</param>
internal readonly record struct CodePageRules(int Page, string? Variant)
{
    public const int EucJp = 51932;
    public const int Gb18030 = 54936;
    public const string HongKong = "big5hkscs";

    // NEC's and IBM's second codes for characters of JIS X 0208.
    private const string JisSecondCodes =
        "ADF0=2252 ADF1=2261 ADF2=222B ADF5=221A ADF6=22A5 ADF7=2220 ADFA=2235 ADFB=2229 ADFC=222A FCFB=FFE2";

    /// <summary>The page whose table is the basis. A 7-bit encoding has the codes of its EUC form.</summary>
    public int Basis =>
        Page switch
        {
            50220 or 50221 or 50222 => EucJp,
            50225 => 51949,
            52936 => 20936,
            _ => Page,
        };

    /// <summary>Whether .NET's "best fit" for a code is a character that has two codes.</summary>
    public bool HasSecondCodes => Page is 932 or 950 or 10002 or 20269 or 20838;

    private bool HasControls => Page is (>= 28592 and <= 28605) or 38598 or 20261 or 20269;

    // Each entry is a code and its character, or only a code that the page lacks.
    private string Entries =>
        Variant switch
        {
            HongKong => "A145=2022 A14E=FF64 A1C2=203E A1E3=223C A1F2=2641 A1F3=2609 A241=FF0F A242=FF3C A244=00A5 "
                + "A246=00A2 A247=00A3 F9FE=FFED A15A A1C3 A1C5 A1FE A240 A2CC A2CE A3E1",
            "euckr" => "A2E8=327E",
            "koi8ru" => "93=201C 96=201D 97=2014 98=2116 99=2122 9B=00BB 9C=00AE 9D=00AB 9F=00A4",
            "ns45511" => "23=0023 7E=203E",
            "sen850200b" => "40=0040 5E=005E 60=0060 7E=203E",
            _ => EntriesOfPage,
        };

    private string EntriesOfPage =>
        Page switch
        {
            // z/OS ends a line with 15, and other systems do with 25.
            1047 => "25=000A",
            1361 => "D9E8=327E",
            10000 or 10010 or 10079 or 10081 or 10082 => "BD=03A9",
            10006 => "9C=20AC AF=00B7 FF=00AD",
            10007 => "A2=0490 B6=0491",
            10003 or 20949 or 50225 or 51949 => "A2E8=327E B4D3=B2D2",
            10008 or 20936 or 52936 => "A1AC=2016",
            20105 or 20261 => "7F=007F",

            // .NET does not join an accent to the letter after it.
            20269 => "24=0024 7F=007F BE=00BE D0=2014 D5=266A D6=00AC D7=00A6 E3=00AA FE=014B FF=00AD "
                + "A4 A6 C1 C2 C3 C4 C5 C6 C8 CA CB CC CD CE CF",

            // Letters, where .NET has their presentation forms.
            20420 => "42=0651 46=0621 47=0622 49=0623 52=0624 55=0626 56=0627 58=0628 62=0629 63=062A 65=062B 67=062C "
                + "69=062D 71=062E 73=062F 74=0630 75=0631 76=0632 77=0633 80=0634 8B=0635 8D=0636 8F=0637 90=0638 "
                + "9A=0639 9E=063A AB=0641 AD=0642 AF=0643 B1=0644 BB=0645 BD=0646 BF=0647 CF=0648 DA=0649 DC=064A",
            20838 => "FD=0E4B",
            21866 => "AE=255D BE=256C",
            28597 => "A1=2018 A2=2019 A4=20AC A5=20AF AA=037A",
            28598 or 38598 => "AF=00AF FD=200E FE=200F",
            50220 or 50221 or 50222 => $"{JisSecondCodes} 015C=00A5 017E=203E",
            EucJp => $"{JisSecondCodes} 8FA2B7=FF5E 8FA2F1=2116",

            // Characters that Unicode gained after the standard's first edition.
            Gb18030 => "A6D9=FE10 A6DA=FE12 A6DB=FE11 A6DC=FE13 A6DD=FE14 A6DE=FE15 A6DF=FE16 A6EC=FE17 A6ED=FE18 "
                + "A6F3=FE19 A8BC=1E3F FE51=20087 FE52=20089 FE53=200CC FE59=9FB4 FE61=9FB5 FE66=9FB6 FE67=9FB7 "
                + "FE6C=215D7 FE6D=9FB8 FE76=2298F FE7E=9FB9 FE90=9FBA FE91=241FE FEA0=9FBB",
            _ => "",
        };

    /// <summary>The rules for a page under a label; null for a page that .NET reads rightly by itself.</summary>
    public static CodePageRules? For(int page, string label)
    {
        bool isUnicode = page is 1200 or 1201 or 12000 or 12001 or 65000 or 65001;
        bool isIscii = page is >= 57002 and <= 57011;
        if (isUnicode || isIscii || page is 20127 or 28591)
        {
            return null;
        }

        string bare = EncodingNames.Bare(label);
        return new(page, bare is HongKong or "euckr" or "koi8ru" or "ns45511" or "sen850200b" ? bare : null);
    }

    /// <summary>The codes that .NET has wrong, each with its character or <see cref="CodeTable.Lacking"/>.</summary>
    public IEnumerable<(int Code, int Character)> Corrections() =>
        Entries
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('='))
            .Select(parts => (Hex(parts[0]), parts is [_, var character] ? Hex(character) : CodeTable.Lacking));

    /// <summary>Whether the character that .NET gives a code only fills a gap in the page.</summary>
    public bool IsFiller(int code, int character) =>
        character switch
        {
            >= 0xE000 and <= 0xF8FF => !IsUserDefined(code),
            >= 0x80 and <= 0x9F => code == character && !HasControls,

            // Johab's single letters, which .NET reads as parts of a syllable.
            >= 0x1100 and <= 0x11FF => Page == 1361,
            _ => false,
        };

    /// <summary>Whether a character's other code, if it has one, is the one to write.</summary>
    public bool IsLastResort(int code) => Page == EucJp && code is >= 0xF900 and <= 0xFFFF;

    private static int Hex(string digits) => int.Parse(digits, NumberStyles.AllowHexSpecifier, null);

    /// <summary>Whether the page itself gives a code to private use.</summary>
    private bool IsUserDefined(int code) =>
        Page switch
        {
            932 or 10001 => code is >= 0xF040 and <= 0xF9FC,
            950 => code is >= 0xC6A1 and <= 0xC8FE && Variant != HongKong,
            Gb18030 => code > 0xFF,

            // Apple's logo.
            10000 or 10010 or 10079 or 10081 => code == 0xF0,
            10082 => code == 0xD8,
            _ => false,
        };
}
