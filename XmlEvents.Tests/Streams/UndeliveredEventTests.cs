using System.IO.Pipelines;

namespace XmlEvents.Tests;

/// <summary>An event that was parsed reaches the caller, whichever call comes next.</summary>
[TestClass]
public sealed class UndeliveredEventTests
{
    private static readonly PushParserOptions ThrowsAtB = new()
    {
        PauseAfter = element => element.Name == "b" ? throw new FormatException() : false,
    };

    [TestMethod]
    [DataRow("<s><a/><b/>", "<c/></s>", "<b/> <c/> -s")]
    [DataRow("<s><a/><b/></x>", "<c/>", "<b/> !Malformed")]
    [DataRow("<s><a/><b/></s>", null, "<b/> -s")]
    [DataRow("<s><a/><b/>", null, "<b/> !Truncated")]
    public async Task TheCallAfterALoopThatWasLeftGoesOn(string read, string fed, string expected)
    {
        using var parser = new XmlPushParser();
        await parser.ReadAsync(new MemoryStream(Scan.Bytes(read))).FirstAsync(next => next is StreamElement);

        Assert.AreEqual(expected, (fed is null ? parser.Complete() : parser.Feed(fed)).Brief());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(200_000)]
    public void APauseAfterThatThrowsLosesNothing(int blanks)
    {
        using var parser = new XmlPushParser(ThrowsAtB);
        Assert.ThrowsExactly<FormatException>(() => parser.Feed($"<s><a/><b/>{new string(' ', blanks)}<c/>"));

        Assert.AreEqual("+s <a/> <b/> <c/>", parser.Feed(parser.TakeUnread()).Brief());
    }

    [TestMethod]
    public async Task APauseAfterThatThrowsLeavesInAPipeOnlyWhatFollows()
    {
        using var parser = new XmlPushParser(ThrowsAtB);
        var pipe = PipeReader.Create(new MemoryStream(Scan.Bytes("<s><a/><b/><c/></s>")));
        await Assert.ThrowsExactlyAsync<FormatException>(async () => await parser.ReadAsync(pipe).ToListAsync());

        Assert.IsEmpty(parser.TakeUnread());
        Assert.AreEqual("+s <a/> <b/> <c/> -s", (await parser.ReadAsync(pipe).ToListAsync()).Brief());
    }
}
