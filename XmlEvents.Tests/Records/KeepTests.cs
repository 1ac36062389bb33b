using System.Data.Common;
using CsCheck;

namespace XmlEvents.Tests;

[TestClass]
public sealed class KeepTests
{
    private const string Wiki =
        "<wiki><head><name>W</name></head>"
        + "<page><title>A</title><rev>1</rev><rev>2</rev></page>"
        + "<page><title>B</title></page>"
        + "<page><rev>3</rev></page></wiki>";

    private static readonly Gen<string> Trees = Gen.Recursive<string>(
        (depth, child) =>
            Gen.Select(
                XmlGen.AnyOf("i", "t", "t", "g", "g", "g"),
                XmlGen.AnyOf("", " k='1'", " xmlns='urn:n'"),
                depth > 3 ? Gen.Int[0, 99].Select(n => $"{n}") : child.Array[0, 4].Select(string.Concat),
                (name, attribute, content) =>
                    content == "" ? $"<{name}{attribute}/>" : $"<{name}{attribute}>{content}</{name}>\n"
            )
    );

    [TestMethod]
    [DataRow("t")]
    [DataRow("*")]
    [DataRow("g|t[@k]")]
    [DataRow("{urn:n}t")]
    public void AncestorsHaveTheEarlierChildrenThatTheTreeHas(string keep)
    {
        bool IsKept(ElementNode element) =>
            !element.Descendants("i").Any()
            && (keep, element.Name) switch
            {
                (_, "i") => false,
                ("t", var name) => name == "t",
                ("g|t[@k]", var name) => name == "g" || element.Attribute("k") is not null,
                ("{urn:n}t", var name) => name == "t" && element.NamespaceUri == "urn:n",
                _ => true,
            };
        string Expected(ElementNode record) =>
            Describe(
                record
                    .Parents()
                    .Zip(record.Parents().Prepend(record), (parent, child) =>
                        parent.Children().Where(each => each.Position < child.Position && IsKept(each))
                    )
            );

        foreach (
            (string content, int batch) in Trees.Array[1, 4].Select(string.Concat).Select(Gen.Int[1, 60]).Seeded(60)
        )
        {
            string xml = $"<r>{content}</r>";
            string[] expected =
            [
                .. Scan.Root(xml)
                    .Descendants("i")
                    .Where(record => record.Parents().All(parent => parent.Name != "i"))
                    .Select(Expected),
            ];
            var options = new RecordOptions
            {
                Keep = keep,
                Threads = 3,
                BatchSize = batch,
            };
            IEnumerable<string> Read(RecordOptions how) =>
                Feed.Read(xml, "i", how).Select(record => Describe(record.Parents().Select(each => each.Children())));
            IEnumerable<string> InParts(RecordOptions planned) =>
                XmlRecords
                    .Split(RecordLog.Source(xml), "i", 3, planned)
                    .SelectMany(part => Read(options with { Part = RecordPart.Parse($"{part}") }));

            RecordLog.AssertSame(expected, Read(options), xml);
            RecordLog.AssertSame(expected, Read(options with { Skim = true }), xml);
            RecordLog.AssertSame(expected, InParts(options), xml);
            RecordLog.AssertSame(expected, InParts(options with { Keep = null }), xml);
            RecordLog.AssertSame(expected, InParts(options with { Keep = $"{keep}|g" }), xml);
            RecordLog.AssertSame(expected, InParts(options with { MaxKeptSize = 1 }), xml);
        }
    }

    [TestMethod]
    public void AKeptChildEndsWithItsParent() =>
        Feed.AssertAre(
            ["W A", "W A", "W "],
            Feed.Read(Wiki, "rev", Feed.Parallel with { Keep = "/wiki/head|title" })
                .Select(rev => $"{rev.Get<string>("../../head/name")} {string.Concat(rev.GetAll<string>("../title"))}")
        );

    [TestMethod]
    [DataRow(null, "../title", "'/wiki/page/title' to RecordOptions.Keep")]
    [DataRow("title", "../../head/name", "'/wiki/head' to RecordOptions.Keep")]
    [DataRow("/wiki/head/name", "../../head/name", "'/wiki/head' to RecordOptions.Keep")]
    [DataRow("/wiki/title", "../title", "which was not kept")]
    [DataRow("title", "..", "the text of <page>")]
    public void AskingForWhatWasNotKeptIsAnError(string keep, string path, string advice)
    {
        RecordNode record = Feed.Read(Wiki, "rev", new() { Keep = keep })[0];

        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => record.GetAll<string>(path).ToList());

