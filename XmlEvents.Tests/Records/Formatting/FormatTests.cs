using System.Text;
using XmlEvents.Records.Rewriting.Formatting;
using static XmlEvents.Tests.Formatted;

namespace XmlEvents.Tests;

[TestClass]
public sealed class FormatTests
{
    private static readonly RecordOptions[] Readings = [Whole, new() { Threads = 2, BatchSize = 1 }];

    [TestMethod]
    [DataRow("<a> </a>")]
    [DataRow("<a>\n</a>")]
    [DataRow("<a></a>")]
    [DataRow("<a  k = '>' ><!--c--></a >")]
    [DataRow("<a>\n<!--c--> <?p?>\n</a>")]
    [DataRow("<a><b><c/>\n<c/></b>x</a>")]
    [DataRow("<a>x<b><c/>\n<c/></b></a>")]
    [DataRow("<a><b/>&#32;<b/></a>")]
    [DataRow("<a><b/>\u00A0<b/></a>")]
    [DataRow("<a>\n<b/><![CDATA[]]></a>")]
    [DataRow("<a><b>x</b> <i>y</i></a>")]
    [DataRow("<a>\n<b>x</b> <!--c--><i>y</i>\n</a>")]
    [DataRow("<a xml:space='preserve'><b xml:space='default'><c/></b></a>")]
    [DataRow("<a k=\"'\"\nxml:space = \"&#112;reserve\"><b/></a>")]
    public void KeepsAnElementWhoseWhitespaceMayBeText(string element)
    {
        Check($"<r>\n  {element}\n</r>\n", $"<r>{element}</r>", Indent);
        Check($"<r>{element}</r>\n", $"<r>\n\t{element} </r>", Minify);
    }

    [TestMethod]
    [DataRow("<r> <a/> </r>", "<r>\n  <a/>\n</r>\n")]
    [DataRow("<r><a/> <!--c-->\n\n<?p?><a/></r>", "<r>\n  <a/>\n  <!--c-->\n  <?p?>\n  <a/>\n</r>\n")]
    [DataRow("<r k=\" xml:space='preserve'\"><a/></r>", "<r k=\" xml:space='preserve'\">\n  <a/>\n</r>\n")]
    [DataRow("<r xml:space='d&#101;fault'><a/></r>", "<r xml:space='d&#101;fault'>\n  <a/>\n</r>\n")]
    [DataRow("<?xml version='1.0'?><r/><!--c-->", "<?xml version='1.0'?>\n<r/>\n<!--c-->\n")]
    [DataRow("\n<!--c--> <r/>\n\n", "\n<!--c--> <r/>\n\n")]
    [DataRow("<r><a><b/></a>\r\n<a>\n</a></r>", "<r>\r\n  <a>\r\n    <b/>\r\n  </a>\r\n  <a>\n</a>\r\n</r>\r\n")]
    [DataRow("<r>\r<a/></r>", "<r>\r  <a/>\r</r>\r")]
    public void Indents(string xml, string wanted) => Check(wanted, xml, Indent);

    [TestMethod]
    [DataRow("<!ATTLIST a xml:space (default|preserve) 'preserve'>", "<a><b/></a>", "<a><b/></a>")]
    [DataRow(
        "<!ATTLIST a xml:space (default|preserve) 'preserve'>",
        "<a xml:space='default'><b/></a>",
        "<a xml:space='default'>\n    <b/>\n  </a>"
    )]
    [DataRow("<!ENTITY p 'preserve'>", "<a xml:space='&p;'><b/></a>", "<a xml:space='&p;'><b/></a>")]
    [DataRow("<!ENTITY d 'default'>", "<a xml:space='&d;'><b/></a>", "<a xml:space='&d;'>\n    <b/>\n  </a>")]
    [DataRow("<!ENTITY e '<b/>'>", "<a><b/>&e;</a>", "<a><b/>&e;</a>")]
    [DataRow("<!ELEMENT é (#PCDATA|b)*>", "<é><b/>\n<b/></é>", "<é><b/>\n<b/></é>")]
    [DataRow("<!ELEMENT a EMPTY>", "<a><b/></a>", "<a><b/></a>")]
    [DataRow("<!ELEMENT a (b*)>", "<a><b/> <b/></a>", "<a>\n    <b/>\n    <b/>\n  </a>")]
    [DataRow("<!ELEMENT a (b*)>", "<a><b/>x</a>", "<a><b/>x</a>")]
    public void HonoursTheDtd(string declaration, string element, string wanted)
    {
        string doctype = $"<!DOCTYPE r [{declaration}]>\n";

        Check($"{doctype}<r>\n  {wanted}\n</r>\n", $"{doctype}<r>{element}</r>", Indent);
    }

