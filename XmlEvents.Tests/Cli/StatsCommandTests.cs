using System.Text.Json;

namespace XmlEvents.Tests;

[TestClass]
public sealed class StatsCommandTests
{
    private const string Shelf = "<a x='1'><b><c/></b><d/><b y='2'/></a>";

    [TestMethod]
    public void AttributesStandBetweenTheTreeAndTheTotals() =>
        Assert.AreEqual(
            new(
                0,
                "1  a\n2  ├─ b\n1  │  └─ c\n1  └─ d\n\n1  /a/@x\n1  /a/b/@y\n\nElements: 5. Attributes: 2. Depth: 3.\n",
                ""
            ),
            Tool.Pipe(Shelf, "stats", "-")
        );

    [TestMethod]
    public void JsonHasThePathsOfElementsAndOfAttributes() =>
        Assert.AreEqual(
            new(
                0,
                """{"elements":5,"attributes":2,"maxDepth":3,"paths":{"/a":1,"/a/b":2,"/a/b/c":1,"/a/d":1},"""
                    + "\"attributePaths\":{\"/a/@x\":1,\"/a/b/@y\":1}}\n",
                ""
            ),
            Tool.Pipe(Shelf, "stats", "-", "--format", "json")
        );

    [TestMethod]
    public void SamplesAreFewShortAndSafeToPrint()
    {
        string start = new('x', 39);
        string xml =
            "<r k='a&#10;&#x9B;&#x202E;'> <v> 1 </v><v>1</v><v/><v>2<![CDATA[ 0]]></v><v>3</v><v>4</v>"
            + $"<long>{start}😀{new string('y', 40_000)}</long></r>";

        Assert.AreEqual(
            $"1  r\n6  ├─ v     '1', '2 0', '3'\n1  └─ long  '{start}…'\n\n"
                + "1  /r/@k  'a\\n\\u009B\\u202E'\n\nElements: 8. Attributes: 1. Depth: 2.\n",
            Tool.Pipe(xml, "stats", "-", "--samples").Output
        );
    }

    [TestMethod]
    public void SamplesAndAttributesAddUpInTheSourcesOrder()
    {
        using var folder = new TempFolder();
        folder.Write("1.xml", "<r><i n='a'/><i n='b'/></r>");
        folder.Write("2.xml", "<r><i n='b'>t</i><i n='c'/><i n='d'/></r>");

        Assert.EndsWith(
            """attributePaths":{"/r/i/@n":5},"samples":{"/r/i":["t"],"/r/i/@n":["a","b","c"]}}""" + "\n",
            Tool.Run(folder, "stats", "1.xml", "2.xml", "--samples", "--format", "json").Output
        );
    }

    [TestMethod]
    public void ManyReadsJoinedDocumentsEachWithItsOwnDtd()
    {
        const string Joined =
            "<?xml version='1.0'?><a>1</a>\n"
            + "\uFEFF<?xml version='1.0'?><!DOCTYPE b [<!ENTITY e 'two'>]><b k='v'>&e;</b><a/>";

        Assert.AreEqual(
            new(0, "2  a  '1'\n1  b  'two'\n\n1  /b/@k  'v'\n\nElements: 3. Attributes: 1. Depth: 1.\n", ""),
            Tool.Pipe(Joined, "stats", "-", "--many", "--samples")
        );
        Assert.AreEqual(1, Tool.Pipe("<a/>text<a/>", "stats", "-", "--many").ExitCode);
    }

    [TestMethod]
    public void ManyCountsRootsThatSpanBatches()
    {
        string root = $"<r>{string.Concat(Enumerable.Repeat($"<i n='1'>{new string('x', 200)}</i>", 50_000))}</r>";
        using JsonDocument stats = JsonDocument.Parse(
            Tool.Pipe(root + root, "stats", "-", "--many", "--format", "json").Output
        );

        Assert.AreEqual("""{"/r":2,"/r/i":100000}""", stats.RootElement.GetProperty("paths").GetRawText());
    }

    [TestMethod]
    public void TooManyPathsOfAttributesAreWarnedOfAndStillInTheTotal()
    {
        string attributes = string.Concat(Enumerable.Range(0, 20).Select(n => $" k{n}=''"));
        string xml = $"<r>{string.Concat(Enumerable.Range(0, 20).Select(n => $"<e{n}{attributes}/>"))}</r>";
        ToolRun run = Tool.Pipe(xml, "stats", "-", "--max-names", "100");

        Assert.AreEqual((0, 100), (run.ExitCode, run.Output.Count('@')));
        Assert.Contains("Attributes: 400.", run.Output);
        Assert.Contains("--max-names", run.Error);
    }
}