        Assert.AreEqual((XmlErrorCode.NotKept, "/wiki/page/rev"), (error.Code, error.Path));
        Assert.Contains(advice, error.Message);
    }

    [TestMethod]
    public void AChildThatComesAfterARecordIsWarnedOfOnce()
    {
        List<XmlProblem> warnings = [];
        const string Xml = "<r><g><item/>\n<sum>1</sum></g><g><item/><sum>2</sum></g></r>";

        Feed.Read(Xml, options: new() { Keep = "sum", OnWarning = warnings.Add });

        Assert.AreEqual((XmlErrorCode.OutOfReach, 2L), (warnings.Single().Code, warnings[0].Line));
        Assert.IsTrue(warnings[0].IsWarning);
        Assert.StartsWith("<sum> comes after a record in <g>", warnings[0].Message);
    }

    [TestMethod]
    [DataRow("<!DOCTYPE r [<!ENTITY t '<t/>'>]><r><item/>&t;</r>", "<t> comes after a record in <r>")]
    [DataRow("<r><item/><t>too large to keep</t></r>", "<t> comes after a record in <r>")]
    [DataRow("<r><t><item/></t><item/></r>", "This <t> holds a record")]
    public void WhatARecordDoesNotGetIsWarnedOf(string xml, string warning)
    {
        List<XmlProblem> warnings = [];

        Feed.Read(
            xml,
            options: new()
            {
                Keep = "t",
                MaxKeptSize = 10,
                OnWarning = warnings.Add,
            }
        );

        Assert.StartsWith(warning, warnings.Single().Message);
    }

    [TestMethod]
    public void TheRecordsOfOneParentShareItsKeptChildren()
    {
        string xml = $"<r>{Inputs.Times("<t/><item/>", 2000)}</r>";

        long before = GC.GetAllocatedBytesForCurrentThread();
        RecordNode[] records = Feed.Read(xml, options: new() { Keep = "t", Threads = 1 });

        Assert.IsLessThan(12_000_000, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual((1, 2000), (records[0].Parent.Nodes.Count, records[^1].Parent.Nodes.Count));
    }

    [TestMethod]
    [DataRow("head", true)]
    [DataRow("title", false)]
    public void TheToolSaysWhenAnyAxisOfXPathMissesWhatIsNotKept(string keep, bool warns)
    {
        ToolRun run = Tool.Pipe(
            Wiki,
            "records",
            "-",
            "--select",
            "rev",
            "--keep",
            keep,
            "--where",
            "not(ancestor::page/title)"
        );

        Assert.AreEqual(
            warns,
            run.Error.Contains("'title' is neither in the record nor kept", StringComparison.Ordinal)
        );
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TooMuchToKeepEndsTheReadingAtTheFirstRecordThatCouldAsk(bool skipsBad)
    {
        List<BadRecord> skipped = [];
        string big = $"<t>{new string('x', 600)}</t>";
        string xml = $"<r><a>{big}{big}</a><b>{big}<item>1</item>{big}<item>2</item></b></r>";
        RecordOptions options = Feed.Parallel with
        {
            Keep = "t",
            MaxKeptSize = 1000,
            OnBadRecord = skipsBad ? skipped.Add : null,
        };

        (string[] before, XmlScanException error) = Feed.ReadToError(RecordLog.Source(xml), options);

        Feed.AssertAre(["1"], before);
        Assert.IsEmpty(skipped);
        Assert.AreEqual((XmlErrorCode.LimitExceeded, "/r/b"), (error.Code, error.Path));
        Assert.Contains("MaxKeptSize", error.Message);
    }

    [TestMethod]
    public void AMalformedKeptElementIsAnErrorEvenInSkimming()
    {
        RecordOptions options = Feed.Parallel with { Keep = "t", Skim = true };

        (_, XmlScanException error) = Feed.ReadToError(RecordLog.Source("<r>\n<t>&no;</t><item/></r>"), options);

        Assert.AreEqual((XmlErrorCode.Malformed, 2L), (error.Code, error.Line));
    }

    [TestMethod]
    public void WhatEntitiesSupplyIsKeptAndStored()
    {
        string xml =
            "<!DOCTYPE r [<!ENTITY t '<t>made</t>'><!ENTITY i '<item/>'>]><r>&t;<t>written</t>&i;"
            + string.Concat(Enumerable.Repeat("<item/>", 30))
            + "</r>";
        RecordOptions options = Feed.Parallel with { Keep = "t" };

        RecordNode[] whole = Feed.Read(xml, options: options);
        var checkpoint = RecordCheckpoint.Parse($"{whole[^2].Checkpoint}");
        RecordNode[] rest = Feed.Read(xml, options: options with { Resume = checkpoint });

        Feed.AssertAre(
            Enumerable.Repeat("made+written", 32),
            whole.Concat(rest).Select(item => string.Join('+', item.GetAll<string>("../t")))
        );
    }

    [TestMethod]
    public void ARecordInAKeptElementFromAnEntityIsNotLost()
    {
        const string Xml = "<!DOCTYPE r [<!ENTITY g '<g><item/></g>'>]><r>&g;</r>";

        (_, XmlScanException error) = Feed.ReadToError(RecordLog.Source(Xml), new() { Keep = "g" });

        Assert.AreEqual(XmlErrorCode.NotKept, error.Code);
    }

    [TestMethod]
    public void APlanWithoutTheKeptElementsSaysThatItIsReadFromTheStart()
    {
        string xml = Feed.Of(500).Replace("<feed>", "<feed><t>T</t>", StringComparison.Ordinal);
        RecordPart part = XmlRecords.Split(RecordLog.Source(xml), "item", 2)[1];
        List<XmlProblem> warnings = [];
        RecordOptions options = Feed.Parallel with { Keep = "t", Part = part, OnWarning = warnings.Add };

        RecordNode[] records = Feed.Read(xml, options: options);
        RecordNode[] rest = Feed.Read(xml, options: options with { Resume = records[0].Checkpoint });

        Feed.AssertAre(Feed.Read(xml, options: new() { Part = part }).Texts(), records.Texts());
        Feed.AssertAre(records.Skip(1).Texts(), rest.Texts());
        Assert.AreEqual("T", rest[^1].Get<string>("../t"));
        Assert.Contains("read from its start", warnings.Single().Message);
    }

    [TestMethod]
    public void ATableKeepsWhatItsColumnsReach()
    {
        RecordColumn[] columns = [RecordColumn.Of<string>("wiki", "../../head/name")];
        using DbDataReader rows = XmlRecords.OpenTable(RecordLog.Source(Wiki), "rev", columns);

        Assert.IsTrue(rows.Read());
        Assert.AreEqual("W", rows.GetString(0));
    }

    [TestMethod]
    public void TheToolKeepsWhatItsFieldsReach() =>
        Assert.AreEqual(
            new(0, "{\"t\":\"A\"}\n{\"t\":\"A\"}\n{\"t\":null}\n", ""),
            Tool.Pipe(Wiki, "records", "-", "--select", "rev", "--field", "t=../title")
        );

    [TestMethod]
    public void TheToolSaysThatAnAncestorHasNoText()
    {
        ToolRun run = Tool.Pipe(Wiki, "records", "-", "--select", "rev", "--field", "p=..", "--field", "t=../title");

        Assert.StartsWith("{\"p\":\"\",\"t\":\"A\"}", run.Output);
        Assert.Contains("warning OutOfReach: A path ends at an ancestor", run.Error);
        Assert.DoesNotContain("Lossy", run.Error);
    }

    [TestMethod]
    public void ABranchOfTheSelectorThatNeverMatchesIsNamed()
    {
        List<XmlProblem> warnings = [];

        Feed.Read(Wiki, "rev | /wiki/log[@k='v'] | head", new() { OnWarning = warnings.Add });

        Assert.AreEqual(XmlErrorCode.NoMatch, warnings.Single().Code);
        Assert.Contains("/wiki/log[@k=", warnings[0].Message);
    }

    private static string Describe(IEnumerable<IEnumerable<ElementNode>> levels) =>
        string.Join(
            " < ",
            levels.Select(children => string.Concat(children.Select(each => $"{each}@{each.Line}:{each.Column}")))
        );
}
