namespace XmlEvents.Tests;

/// <summary>What an export says when it loses something, or finds nothing.</summary>
[TestClass]
public sealed class RecordsWarningTests
{
    private const string Lines =
        "<i><l><n>nut</n><q>1</q></l><l><n>bolt</n></l><l><n>pin</n><q>3</q></l><m>x</m><m>y</m></i>";

    private const string Nil =
        "<i xmlns:x='http://www.w3.org/2001/XMLSchema-instance'><v x:nil='1'>5</v><v x:nil='1'>6</v></i>";
    private const string Nested = "<i k='1'><i k='2'/></i><i k='2'><i k='3'/></i>";
    private const string InsideARecord = "1:10: warning Lossy|inside a record|(in /i/i)";
    private const string Kept = "<r><h><t>T</t></h><i k='1'><p>1</p><q/></i><i k='2'><p>2</p><q/></i></r>";
    private const string OtherRecords = "1:19: warning NoMatch|looks for other records";

    [TestMethod]
    [DataRow("<i/><p:i xmlns:p='urn:p'/>", "", "1:5: warning Lossy: Records are named both <i> and <p:i>")]
    [DataRow("<i><a> 1</a></i>", "", "1:4: warning Lossy: The whitespace|--no-trim")]
    [DataRow("<i><a>1</a><b>2</b></i>", "--field v=.", "Lossy: The field 'v' runs the text|string(PATH)")]
    [DataRow("<i><t/></i><i><t xmlns='urn:t'/></i>", "--field t=t", "1:15: warning Lossy|{}t and {urn:t}t")]
    [DataRow("<i><t/><t xmlns='urn:t'/></i>", "--xpath t=t", "t[namespace-uri()='']")]
    [DataRow(Lines, "--field n=l/n --field q=//q", "1:29: warning Lossy: The values of 'n' and 'q'|--select l")]
    [DataRow("<i>=1</i><i>=2</i>", "--format csv --field v=.", "The cell '=1'|--no-formula-guard")]
    [DataRow("<i><v>a|b</v></i><i><v/><v/></i>", "--format csv --field v=v", "1:18: warning Lossy|jsonl")]
    [DataRow("<i/>", "--xpath v=1div(0)", "infinite")]
    [DataRow("<i>9007199254740993</i>", "--xpath v=number()", "digits")]
    [DataRow("<i>𠀋</i>", "--xpath v=substring(.,1,1)", "cuts a character in two")]
    [DataRow("<i/><i/>", "--field v=totl", "NoMatch: The path 'totl' of --field v")]
    [DataRow("<i/>", "--xpath v=a[2] --limit 2", "NoMatch: The path 'a[2]' of --xpath v")]
    [DataRow("<i><a/></i>", "--array a --array b", "NoMatch: --array 'b'")]
    [DataRow("<i><a/></i>", "--field v=a --array a", "NoMatch: --array 'a' names no field")]
    [DataRow("<i><c/></i>", "--field v=a|b", "NoMatch|of --field v")]
    [DataRow("<i><a/></i>", "--array a/b", "NoMatch: --array 'a/b'")]
    [DataRow(Nil, "--field v=v", "1:56: warning Lossy: The field 'v' leaves out the text '5'|string(PATH)")]
    [DataRow(Nil, "--xpath v=v --format csv", "1:56: warning Lossy: The field 'v' leaves out the text '5'")]
    [DataRow(Nil, "--field v=v --stable", "1:56: warning Lossy: The field 'v' leaves out the text '5'")]
    [DataRow(Nested, "--field k=@k", InsideARecord)]
    [DataRow(Nested, "--format csv", InsideARecord)]
    [DataRow(Nested, "--format count", InsideARecord)]
    [DataRow(Nested, "--format count --limit 5", InsideARecord)]
    [DataRow(Nested, "--where @k=2", InsideARecord)]
    [DataRow(Nested, "--where @k=2 --field k=@k", InsideARecord)]
    [DataRow(Kept, "--keep h --xpath v=count(preceding-sibling::i)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=count(following-sibling::*)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=count(../i)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=count(/r/*)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=sum(//p)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=sum(..//@k)", OtherRecords)]
    [DataRow(Kept, "--keep h --xpath v=string(..)", OtherRecords)]
    [DataRow(Kept, "--keep h --where not(p[.=preceding::p])", OtherRecords)]
    [DataRow(Kept, "--keep h --where ../h[following-sibling::i]", OtherRecords)]
    [DataRow("<i/>", "--where a", "NoMatch: --where 'a' is true for no record")]
    [DataRow("<r><t/><i/><i/></r>", "--xpath v=string(../t)", "1:8: warning NoMatch|--keep '/r/t'")]
    [DataRow("<r><t/><u/><i/></r>", "--keep t --where ../t|../u", "--keep '/r/u'")]
    [DataRow("<r><i/><i/></r>", "--xpath v=count(preceding-sibling::*)", "warning NoMatch|--keep")]
    public void ALossIsSaidOnceWithItsRemedy(string xml, string flags, string parts)
    {
        ToolRun run = Records(xml, flags);
        string line = run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Single();

        Assert.AreEqual(0, run.ExitCode);
        Array.ForEach(parts.Split('|'), part => Assert.Contains(part, line));
    }