    [TestMethod]
    [DataRow("utf-16", true)]
    [DataRow("utf-16BE", true)]
    [DataRow("utf-8", true)]
    [DataRow("shift_jis", false)]
    [DataRow("iso-2022-jp", false)]
    public void KeepsTheEncoding(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string head = $"{(hasMark ? "\uFEFF" : "")}<?xml version='1.0' encoding='{name}'?>\r\n";

        CollectionAssert.AreEqual(
            encoding.GetBytes(head + "<r>\r\n  <語>本</語>\r\n</r>\r\n"),
            Bytes(encoding.GetBytes(head + "<r><語>本</語></r>"), Indent)
        );
    }

    [TestMethod]
    [DataRow("x")]
    [DataRow("<![CDATA[x]]>")]
    public void TextPastTheLookAheadIsAnErrorThatNamesEnough(string text)
    {
        string xml = $"<r>\n<a/>\n<a/>\n  {text}</r>\n";

        var error = Assert.ThrowsExactly<XmlScanException>(() => Text(xml, Indent with { LookAhead = 7 }));

        Assert.AreEqual((XmlErrorCode.LimitExceeded, 4L, 3L), (error.Code, error.Problem.Line, error.Problem.Column));
        Assert.Contains("--look-ahead to 8 ", error.Message);
        Check(xml, xml, Indent with { LookAhead = 8 });
    }

    [TestMethod]
    public void ASpacePastTheLookAheadNamesTheFlagThatIgnoresIt()
    {
        const string Xml = "<r><a/><a/> <a/></r>";
        FormatOptions layout = Minify with { LookAhead = 5 };

        Assert.Contains("--ignore-spaces", Assert.ThrowsExactly<XmlScanException>(() => Text(Xml, layout)).Message);
        Check("<r><a/><a/><a/></r>\n", Xml, layout with { IgnoreSpaces = true });
    }

    [TestMethod]
    [DataRow("<r>x</r>", null)]
    [DataRow("<r><p>x<b/></p></r>", null)]
    [DataRow("<r>\n x<a/></r>", "holds text, at line 2, column 2")]
    [DataRow("<r><a/> <a/></r>", "--ignore-spaces")]
    [DataRow("<r xml:space='preserve'><a/></r>", "xml:space")]
    [DataRow("<r><!-- a comment that is longer --><a/></r>", "--look-ahead")]
    public void SaysWhyARootWithChildrenIsKept(string xml, string why)
    {
        foreach (RecordOptions reading in Readings)
        {
            List<string> said = [];

            Text(xml, Indent with { Warn = said.Add, LookAhead = 20 }, reading);

            Assert.HasCount(why is null ? 0 : 1, said);
            said.ForEach(warning => Assert.Contains(why, warning));
        }
    }

    [TestMethod]
    [DataRow(65, 0)]
    [DataRow(66, 1)]
    [DataRow(100, 1)]
    public void IndentationEndsAtSixtyFourLevels(int depth, int warnings)
    {
        string xml = string.Concat([.. Enumerable.Repeat("<a>", depth), .. Enumerable.Repeat("</a>", depth)]);
        List<string> said = [];

        string indented = Text(xml, Indent with { Warn = said.Add });

        Assert.AreEqual(128, indented.Split('\n').Max(line => line.Length - line.TrimStart().Length));
        Assert.HasCount(warnings, said);
        Check(indented, indented, Indent);
    }

    [TestMethod]
    [DataRow("<r>", "<a><b>x</b></a>")]
    [DataRow("<r><a/>", "               ")]
    [DataRow("<r>", "               ")]
    [DataRow("<r>", "<!-- comment -->")]
    [DataRow("<r><a><b/>", "<b>some text</b>")]
    public void HoldsNoMoreThanTheLookAhead(string start, string repeated)
    {
        byte[] cut = Encoding.UTF8.GetBytes("<!---->\n" + start + string.Concat(Enumerable.Repeat(repeated, 1000)));
        using var output = new MemoryStream();

        Assert.ThrowsExactly<XmlScanException>(() =>
            Write(cut, output, Minify with { LookAhead = 100 }, Whole with { BatchSize = 64 })
        );

        // All but the end has been written, or has been dropped as layout.
        int wanted = start.EndsWith("/>", StringComparison.Ordinal) && repeated[0] == ' ' ? 15 : cut.Length - 300;
        Assert.IsGreaterThanOrEqualTo(wanted, output.Length);
    }

    private static void Check(string wanted, string xml, FormatOptions layout)
    {
        foreach (RecordOptions reading in Readings)
        {
            Assert.AreEqual(wanted, Text(xml, layout, reading));
        }
    }
}
