namespace XmlEvents.Tests;

/// <summary>What records prints.</summary>
[TestClass]
public sealed class RecordsCommandTests
{
    private const string Shelf = """
        <shelf xmlns:d="urn:d" room="A">
          <book id="1"><d:title>Say "é", twice</d:title><tag k="x">a</tag><tag>b</tag></book>
          <book id="2">loose<tag>c</tag><new/></book>
        </shelf>
        """;

    [TestMethod]
    [DataRow(
        "",
        """
            {"@id":"1","d:title":"Say \"é\", twice","tag":[{"@k":"x","#text":"a"},"b"]}
            {"@id":"2","tag":"c","new":null,"#text":"loose"}
            """
    )]
    [DataRow(
        "--array tag --array new",
        """
            {"@id":"1","d:title":"Say \"é\", twice","tag":[{"@k":"x","#text":"a"},"b"]}
            {"@id":"2","tag":["c"],"new":[null],"#text":"loose"}
            """
    )]
    [DataRow(
        "--field room=../@room --field x=tag[@k='x'] --field keys=//@k --field tags=tag --array tags",
        """
            {"room":"A","x":"a","keys":"x","tags":["a","b"]}
            {"room":"A","x":null,"keys":null,"tags":["c"]}
            """
    )]
    [DataRow(
        "--format xml --limit 1",
        """<book id="1" xmlns:d="urn:d"><d:title>Say "é", twice</d:title><tag k="x">a</tag><tag>b</tag></book>"""
    )]
    [DataRow(
        "--format csv --field id=@id --field title=title --field tags=tag",
        "id,title,tags\r\n1,\"Say \"\"é\"\", twice\",a|b\r\n2,,c\r"
    )]
    [DataRow("--format csv --field new=new", "new\r\n\"\"\r\n\"\"\r")]
    [DataRow("--format count --skim --threads 2", "2")]
    public void EachFormatPrintsTheRecords(string flags, string expected) =>
        Assert.AreEqual(new(0, expected + "\n", ""), Records(Shelf, "--select book --quiet " + flags));

    [TestMethod]
    public void ALimitStopsBeforeALaterFault() =>
        Assert.AreEqual(new(0, "\"1\"\n\"2\"\n", ""), Records("<a>1</a><a>2</a><a>&", "--select a --many --limit 2"));

    [TestMethod]
    public void TheRecordsBeforeAFaultArePrinted() =>
        Assert.AreEqual(
            new(
                1,
                "\"1\"\n",
                "<stdin>:1:20: error Malformed: The end tag </c> does not match <b>, "
                    + "which starts at line 1, column 12. (in /a/b)\n"
            ),
            Records("<a><b>1</b><b>two</c></a>", "--select b")
        );

    [TestMethod]
    [DataRow("", "'=1+1 '+A1 '-2+3 '@SUM(A1) '＝1 -5 +1.5e3 a=b")]
    [DataRow("--no-formula-guard", "=1+1 +A1 -2+3 @SUM(A1) ＝1 -5 +1.5e3 a=b")]
    public void AFormulaInACellStaysText(string flag, string cells)
    {
        string xml = string.Concat(
            "=1+1 +A1 -2+3 @SUM(A1) ＝1 -5 +1.5e3 a=b".Split(' ').Select(cell => $"<c>{cell}</c>")
        );

        Assert.AreEqual(
            new(0, $"c {cells} ".Replace(" ", "\r\n"), ""),
            Records(xml, "--select c --many --format csv --field c=. --quiet " + flag)
        );
    }

    [TestMethod]
    [DataRow(
        "--select magazine",
        0,
        "warning NoMatch: The selector 'magazine' matched nothing. The paths are: /shelf, /shelf/book"
    )]
    [DataRow("--select book --max-record-size 20", 1, "--max-record-size")]
    [DataRow("--select book[1]", 2, "error BadSelector")]
    [DataRow("--select book --format csv --stable", 2, "--stable goes with")]
    [DataRow("--select book --field n=tag/", 2, "at its end: expected a name")]
    [DataRow("--select book --field n=count(tag)", 2, "cannot be understood from '(tag)' on")]
    [DataRow("--select book --checkpoint state.json", 2, "--checkpoint needs --output")]
    public void AProblemIsOneLineAndAnExitCode(string flags, int exitCode, string problem)
    {
        ToolRun run = Records(Shelf, flags);

        Assert.AreEqual((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(problem, run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Single());
    }

    [TestMethod]
    public void ThePartsOfAPlanJoinToTheWhole()
    {
        using var folder = new TempFolder();
        folder.Write("feed.xml", Feed.Of(300));
        folder.Write("plan.jsonl", Tool.Run(folder, "split feed.xml --select item --parts 2".Split(' ')).Output);
        ToolRun Part(int part) =>
            Tool.Run(
                folder,
                $"records feed.xml --select item --format csv --field n=. --plan plan.jsonl --part {part}".Split(' ')
            );
        ToolRun first = Part(0);
        ToolRun second = Part(1);
        ToolRun missing = Part(2);

        Assert.AreEqual($"n\r\n{string.Join("\r\n", Feed.Numbers(1, 300))}\r\n", first.Output + second.Output);
        Assert.IsInRange(130, 170, second.Output.Count('\n'));
        Assert.AreEqual((0, 0, 2), (first.ExitCode, second.ExitCode, missing.ExitCode));
        Assert.Contains("has no part 2", missing.Error);
    }

    private static ToolRun Records(string xml, string flags) =>
        Tool.Pipe(xml, $"records - {flags}".Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