    [TestMethod]
    [DataRow(Lines, "--field n=l/n --field m=m --field any=//m --xpath first=l[1]/q[2]|m")]
    [DataRow(
        "<i><v k='a'>1</v><v k='a'>2</v><v k='b'/></i>",
        "--field a=v[@k='a'] --field k=v[@k='a']/@k --field b=v[@k='b']"
    )]
    [DataRow("<i><t/><t xmlns='urn:t'/></i>", "--field t={}t")]
    [DataRow("<i><t/><t xmlns='urn:t'/></i>", "--field all=*")]
    [DataRow("<i><v>a|b</v></i>", "--format csv --field v=v")]
    [DataRow("<i/><i><a/></i>", "--field a=a --limit 1")]
    [DataRow("<i>a <b/><!--c--></i>", "--format nodes")]
    [DataRow("<i>a <b/></i>", "--array c --quiet")]
    [DataRow("<i><a/></i><i><b/></i>", "--field v=a|b")]
    [DataRow("<i xmlns:x='http://www.w3.org/2001/XMLSchema-instance' x:nil='1'> </i>", "--field v=.")]
    [DataRow(Nested, "--format xml")]
    [DataRow(Nested, "")]
    [DataRow(Kept, "--keep h --xpath a=../h/* --xpath b=/r/h//t --xpath c=//t --xpath d=preceding-sibling::h/t")]
    [DataRow(Kept, "--keep h --xpath a=concat(../h/t,.//p,p/following-sibling::*,*[1],2*@k,ancestor::r/h/t/text())")]
    public void ACleanExportSaysNothing(string xml, string flags)
    {
        ToolRun run = Records(xml, flags);

        Assert.AreEqual((0, ""), (run.ExitCode, run.Error));
    }

    [TestMethod]
    public void NilIsNullAndNodesKeepEverything()
    {
        const string Xml = "<r xmlns:x='http://www.w3.org/2001/XMLSchema-instance'><i> a<v x:nil='1'/><v/></i></r>";

        Assert.AreEqual("{\"f\":[null,\"\"],\"x\":null}\n", Records(Xml, "--field f=v --xpath x=v[1] --quiet").Output);
        Assert.AreEqual(
            """{"element":"i","namespace":null,"attributes":[],"children":[{"text":" a"},"""
                + """{"element":"v","namespace":null,"attributes":[["x:nil","1"]],"children":[]},"""
                + """{"element":"v","namespace":null,"attributes":[],"children":[]}]}"""
                + "\n",
            Records(Xml, "--format nodes").Output
        );
    }

    [TestMethod]
    public void TheFirstCaseIsNamedOnAnyNumberOfThreads()
    {
        string xml = string.Concat(Enumerable.Range(1, 20_000).Select(n => n < 9000 ? "<i>a</i>\n" : "<i>a<b/></i>\n"));
        string said = Records(xml, "--threads 1").Error;

        Assert.StartsWith("<stdin>:9000:1: warning Lossy", said);
        Assert.AreEqual(said, Records(xml, "--threads 8").Error);
    }

    [TestMethod]
    public void APartDoesNotMissWhatAnotherHas()
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", $"<r><i k='1'/>{string.Concat(Enumerable.Repeat("<i/>", 300))}</r>");
        folder.Write("plan", Tool.Run(folder, "split a.xml --select i --parts 2".Split(' ')).Output);
        string job = "records a.xml --select i --field k=@k --where @k --plan plan --part 1";

        Assert.AreEqual(new(0, "", ""), Tool.Run(folder, job.Split(' ')));
    }

    [TestMethod]
    public void AnOutputsNameIsComparedWithItsFormat()
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", "<i/>");
        string Said(string output) => Tool.Run(folder, $"records a.xml --select i --output {output}".Split(' ')).Error;

        Assert.Contains("--format csv", Said("a.CSV"));
        Assert.Contains("not compressed", Said("a.jsonl.gz"));
        Assert.AreEqual("", Said("a.json"));
    }

    private static ToolRun Records(string xml, string flags) =>
        Tool.Pipe(xml, $"records - --many --select i {flags}".Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
