using System.Net;
using XmlEvents.Input.Sources;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class HttpResumeTests
{
    private const string LongAgo = "Mon, 01 Jan 2001 00:00:00 GMT";

    private static readonly string Xml = Catalog(2000);
    private static readonly ElementNode Clean = XmlScanner.StringDom(Xml).Root;
    private static readonly Reply Whole = new(Xml);
    private static readonly Reply Broken = Whole with { BreaksAfter = 5000 };

    [TestMethod]
    [DataRow(false, false, true)]
    [DataRow(false, true, false)]
    [DataRow(true, false, false)]
    [DataRow(true, true, true)]
    public async Task SurvivesFarMoreDropsThanItsRetries(bool isAsync, bool isCompressed, bool hasLength)
    {
        var random = new Random(3);
        Reply reply = (isCompressed ? new(Gzip(Whole.Body)) : Whole) with { HasLength = hasLength };
        using var server = new LoopbackServer(
            (context, _) => (reply with { BreaksAfter = random.Next(1, reply.Body.Length / 10) }).SendAsync(context)
        );

        DomResult result = isAsync
            ? await XmlScanner.SourceDomAsync(server.Source())
            : XmlScanner.SourceDom(server.Source());

        Assert.AreEqual(Clean, result.Root);
        Assert.IsGreaterThan(10, server.Requests.Count);
        Assert.IsTrue(server.Requests.Skip(1).All(request => request is { Range.Length: > 0, IfRange: "\"v1\"" }));
    }

    [TestMethod]
    public void ResumesAtTheSameByte() =>
        CollectionAssert.AreEqual((string[])["", "bytes=5000-", "bytes=10000-"], RangesToRead(Broken, Broken, Whole));

    [TestMethod]
    public void FetchesAgainAndSkipsWithoutRanges() =>
        Assert.HasCount(
            4,
            RangesToRead(
                Broken,
                Whole with
                {
                    HasRanges = false,
                    BreaksAfter = 100,
                },
                Whole with
                {
                    HasRanges = false,
                    BreaksAfter = 9000,
                },
                Whole with
                {
                    HasRanges = false,
                }
            )
        );

    [TestMethod]
    public void UsesARangeThatStartsEarly() =>
        CollectionAssert.AreEqual((string[])["", "bytes=5000-"], RangesToRead(Broken, Whole with { RangeShift = -10 }));

    [TestMethod]
    [DataRow(10)]
    [DataRow(1_000_000)]
    public void FallsBackToTheWholeWhenARangeStartsLate(int shift) =>
        CollectionAssert.AreEqual(
            (string[])["", "bytes=5000-", ""],
            RangesToRead(Broken, Whole with { RangeShift = shift })
        );

    [TestMethod]
    public void AsksForMoreAfterAShortRange() =>
        Assert.HasCount(
            1 + (Whole.Body.Length - 5000 + 9999) / 10_000,
            RangesToRead(Broken, Whole with { LongestRange = 10_000 })
        );

    [TestMethod]
    public void EndsAChunkedBodyThatBrokeAfterItsLastByte() =>
        Assert.HasCount(
            3,
            RangesToRead(
                Whole with
                {
                    HasLength = false,
                    BreaksAfter = Whole.Body.Length,
                },
                Whole with
                {
                    HasLength = false,
                }
            )
        );

    [TestMethod]
    public void StartsAnewIfNothingWasRead() =>
        CollectionAssert.AreEqual(
            (string[])["", ""],
            RangesToRead(new Reply("<old/>") { ETag = null, BreaksAfter = 0 }, Whole)
        );

    [TestMethod]
    public void ResumesByAnOldLastModifiedDate()
    {
        Reply dated = Whole with { ETag = null, Headers = [("Last-Modified", LongAgo)] };
        using var server = LoopbackServer.Replying(dated with { BreaksAfter = 5000 }, dated);

        Assert.AreEqual(Clean, XmlScanner.SourceDom(server.Source()).Root);
        Assert.AreEqual(LongAgo, server.Requests[1].IfRange);
    }

    [TestMethod]
    [DataRow(true, true, "bytes=5000-")]
    [DataRow(true, false, "bytes=5000-")]
    [DataRow(false, true, "")]
    public void JoinsAPartThatLeavesOutTheDateAndTheCoding(bool hasLength, bool isDated, string lastRange)
    {
        Reply lean = new(Gzip(Whole.Body)) { ETag = isDated ? null : "\"v1\"", ChecksIfRange = false };
        Reply full = lean with { Headers = [("Last-Modified", LongAgo), ("Content-Encoding", "gzip")] };

        // Without a length to compare, nothing shows that the part counts the same bytes.
        Assert.AreEqual(
            lastRange,
            RangesToRead(full with { BreaksAfter = 5000, HasLength = hasLength }, lean, full)[^1]
        );
    }

    [TestMethod]
    public void NeverSplicesChangedContent()
    {
        Reply other = new(Xml.Replace("é", "è", StringComparison.Ordinal)) { ETag = "\"v2\"" };
        Reply[] changes =
        [
            other,
            other with
            {
                ChecksIfRange = false,
            },
            other with
            {
                ChecksIfRange = false,
                ETag = null,
            },
            other with
            {
                ETag = "W/\"v1\"",
            },
            new(Xml + "\n"),
            Whole with
            {
                Headers = [("Content-Encoding", "gzip")],
            },
        ];
        foreach (Reply change in changes)
        {
            using var server = LoopbackServer.Replying(Broken, change);
            Assert.Contains(
                "after 5,000 bytes",
                Fails(XmlErrorCode.SourceChanged, () => XmlScanner.SourceDom(server.Source())).Message
            );
        }
    }

    [TestMethod]
    [DataRow(null, null)]
    [DataRow("W/\"v1\"", "Tue, 02 Jan 2001 00:00:00 GMT")]
    [DataRow(null, LongAgo)]
    public void RefusesToResumeWithoutAStrongValidator(string tag, string date)
    {
        using var server = LoopbackServer.Replying(
            Broken with
            {
                ETag = tag,
                Headers = date is null ? [] : [("Date", date), ("Last-Modified", LongAgo)],
            },
            Whole
        );

        Assert.Contains(
            "cannot be resumed",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source())).Message
        );
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    public void BytesThatAreOnlySkippedAreNoProgress()
    {
        using var server = LoopbackServer.Replying(Broken with { HasRanges = false });

        Assert.Contains(
            "tried 4 times",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source())).Message
        );
        Assert.HasCount(4, server.Requests);
    }

    [TestMethod]
    [DataRow(DecompressionMethods.None, "bytes=5000-")]
    [DataRow(DecompressionMethods.All, "")]
    public void ResumesAContentEncoding(DecompressionMethods decompression, string range)
    {
        Reply coded = new(Gzip(Whole.Body)) { Headers = [("Content-Encoding", "gzip")] };
        using var server = LoopbackServer.Replying(coded with { BreaksAfter = 5000 }, coded);
        using var client = new HttpClient(new SocketsHttpHandler { AutomaticDecompression = decompression });

        Assert.AreEqual(
            Clean,
            XmlScanner.SourceDom(server.Source(LoopbackServer.Impatient with { Client = client })).Root
        );
        Assert.AreEqual(range, server.Requests[1].Range);
        Assert.IsTrue(
            server
                .Requests[0]
                .AcceptEncoding.Split(',')
                .All(coding => coding == "identity" || coding.Contains("q=0", StringComparison.Ordinal))
        );
    }

    [TestMethod]
    public void RenewsASignedAddressThatExpired() =>
        CollectionAssert.AreEqual(
            (string[])["", "", "bytes=5000-", "bytes=5000-", "bytes=5000-"],
            RangesToRead(
                Reply.Redirect("/file?sign=1"),
                Broken,
                Reply.Error(403),
                Reply.Redirect("/file?sign=2"),
                Whole
            )
        );

    [TestMethod]
    public void AnotherResourceWithTheSameTagIsAChange()
    {
        using var server = LoopbackServer.Replying(
            Reply.Redirect("/monday"),
            Broken,
            Reply.Error(404),
            Reply.Redirect("/tuesday"),
            Whole
        );

        Assert.Contains(
            "/tuesday",
            Fails(XmlErrorCode.SourceChanged, () => XmlScanner.SourceDom(server.Source())).Message
        );
    }

    [TestMethod]
    [DataRow(100, true, 1)]
    [DataRow(700_000, true, 2)]
    [DataRow(700_000, false, 2)]
    [DataRow(5_000_000, true, 1)]
    public void SkipsByRangeWhenThatPays(int count, bool hasRanges, int requests)
    {
        byte[] body = new byte[1_000_000];
        new Random(1).NextBytes(body);
        using var server = LoopbackServer.Replying(new Reply(body) { HasRanges = hasRanges });
        using ByteSource source = Completed(server.Source().OpenAsync(ReadMode.Blocking));
        byte[] buffer = new byte[4096];
        int start = Completed(source.ReadAsync(buffer)) + count;

        Assert.IsTrue(Completed(source.TrySkipAsync(count)));
        var rest = new MemoryStream();
        int read;
        while ((read = Completed(source.ReadAsync(buffer))) > 0)
        {
            rest.Write(buffer, 0, read);
        }

        Assert.IsTrue(rest.ToArray().SequenceEqual(body.Skip(start)));
        Assert.AreEqual(
            (1_000_000L, "\"v1\"", requests),
            (source.Length.Value, source.Validator, server.Requests.Count)
        );
    }

    private static T Completed<T>(ValueTask<T> task)
    {
        Assert.IsTrue(task.IsCompleted, "Blocking mode must complete synchronously.");
        return task.Result;
    }

    private static string[] RangesToRead(params Reply[] replies)
    {
        using var server = LoopbackServer.Replying(replies);
        Assert.AreEqual(Clean, XmlScanner.SourceDom(server.Source()).Root);
        return [.. server.Requests.Select(request => request.Range)];
    }
}
