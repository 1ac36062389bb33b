using System.Text;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Encodings;

/// <summary>Finds encodings by their labels, without registering a provider for the whole process.</summary>
internal static partial class EncodingNames
{
    public static Encoding? Find(string label)
    {
        label = label.Trim().Trim('"');
        return label.Equals("utf-8", StringComparison.OrdinalIgnoreCase)
            ? Encoding.UTF8
            : FindAlias(label) ?? FindExact(label);
    }

    public static Encoding? FromCodePage(int codePage) =>
        NullIfUnknown(() => CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage));

    /// <summary>A label's letters and digits, in lower case.</summary>
    public static string Bare(string label) => string.Concat(label.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    /// <summary>The bytes that an encoding gives an ASCII character: 1, 2 or 4.</summary>
    public static int UnitSize(Encoding encoding) =>
        encoding switch
        {
            UnicodeEncoding => 2,
            UTF32Encoding => 4,
            _ => 1,
        };

    private static Encoding? FindExact(string label) =>
        NullIfUnknown(() => CodePagesEncodingProvider.Instance.GetEncoding(label) ?? Encoding.GetEncoding(label));

    private static Encoding? FindAlias(string label)
    {
        string bare = Bare(label);
        int? codePage = bare switch
        {
            "utf8" or "utf8bom" or "utf8sig" or "utf8mb4" or "al32utf8" => 65001,
            "utf16" or "utf16le" or "ucs2" or "ucs2le" => 1200,
            "utf16be" or "ucs2be" => 1201,
            "utf32" or "utf32le" or "ucs4" or "ucs4le" or "iso10646ucs4" => 12000,
            "utf32be" or "ucs4be" => 12001,
            "usascii" => 20127,
            "latin1" => 28591,
            "latin2" => 28592,
            "asmo708" => 28596,
            "latin9" => 28605,
            "shiftjis" or "windows31j" => 932,
            "eucjp" => 51932,
            "euckr" or "uhc" => 949,
            "koi8r" => 20866,
            "koi8u" => 21866,
            "macroman" => 10000,
            "tis620" or "iso885911" => 874,
            _ when Iso8859().Match(bare) is { Success: true } iso => 28590 + int.Parse(iso.Groups[1].ValueSpan, null),
            _ when CodePageNumber().Match(bare) is { Success: true } page => int.Parse(page.Groups[1].ValueSpan, null),
            _ => null,
        };
        return codePage > 3 ? FromCodePage(codePage.Value) : null;
    }

    private static Encoding? NullIfUnknown(Func<Encoding> find)
    {
        try
        {
            return find();
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex("^(?:iso)?8859([0-9]{1,2})$")]
    private static partial Regex Iso8859();

    [GeneratedRegex("^(?:cp|win|windows|ms|ibm)([0-9]{3,5})$")]
    private static partial Regex CodePageNumber();
}
