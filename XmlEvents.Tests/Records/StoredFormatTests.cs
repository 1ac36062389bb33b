namespace XmlEvents.Tests;

/// <summary>
/// Users keep checkpoints and plans, so those of every format version must always resume. Never regenerate these
/// fixtures.
/// </summary>
[TestClass]
public sealed class StoredFormatTests
{
    private static readonly string[] Orders =
    [
        "1 mon#1 at 4:5 urn:shop Café 1",
        "2 mon#2 at 5:5 urn:shop Café 2",
        "3 tue#1 at 8:5 urn:shop Café 3",
        "4 tue#2 at 9:5 urn:shop Café 4",
        "5 tue#3 at 10:5 urn:shop Café 5",
        "6 wed#1 at 13:5 urn:shop Café 6",
    ];

    [TestMethod]
    public void ACheckpointOfVersion1Resumes() =>
        Feed.AssertAre(
            Orders[4..],
            Read(new() { Resume = RecordCheckpoint.Parse(File.ReadAllText(Fixture("checkpoint.json"))) })
        );

    [TestMethod]
    public void APlanOfVersion1GivesTheWhole()
    {
        string[][] parts =
        [
            .. File.ReadLines(Fixture("plan.jsonl")).Select(line => Read(new() { Part = RecordPart.Parse(line) })),
        ];

        Feed.AssertAre(Orders, parts.SelectMany(part => part));
        Assert.AreEqual("0 | 3 | 3", Scan.Joined(parts.Select(part => part.Length)));
    }

    [TestMethod]
    public void TheToolResumesFromItsFileOfVersion1()
    {
        using var folder = new TempFolder();
        folder.Write("state.json", File.ReadAllBytes(Fixture("tool-checkpoint.json")));

        // Capitals show that these lines are kept and not made again. The killed run had begun one more.
        const string Kept =
            "{\"text\":\"CAFÉ 1\"}\n{\"text\":\"CAFÉ 2\"}\n{\"text\":\"CAFÉ 3\"}\n{\"text\":\"CAFÉ 4\"}\n";
        string output = folder.Write("out.jsonl", Kept + "{\"te");

        Assert.AreEqual(
            new(0, "", ""),
            Tool.Run(
                folder,
                "records",
                Fixture("shop.xml"),
                "--select",
                "order",
                "--field",
                "text=.",
                "--output",
                output,
                "--checkpoint",
                "state.json"
            )
        );
        Assert.AreEqual(Kept + "{\"text\":\"Café 5\"}\n{\"text\":\"Café 6\"}\n", File.ReadAllText(output));
    }

    [TestMethod]
    public void TheToolResumesAmongManySourcesFromItsFileOfVersion2()
    {
        using var folder = new TempFolder();
        string kept = File.ReadAllText(Fixture("out.jsonl", version: 2));
        string output = folder.Write("out.jsonl", kept);
        folder.Write("state.json", File.ReadAllBytes(Fixture("tool-checkpoint.json", version: 2)));
        folder.Write("shop.xml", File.ReadAllBytes(Fixture("shop.xml")));
        folder.Write("bad.xml", "Bad Gateway");
        const string Command =
            "records shop.xml bad.xml - --select order --skip-bad --field text=. --source-field from "
            + "--output out.jsonl --checkpoint state.json";

        ToolRun run = Tool.Finish(
            Tool.Start(folder.Root, Command.Split(' ')),
            Scan.Bytes("<r><order>a</order><order>b</order><order>c</order></r>")
        );

        // The bad source is counted, and not read again.
        Assert.AreEqual(new(1, "", $"xmlevents: 1 source not read to the end.{Environment.NewLine}"), run);
        Assert.AreEqual(kept + "{\"text\":\"c\",\"from\":\"<stdin>\"}\n", File.ReadAllText(output));
    }

    [TestMethod]
    public void ACheckpointAndAPlanOfVersion3HoldWhatWasKept()
    {
        List<XmlProblem> warnings = [];
        var options = new RecordOptions { Keep = "name|title", OnWarning = warnings.Add };
        string[] Titles(RecordOptions from) =>
            [
                .. XmlRecords.Read(
                    XmlSource.FromFile(Fixture("wiki.xml", version: 3)),
                    "rev",
                    rev => $"{rev.Get<string>("../../name")} {rev.Get<string>("../title")} {rev.Text}",
                    from
                ),
            ];
        var checkpoint = RecordCheckpoint.Parse(File.ReadAllText(Fixture("checkpoint.json", version: 3)));
        IEnumerable<RecordPart> plan = File.ReadLines(Fixture("plan.jsonl", version: 3)).Select(RecordPart.Parse);
        string[] all = ["Wiki Café 1", "Wiki Café 2", "Wiki Café 3", "Wiki Tea 4", "Wiki Tea 5"];

        Feed.AssertAre(all[2..], Titles(options with { Resume = checkpoint }));
        Feed.AssertAre(all, plan.SelectMany(part => Titles(options with { Part = part })));
        Assert.IsEmpty(warnings);
    }

    [TestMethod]
    public void ACheckpointOfVersion1ResumesWithKeepToo() =>
        Feed.AssertAre(
            Orders[4..],
            Read(new() { Keep = "note", Resume = RecordCheckpoint.Parse(File.ReadAllText(Fixture("checkpoint.json"))) })
        );

    private static string Fixture(string name, int version = 1) =>
        Path.Join(AppContext.BaseDirectory, "Fixtures", $"Version{version}", name);

    private static string[] Read(RecordOptions options) =>
        [
            .. XmlRecords
                .Read(XmlSource.FromFile(Fixture("shop.xml")), "order", options)
                .Select(order =>
                    $"{order.Number} {order.Parent.Attribute("name")}#{order.Position} at "
                    + $"{order.Line}:{order.Column} {order.NamespaceUri} {order.Text}"
                ),
        ];
}
