using System.Text;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class CodePageTests
{
    [TestMethod]
    [DataRow("ISO-8859-7", "A1A2A4A5AA", "‘’€₯ͺ", null)]
    [DataRow("ISO-8859-8", "AFFDFE", "¯\u200E\u200F", null)]
    [DataRow("ISO-8859-2", "85", "\u0085", null)]
    [DataRow("KOI8-U", "AE", "╝", null)]
    [DataRow("KOI8-RU", "AE98", "ў№", null)]
    [DataRow("macintosh", "BDF0", "\u03A9\uF8FF", null)]
    [DataRow("cp932", "8790ED40F040", "≒纊\uE000", "81E0FA5CF040")]
    [DataRow("Big5", "A2CCF9FA", "十╭", "A451A27E")]
    [DataRow("Big5-HKSCS", "B260A145", "深•", null)]
    [DataRow("GB2312", "814080", "丂€", null)]
    [DataRow("GB18030", "A6D9A8BC9439FC36", "︐ḿ😀", null)]
    [DataRow("GB18030", "FE51", "\U00020087", "95329031")]
    [DataRow("EUC-KR", "8141B4D3A2E8", "갂닒㉾", null)]
    [DataRow("EUC-JP", "8FB0A18EB1A1C1ADA1", "丂ｱ～①", null)]
    [DataRow("EUC-JP", "ADF0", "≒", "A2E2")]
    [DataRow("ISO-2022-JP", "1B2442467C1B2849311B284A5C1B28425C", "日ｱ¥\\", null)]
    [DataRow("ISO-2022-KR", "1B2429430E34530F410E34530F", "닒A닒", null)]
    [DataRow("HZ-GB-2312", "7E7B56507E7D7E7E", "中~", null)]
    public void ReadsAndCopiesACode(string label, string codes, string text, string copied)
    {
        byte[] document = Labelled(label, codes);
        var copy = new MemoryStream();

        XmlRecords.Rewrite(XmlSource.FromStream(new MemoryStream(document)), copy, "a", record => record);

        Assert.AreEqual(text, Read(document).Root.Text);
        Assert.AreEqual(Convert.ToHexString(Labelled(label, copied ?? codes)), Convert.ToHexString(copy.ToArray()));
    }

    [TestMethod]
    [DataRow("windows-1253", "AA")]
    [DataRow("windows-1252", "81")]
    [DataRow("ISO-8859-3", "A5")]
    [DataRow("ISO-8859-8", "FF")]
    [DataRow("TIS-620", "DB")]
    [DataRow("Shift_JIS", "A0")]
    [DataRow("Shift_JIS", "85A1")]
    [DataRow("GBK", "AAA1")]
    [DataRow("Big5", "FAA1")]
    [DataRow("Big5-HKSCS", "C6A1")]
    [DataRow("EUC-KR", "C9A1")]
    [DataRow("EUC-JP", "8FA1A1")]
    [DataRow("ISO-2022-JP", "B1")]
    public void RefusesOrRepairsACodeThatThePageLacks(string label, string code)
    {
        byte[] document = Labelled(label, code);

        XmlScanException error = Refused(document, XmlErrorCode.BadEncoding);

        Assert.Contains($"Byte 0x{code[..2]} ", error.Message);
        Assert.AreEqual((2, 4), (error.Line, error.Column));
        Assert.AreEqual("\uFFFD", Read(document, new() { Repair = true }).Root.Text);
    }

    [TestMethod]
    public void RefusesASetThatIso2022JpLacks() =>
        Refused(Labelled("ISO-2022-JP", "1B24284430211B2842"), XmlErrorCode.BadEncoding);

    [TestMethod]
    [DataRow("ISO-8859-7", "€\uF7C2", "¤&#63426;")]
    [DataRow("windows-1252", "\u0081", "&#129;")]
    [DataRow("ISO-2022-JP", "ｱ", "&#65393;")]
    [DataRow("EUC-JP", "é", "&#233;")]
    public void AReplacementHasOnlyCodesThatOthersRead(string label, string text, string written)
    {
        var copy = new MemoryStream();
        XmlSource source = XmlSource.FromStream(new MemoryStream(Labelled(label, "41")));

        XmlRecords.Rewrite(source, copy, "a", _ => Scan.Root($"<a>{text}</a>"));

        Assert.EndsWith($"<a>{written}</a>", Encoding.Latin1.GetString(copy.ToArray()));
    }

    [TestMethod]
    [DataRow("ISO-8859-1", "UTF-8", true)]
    [DataRow("utf-8", "klingon", true)]
    [DataRow("latin1", "ISO-8859-1", false)]
    [DataRow("utf-8", "US-ASCII", false)]
    public void NamesACharsetThatContradictsTheDeclaration(string charset, string declared, bool warns)
    {
        using var server = LoopbackServer.Replying(
            new Reply($"<?xml version='1.0' encoding='{declared}'?><a>é</a>")
            {
                Headers = [("Content-Type", $"text/xml; charset={charset}")],
            }
        );

        DomResult result = XmlScanner.SourceDom(server.Source());

        Assert.AreEqual(charset == "utf-8" ? "é" : "Ã©", result.Root.Text);
        Assert.HasCount(warns ? 1 : 0, result.Warnings);
        foreach (XmlProblem warning in result.Warnings)
        {
            Assert.AreEqual(XmlErrorCode.Overruled, warning.Code);
            Assert.Contains($"'{declared}', but the input was read as '{charset}'", warning.Message);
        }
    }

    private static byte[] Labelled(string label, string codes) =>
        [.. Utf8($"<?xml version='1.0' encoding='{label}'?>\n<a>"), .. Convert.FromHexString(codes), .. "</a>"u8];
}
