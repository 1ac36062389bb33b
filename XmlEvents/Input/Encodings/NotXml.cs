using System.Text;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Encodings;

/// <summary>Names input that is something else than XML.</summary>
internal static class NotXml
{
    private const string HtmlDoctype = "<!doctype html";

    /// <summary>The error for input whose first character is not '&lt;'.</summary>
    public static Fault Describe(ReadOnlySpan<byte> head, bool suggestsRepair)
    {
        (string what, string advice) = Recognise(head, suggestsRepair)
            ?? (
                "does not start with '<'",
                suggestsRepair && head.Contains((byte)'<')
                    ? "If XML follows, the Repair option (--repair) drops the words before it."
                    : ""
            );
        string start = XmlBytes.IsBlank(head)
            ? ""
            : $" It starts with {SafeText.Quote(head.TrimStart(XmlBytes.Whitespace))}.";
        return new(XmlErrorCode.NotXml, $"The input is not XML: it {what}.{start} {advice}".TrimEnd())
        {
            Detail = XmlBytes.IsBlank(head) ? FaultDetail.EmptyInput : FaultDetail.None,
        };
    }

    /// <summary>Whether input whose first character is not '&lt;' is known to be something else than text.</summary>
    public static bool IsOtherFormat(ReadOnlySpan<byte> head) => Recognise(head, suggestsRepair: false) is not null;

    /// <summary>
    /// Whether the input so far is part of HTML's DOCTYPE, which XmlReader may refuse before it can be recognised.
    /// </summary>
    public static bool MayBecomeHtml(ReadOnlySpan<byte> head) =>
        head.TrimStart(XmlBytes.Whitespace) is { Length: > 0 } start
        && start.Length < HtmlDoctype.Length
        && Ascii.EqualsIgnoreCase(start, HtmlDoctype.AsSpan(0, start.Length));

    /// <summary>The better error for input that failed to parse and is an HTML page, or null.</summary>
    public static Fault? DescribeHtml(ReadOnlySpan<byte> head, string cause)
    {
        string text = Encoding.UTF8.GetString(head).TrimStart();
        bool isHtml =
            text.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith(HtmlDoctype, StringComparison.OrdinalIgnoreCase);
        return isHtml && !text.Contains("xhtml", StringComparison.OrdinalIgnoreCase)
            ? new(
                XmlErrorCode.NotXml,
                "The input is not XML: it is an HTML page, perhaps a server's error page. "
                    + $"It starts with {SafeText.Quote(text, 120)}. As XML: {cause}"
            )
            : null;
    }

    private static (string What, string Advice)? Recognise(ReadOnlySpan<byte> head, bool suggestsRepair)
    {
        string dropThem = suggestsRepair ? "If XML follows, the Repair option (--repair) drops such characters." : "";
        const string ReadEntries = "Read its members through XmlSource.Entries (--entry).";
        return head.TrimStart(XmlBytes.Whitespace) switch
        {
            [] => ("is empty", "Check whatever produced it."),
            [(byte)'{' or (byte)'[', ..] => ("looks like JSON", "Ask its source for XML."),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => (
                "is a zip archive, as .docx and .xlsx files are",
                ReadEntries
            ),
            _ when TarHeader.Starts(head) => ("is a tar archive", ReadEntries),
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] => ("is a PDF file", ""),
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => ("is a 7z archive", "Extract the XML file from it."),
            [0, ..] => ("starts with NUL bytes", dropThem),
            [< (byte)' ', ..] => ("starts with a control character", dropThem),
            [0xEF, 0xBF, 0xBE or 0xBF, ..] => ("starts with a noncharacter", dropThem),
            _ => null,
        };
    }
}
