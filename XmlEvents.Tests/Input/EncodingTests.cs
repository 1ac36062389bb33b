using System.Text;
using XmlEvents.Input.Encodings;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class EncodingTests
{
    [TestMethod]
    [DataRow("ISO-8859-1", 28591, "é")]
    [DataRow("latin_1", 28591, "é")]
    [DataRow("ISO8859_15", 28605, "€")]
    [DataRow("cp1252", 1252, "€")]
    [DataRow("windows-1251", 1251, "я")]
    [DataRow("KOI8-R", 20866, "я")]
    [DataRow("Shift_JIS", 932, "表示")]
    [DataRow("EUC-JP", 51932, "日本")]
    [DataRow("ISO-2022-JP", 50220, "日本")]
    [DataRow("GB18030", 54936, "中😀")]
    [DataRow("Big5", 950, "功")]
    [DataRow("IBM037", 37, "é")]
    [DataRow("IBM500", 500, "é")]
    [DataRow("utf8", 65001, "😀")]
    [DataRow("UTF-16", 1200, "😀")]
    [DataRow("UTF-16", 1201, "😀")]
    [DataRow("UTF-32", 12000, "😀")]
    [DataRow("UTF-32", 12001, "😀")]
    public void ReadsDocumentsDtdsEntitiesAndSchemasAlike(string label, int codePage, string text)
    {
        Encoding encoding = EncodingNames.FromCodePage(codePage);
        foreach (
            byte[] mark in (byte[][])
                [
                    [],
                    encoding.GetPreamble(),
                ]
        )
        {
            byte[] Encode(string body) =>
                [.. mark, .. encoding.GetBytes($"<?xml version=\"1.0\" encoding=\"{label}\"?>{body}")];
            using var folder = new TempFolder();
            folder.Write("a.dtd", Encode($"<!ENTITY in '{text}'><!ENTITY out SYSTEM 'out.txt'>"));
            folder.Write("out.txt", Encode(text));
            string schema = folder.Write(
                "a.xsd",
                Encode(
                    "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a' type='string' "
                        + $"fixed='{text}{text}{text}'/></schema>"
                )
            );

            DomResult result = Read(
                Encode($"<!DOCTYPE a SYSTEM 'a.dtd'><a>{text}&in;&out;</a>"),
                new()
                {
                    FetchPath = [folder.Root],
                    Validation = ValidationMode.Schema,
                    SchemaLocations = [schema],
                    Strict = true,
                }
            );

            Assert.AreEqual(text + text + text, result.Root.Text);
            Assert.IsEmpty(result.Warnings);
        }
    }

    [TestMethod]
    public void ReadsEveryCodePageByItsName()
    {
        foreach (EncodingInfo page in CodePagesEncodingProvider.Instance.GetEncodings())
        {
            byte[] bytes = page.GetEncoding().GetBytes($"<?xml version='1.0' encoding='{page.Name}'?><a>A1</a>");

            // Katakana EBCDIC moves the small letters, so that its declaration cannot be recognised.
            Assert.AreEqual(
                "A1",
                XmlScanner
                    .StreamDom(new MemoryStream(bytes), new() { Encoding = page.CodePage == 20290 ? page.Name : null })
                    .Root.Text,
                page.Name
            );
        }

        Assert.ThrowsExactly<ArgumentException>(
            () => Encoding.GetEncoding("shift_jis"),
            "No provider may be registered for the process."
        );
    }

    [TestMethod]
    public void TheOptionAppliesOnlyWhenNothingElseNamesAnEncoding()
    {
        var options = new ScannerOptions { Encoding = "windows-1251" };

        Assert.AreEqual("й", Read(Encoding.Latin1.GetBytes("<a>é</a>"), options).Root.Text);
        Assert.AreEqual(
            "é",
            Read(Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='latin1'?><a>é</a>"), options).Root.Text
        );
        Assert.AreEqual("é", Read("\uFEFF<a>é</a>", options).Root.Text);
        Assert.AreEqual(
            "é",
            XmlScanner.StringDom("<?xml version='1.0' encoding='koi8-r'?><a>é</a>", options).Root.Text
        );
    }

    [TestMethod]
    [DataRow("utf-8", 0xE9)]
    [DataRow("us-ascii", 0xE9)]
    [DataRow("shift_jis", 0x81)]
    [DataRow("big5", 0xB0)]
    [DataRow("gb18030", 0x81)]
    public void AWrongByteIsAnErrorAtItsPlace(string label, int wrong)
    {
        foreach (
            string body in (string[])
                [
                    "<a>\n ab# </a>",
                    "<a\n b='# '/>",
                    "<a><!--\n# --></a>",
                    "<a><![CDATA[# ]]></a>",
                    "<!DOCTYPE a [\n<!ENTITY e '# '>]><a/>",
                    "<a/>\n# ",
                    $"<a>{Times("x", 200_000)}# </a>",
                ]
        )
        {
            string xml = $"<?xml version='1.0' encoding='{label}'?>{body}";

            XmlScanException error = Refused(
                Encoding.Latin1.GetBytes(xml.Replace('#', (char)wrong)),
                XmlErrorCode.BadEncoding
            );

            Assert.AreEqual(PlaceOf(xml, "#"), (error.Line, error.Column));
            Assert.Contains($"0x{wrong:X2} is not valid here in {label}", error.Message);
            Assert.Contains("--force-encoding", error.Message);
        }
    }

    [TestMethod]
    public void HalfASurrogatePairIsAnError()
    {
        Assert.AreEqual(
            4,
            Refused(
                [.. Encoding.Unicode.GetBytes("<a>"), 0x00, 0xD8, .. Encoding.Unicode.GetBytes("</a>")],
                XmlErrorCode.BadEncoding
            ).Column
        );
        Assert.AreEqual(4, Fails(XmlErrorCode.BadEncoding, () => XmlScanner.StringDom("<a>\uD800</a>")).Column);
    }

    [TestMethod]
    public void AWrongByteInADtdNamesTheDtd()
    {
        using var folder = new TempFolder();
        string dtd = folder.Write("a.dtd", Encoding.Latin1.GetBytes("\n<!ENTITY e 'é'>"));

        XmlScanException error = Refused(
            "<!DOCTYPE a SYSTEM 'a.dtd'><a/>",
            XmlErrorCode.BadEncoding,
            new() { FetchPath = [folder.Root] }
        );

        Assert.AreEqual((dtd, 2, 13), (error.SourceName, error.Line, error.Column));
    }

    [TestMethod]
    public void NamesAnUnknownEncoding() =>
        Assert.Contains(
            "'klingon'",
            Refused("<?xml version='1.0' encoding='klingon'?><a/>", XmlErrorCode.BadEncoding).Message
        );
}
