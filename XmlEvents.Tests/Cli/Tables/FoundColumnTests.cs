namespace XmlEvents.Tests;

/// <summary>CSV without fields.</summary>
[TestClass]
public sealed class FoundColumnTests
{
    [TestMethod]
    [DataRow(
        "<i id='1'><w><n>A, \"a\"</n></w><t>a</t><s>5</s></i><i id='2' r='y'><t>b</t><t>c</t><s c='E'>é</s></i>",
        "",
        "@id,@r,w/n,t,s,s/@c\n1,,\"A, \"\"a\"\"\",a,5,\n2,y,,b|c,é,E\n"
    )]
    [DataRow(
        "<i><l><n>nut</n></l><l><n>bolt</n><q>2</q></l><l><q>3</q></l></i><i><l><n>pin</n></l><l/></i>",
        "",
        "l/n,l/q\nnut|bolt|,|2|3\npin|,\n"
    )]
    [DataRow("<i>a</i><i/>", "", "#text\na\n\"\"\n")]
    [DataRow("<i k='1'>a</i>", "--source-field =s", "@k,#text,'=s\n1,a,<stdin>\n")]
    [DataRow("<i><v xsi:nil='true'/></i><i><v>1</v></i>", "", "v\n\"\"\n1\n")]
    [DataRow("<i><a:t xmlns:a='u'>1</a:t></i><i><b:t xmlns:b='u'>2</b:t><t>3</t></i>", "", "a:t,t\n1,\n2,3\n")]
    [DataRow("<i><t>1</t><t xmlns='u'>2</t><p:t>3</p:t></i>", "", "{}t,{u}t,p:t\n1,2,3\n")]
    [DataRow("<i xml:space='preserve'><t> a </t></i>", "", "@xml:space,t\npreserve, a \n")]
    [DataRow("<i>\n <t> a </t>\n</i>", "--no-trim", "t\n a \n")]
    [DataRow("<i><a>1</a></i><i><b>2</b></i>", "--limit 1", "a\n1\n")]
    [DataRow("<i><a>1</a></i><i><b>2</b></i>", "--where b", "b\n2\n")]
    [DataRow("", "--quiet", "")]
    public void TheColumnsAreFound(string records, string flags, string expected) =>
        Assert.AreEqual(new(0, expected.ReplaceLineEndings("\r\n"), ""), Csv(records, flags));

    [TestMethod]
    [DataRow("<i>a<b>c</b>d</i>", "b,#text\nc,ad\n", "--format nodes")]
    [DataRow("<i><a>1</a><b>2</b><a>3</a></i>", "a,b\n1|3,2\n", "order")]
    [DataRow("<i><a> 1</a></i>", "a\n1\n", "--no-trim")]
    [DataRow("<i><a>=1</a></i>", "a\n'=1\n", "--no-formula-guard")]
    [DataRow("<i><a>1|2</a><a>3</a></i>", "a\n1|2|3\n", "'|'")]
    [DataRow("<i><g><a>1</a><a>2</a></g><g><a>3</a></g></i>", "g/a\n1|2|3\n", "--format parquet")]
    [DataRow("<i k='1'><sold/></i><i k='2'/>", "@k,sold\n1,\n2,\n", "missing")]
    [DataRow("<i><sold/></i><i><sold to='a'/></i>", "sold/@to\n\"\"\na\n", "as if it were missing")]
    public void EachLossIsSaidOnce(string records, string expected, string remedy)
    {
        ToolRun run = Csv(records + records, "");

        Assert.StartsWith(expected.ReplaceLineEndings("\r\n"), run.Output);
        Assert.MatchesRegex(@"\A<stdin>:1:\d+: warning Lossy: [^\n]*\n\z", run.Error);
        Assert.Contains(remedy, run.Error);
    }

    [TestMethod]
    public void ALongInputGivesTheSameOnAnyNumberOfThreads()
    {
        // Each new column shows in a batch of its own, and the last in the last record.
        string records = Tabled.Repeat(40_000, n => $"<i><c{(39_999 - n) / 1000}>{n}</c{(39_999 - n) / 1000}></i>");
        records += "<i><late>=x</late></i>";
        ToolRun one = Csv(records, "--threads 1");
        string[] lines = one.Output.Split("\r\n");

        Assert.AreEqual(one, Csv(records, "--threads 5"));
        Assert.AreEqual(Tabled.Repeat(40, n => $"c{39 - n},") + "late", lines[0]);
        Assert.AreEqual(",1000" + new string(',', 39), lines[1001]);
        Assert.AreEqual(new string(',', 40) + "'=x", lines[40_001]);
    }

    [TestMethod]
    public void EachRecordKeepsItsSource()
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", "<r><i>1</i><i>2</i></r>");
        folder.Write("b.xml", "<r>\n<i>=3</i></r>");
        ToolRun run = Tool.Run(folder, "records a.xml b.xml --select i --format csv --source-field s".Split(' '));

        Assert.AreEqual("#text,s\r\n1,a.xml\r\n2,a.xml\r\n'=3,b.xml\r\n", run.Output);
        Assert.StartsWith("b.xml:2:1: warning Lossy", run.Error);
    }

    [TestMethod]
    [DataRow("<i><a/><b/></i><i><c/></i>", "--max-paths 2", 1, "LimitExceeded.*more than 2 distinct.*--max-paths")]
    [DataRow("<i><a/><b/><c/><d/></i>", "--max-paths 2", 1, "LimitExceeded.*more than 2 distinct")]
    [DataRow("<i><a><b>1</b></a></i>", "--source-field a/b", 2, "has a .a/b. of its own")]
    [DataRow("<i>1</i><i>", "", 1, "Malformed")]
    public void ATableThatCannotBeMadeIsNotBegun(string records, string flags, int exitCode, string error)
    {
        ToolRun run = Csv(records, flags);

        Assert.AreEqual((exitCode, ""), (run.ExitCode, run.Output));
        Assert.MatchesRegex(error, run.Error);
    }

    [TestMethod]
    public void ARecordMayNestOnlySoDeep()
    {
        static string Nest(int depth) =>
            $"<i>{Tabled.Repeat(depth, _ => "<a>")}1{Tabled.Repeat(depth, _ => "</a>")}</i>";

        Assert.EndsWith("a/a\r\n1\r\n", Csv(Nest(256), "").Output);
        Assert.MatchesRegex("LimitExceeded.*256 levels.*--field", Csv(Nest(257), "").Error);
    }

    private static ToolRun Csv(string records, string flags) => Tabled.Run(records, $"--format csv {flags}".TrimEnd());
}
