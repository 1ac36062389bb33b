using System.Text;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ScriptWordsTests
{
    private const string Head = "<?xml version='1.0'?>";
    private const string Php = "<br />\n<b>Warning</b>:  It's full in <b>/a.php</b> on line <b>3</b><br />\n";

    private static readonly ScannerOptions Repair = new() { Repair = true };

    [TestMethod]
    [DataRow(Php)]
    [DataRow("\r\nPHP Notice:  a < b && c in /é.php\r\n")]
    [DataRow("debug")]
    [DataRow("<br>\n<b>Warning</b>: f() [<a href='f'>f</a>]: no<br>\n")]
    [DataRow("<b>Fatal error</b>: no\n")]
    [DataRow("<br />\n<font size='1'><table dir='ltr'><tr><th>( ! ) Notice<br>x</th></tr></table></font>\n")]
    public void DropsWordsAroundTheRoot(string words)
    {
        foreach (string shape in (string[])["#@", $"#{Head}@", $"{Head}#@", "@#", $"#{Head}#<!--c-->#@#<!--c-->#"])
        {
            string xml = shape.Replace("@", "<i>x<i/><b>y</b>: z</i>", StringComparison.Ordinal);
            xml = xml.Replace("#", words, StringComparison.Ordinal);

            DomResult result = Read(xml, Repair);

            XmlProblem warning = result.Warnings.Single();
            Assert.AreEqual("xy: z", result.Root.Text, xml);
            Assert.AreEqual(PlaceOf(xml, "<i>x"), (result.Root.Line, result.Root.Column), xml);
            Assert.AreEqual(XmlErrorCode.Repaired, warning.Code);
            Assert.AreEqual(PlaceOf(xml, words.Trim()), (warning.Line, warning.Column), xml);
            Assert.StartsWith($"{shape.Count(c => c == '#')} passage", warning.Message);
            Assert.Contains($"starts with '{words.Trim()[..4]}", warning.Message);
            Assert.AreEqual("y", Records(xml, "b").Single());
            Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.StringDom(xml));
        }
    }

    [TestMethod]
    [DataRow($"{Php}<r/>")]
    [DataRow($"<r/>{Php}")]
    [DataRow("Notice: x\n<r/>")]
    [DataRow("<r/>\n&nbsp;")]
    public void TheErrorNamesTheOption(string xml) => Assert.Contains("--repair", Scan.Error(xml).Message);

    [TestMethod]
    public void DropsABlockBeforeTheDeclarationAndAfterTheRoot() =>
        Assert.AreEqual("x", Read($"<div><p>Error</p></div>{Head}<r>x</r><pre>1</pre>", Repair).Root.Text);

    [TestMethod]
    [DataRow("<br/>")]
    [DataRow("<br/>\n<!-- c -->")]
    [DataRow("<br>x</br>")]
    [DataRow("<br><b>x</b></br>")]
    [DataRow("<b>x</b>\n")]
    [DataRow("<p/><?p <?xml ?>")]
    [DataRow("<div><p>x</p></div><!-- <?xml -->")]
    public void KeepsARootThatHasANameOfHtml(string xml)
    {
        DomResult result = Read(xml, Repair);

        Assert.AreEqual(Scan.Root(xml), result.Root);
        Assert.IsEmpty(result.Warnings);
    }

    [TestMethod]
    [DataRow("<r/>\r" + Php + "é <r/>", "<r/>", XmlErrorCode.Malformed)]
    [DataRow("<r/><i>2</i>", "<i>", XmlErrorCode.Malformed)]
    [DataRow("<r/><div><price>2</price></div>", "<div>", XmlErrorCode.Malformed)]
    [DataRow("cut</i><i>2</i></r>", null, XmlErrorCode.Malformed)]
    [DataRow(Php, null, XmlErrorCode.NotXml)]
    [DataRow("{\"xml\": \"<r/>\"}", null, XmlErrorCode.NotXml)]
    public void DropsNoData(string xml, string fault, XmlErrorCode code)
    {
        XmlScanException error = Refused(xml, code, Repair);

        if (fault is not null)
        {
            Assert.AreEqual(
                PlaceIn(xml, xml.LastIndexOf(fault, StringComparison.Ordinal) + 1),
                (error.Line, error.Column)
            );
        }
    }

    [TestMethod]
    [DataRow($"{Php}{Head}<i>1</i>{Php}{Head}<i>2</i>{Php}<i>3</i>{Php}")]
    [DataRow("<b>1</b>note<b>2</b><br/><b>3</b>")]
    [DataRow("log: <a>1</a> ok\nlog: <p>2</p> ok\n<b>3</b>")]
    public void KeepsEveryRootOfJoinedDocuments(string xml) =>
        Assert.AreEqual("1 | 2 | 3", Scan.Joined(Records(xml, "/*", many: true)));

    [TestMethod]
    public void FindsTheEncodingBehindTheWords()
    {
        byte[] bytes = Encoding.Latin1.GetBytes($"{Php}é\n<?xml version='1.0' encoding='latin1'?><a>é</a>");

        Assert.AreEqual("é", Read(bytes, Repair).Root.Text);
        Assert.AreEqual("é", Read($"{Php}\uFEFF{Head}<a>é</a>", Repair).Root.Text);
        Assert.AreEqual("é", Read(Encoding.Unicode.GetBytes($"{Php}{Head}<a>é</a>{Php}"), Repair).Root.Text);
    }

    [TestMethod]
    public void DropsMoreWordsThanAnyLimitWouldHold()
    {
        string words = Times(Php, 10_000);
        ScannerOptions options = Repair with { Limits = new() { MaxValueSize = 1000 } };

        DomResult result = XmlScanner.StringDom($"{words}{Head}{words}<a/>{words}", options);

        Assert.AreEqual(40_001, result.Root.Line);
    }

    [TestMethod]
    public void PartsSkipPastDroppedWordsIntoNestedRoots()
    {
        using var folder = new TempFolder();
        string records = Numbered(30_000, number => $"<i>{number}</i>\n");
        XmlSource source = XmlSource.FromFile(
            folder.Write("a.xml", $"{Php}{Head}{Php}<r><r>{records}</r>text<i>last</i></r>{Php}")
        );
        var options = new RecordOptions { Scanner = Repair };

        IEnumerable<RecordNode> ofParts = XmlRecords
            .Split(source, "i", 3, options)
            .SelectMany(part => XmlRecords.Read(source, "i", options with { Part = part }));

        CollectionAssert.AreEqual(
            XmlRecords.Read(source, "i", options).Select(record => (record.Text, record.Line)).ToList(),
            ofParts.Select(record => (record.Text, record.Line)).ToList()
        );
    }

    [TestMethod]
    public void ACopyIsWellFormed()
    {
        ToolRun run = Tool.Pipe($"{Php}{Head}<r><i>1</i></r>{Php}", "filter", "-", "--select", "i", "--repair");

        Assert.AreEqual((0, $"{Head}<r><i>1</i></r>"), (run.ExitCode, run.Output));
        Assert.Contains("Repaired: 2 passages", run.Error);
    }

    private static IEnumerable<string> Records(string xml, string selector, bool many = false) =>
        XmlRecords
            .Read(XmlSource.FromString(xml), selector, new() { Scanner = Repair, Many = many })
            .Select(record => record.Text);
}
