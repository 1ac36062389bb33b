namespace XmlEvents.Tests;

/// <summary>Checkpoints and plans, always by way of their text.</summary>
[TestClass]
public sealed class CheckpointTests
{
    private static readonly string Long = Feed.Of(20_000);
    private static readonly RecordOptions Options = new() { Threads = 2, BatchSize = 2048 };
    private static readonly string NearTheEnd = CheckpointAfter(19_900, RecordLog.Source(Long));

    [TestMethod]
    public void ResumingSeeksInAPlainFile()
    {
        using var folder = new TempFolder();
        using var file = new CountingFile(folder.Write("feed.xml", Long));
        RecordNode[] rest = Resume(XmlSource.FromStream(file), NearTheEnd);

        Feed.AssertAre(Feed.Numbers(19_901, 20_000), rest.Texts());
        Assert.AreEqual((19_901, 19_901, 19_902), (rest[0].Number, rest[0].Position, rest[0].Line));
        Assert.IsInRange(1, file.Length / 10, file.BytesRead);
    }

    [TestMethod]
    public void ResumingSkipsInGzip()
    {
        using var folder = new TempFolder();
        XmlSource source = XmlSource.FromFile(folder.Write("feed.xml.gz", Feed.Gzip(Long)));

        Feed.AssertAre(Feed.Numbers(19_901, 20_000), Resume(source, CheckpointAfter(19_900, source)).Texts());
    }

    [TestMethod]
    public void NothingFollowsTheLastRecord() =>
        Assert.IsEmpty(Resume(RecordLog.Source(Feed.Of(3)), CheckpointAfter(3, RecordLog.Source(Feed.Of(3)))));

    [TestMethod]
    [DataRow("</feed>", "</feed>\n", "its length differs")]
    [DataRow("<item>1<", "<item>0<", "its first bytes differ")]
    public void AnotherSourceIsRefused(string old, string changed, string why)
    {
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
            Resume(RecordLog.Source(Long.Replace(old, changed)), NearTheEnd)
        );

        Assert.AreEqual(XmlErrorCode.SourceChanged, error.Code);
        Assert.Contains(why, error.Message);
    }

    [TestMethod]
    public void AChangeAtThePointOfResumingIsRefused()
    {
        string changed = Long[..2000] + Long[2000..].Replace('9', '8');

        Assert.Contains(
            "at the point of resuming",
            Assert.ThrowsExactly<XmlScanException>(() => Resume(RecordLog.Source(changed), NearTheEnd)).Message
        );
    }

    [TestMethod]
    public void AnotherSelectorIsRefused()
    {
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
            Resume(RecordLog.Source(Long), NearTheEnd, "/feed/*")
        );

        Assert.AreEqual(XmlErrorCode.BadCheckpoint, error.Code);
        Assert.Contains("with the selector 'item'", error.Message);
    }

    [TestMethod]
    [DataRow("\"version\":1", "\"version\":4", "version 4, from a later release")]
    [DataRow("\"kind\":\"checkpoint\"", "\"kind\":\"part\"", "it is a 'part'")]
    [DataRow("\"start\":", "\"start\":-", "out of range")]
    [DataRow("<feed>", "feed", "is not the markup")]
    [DataRow("}}", "}", "cannot be read")]
    public void ALaterVersionOrDamageIsRefused(string old, string changed, string why)
    {
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
            RecordCheckpoint.Parse(NearTheEnd.Replace(old, changed))
        );

        Assert.AreEqual(XmlErrorCode.BadCheckpoint, error.Code);
        Assert.Contains(why, error.Message);
    }

    [TestMethod]
    public void EachPartReadsItsShareOfTheFile()
    {
        using var folder = new TempFolder();
        string path = folder.Write("feed.xml", Long);
        List<string> all = [];
        foreach (RecordPart part in XmlRecords.Split(XmlSource.FromFile(path), "item", 4))
        {
            using var file = new CountingFile(path);
            all.AddRange(
                XmlRecords.Read(
                    XmlSource.FromStream(file),
                    "item",
                    item => $"{item.Number}={item.Text}",
                    Options with
                    {
                        Part = RecordPart.Parse(part.ToString()),
                    }
                )
            );
            Assert.IsInRange(file.Length / 5, file.Length / 3, file.BytesRead);
        }

        Feed.AssertAre(Feed.Numbers(1, 20_000).Select(n => $"{n}={n}"), all);
    }

    [TestMethod]
    public void SplittingDoesNotVouchForTheInput()
    {
        string xml = Feed.Of(100, n => n == 90 ? "<item>R&D</item>" : null);
        IReadOnlyList<RecordPart> plan = XmlRecords.Split(RecordLog.Source(xml), "item", 2);

        Assert.IsNotEmpty(Feed.Read(xml, options: new() { Part = plan[0] }));
        Assert.AreEqual(91, Feed.ReadToError(RecordLog.Source(xml), new() { Part = plan[1] }).Error.Line);
    }

    private static string CheckpointAfter(int number, XmlSource source) =>
        XmlRecords.Read(source, "item", Options).First(item => item.Number == number).Checkpoint.ToString();

    private static RecordNode[] Resume(XmlSource source, string checkpoint, string selector = "item") =>
        [.. XmlRecords.Read(source, selector, Options with { Resume = RecordCheckpoint.Parse(checkpoint) })];

    // A derived FileStream sends its span reads through this overload too.
    private sealed class CountingFile(string path) : FileStream(path, FileMode.Open, FileAccess.Read)
    {
        public long BytesRead { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            BytesRead += read;
            return read;
        }
    }
}
