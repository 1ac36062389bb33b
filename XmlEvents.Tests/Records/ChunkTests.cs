using XmlEvents.Records.Rewriting.Chunks;
using static XmlEvents.Tests.HeldChunks;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ChunkTests
{
    private static readonly string Long = new('x', 100);

    [TestMethod]
    [DataRow("<r><h/><i/><n/><i/><t/></r>", "<r><h/><i/><n/></r>|<r><h/><i/><t/></r>")]
    [DataRow("<r>\n<i/>\n<!--c-->\n<?p?><i/>\n</r >\n", "<r>\n<i/>\n</r>|<r>\n<!--c-->\n<?p?><i/>\n</r >\n")]
    [DataRow("<r><i/><!--c-->x<i/></r>", "<r><i/><!--c-->x</r>|<r><i/></r>")]
    [DataRow("<r>]]<i/>><i/></r>", "<r>]]<i/>></r>|<r>]]<i/></r>")]
    [DataRow(
        "<?p?><!DOCTYPE r><r a='>'><i/><i/></r><?q?>",
        "<?p?><!DOCTYPE r><r a='>'><i/></r>|<?p?><!DOCTYPE r><r a='>'><i/></r><?q?>"
    )]
    [DataRow(
        "<r><h/><g>a<i/></g><e><f/></e><g>b<i/></g></r>",
        "<r><h/><g>a<i/></g><e><f/></e></r>|<r><h/><g>b<i/></g></r>"
    )]
    [DataRow("\uFEFF<r><i/><i/></r>", "\uFEFF<r><i/></r>|\uFEFF<r><i/></r>")]
    [DataRow("<!--c--><i><i/></i>\n", "<!--c--><i><i/></i>\n")]
    [DataRow("<r><a/><b/></r><!--c-->", "<r><a/><b/></r><!--c-->")]
    [DataRow("<r/>", "<r/>")]
    public void HeadersAreRepeatedAndAllElseGoesToOneChunk(string xml, string chunks) =>
        Assert.AreEqual(chunks, Of(xml, HeldChunks.Records(1)));

    [TestMethod]
    [DataRow(23, "<r><i/><i/><t>1</t></r>")]
    [DataRow(22, "<r><i/></r>|<r><i/><t>1</t></r>")]
    [DataRow(18, "<r><i/><i/></r>|<r><t>1</t></r>")]
    public void WhatFollowsARecordCountsAndStaysWithItIfItCan(int size, string chunks) =>
        Assert.AreEqual(chunks, Of("<r><i/><i/><t>1</t></r>", Size(size)));

    [TestMethod]
    public void ALargeRecordGetsAChunkToItself() =>
        Assert.AreEqual(
            $"<r><i/></r>|<r><i>{Long}</i>\n</r>|<r><i/></r>|<r><i>{Long}</i>\n</r>\n",
            Of($"<r><i/><i>{Long}</i>\n<i/><i>{Long}</i>\n</r>\n", Size(50))
        );

    [TestMethod]
    public void ADocumentThatCannotBeCutIsOneChunkWhateverTheLimits()
    {
        ChunkLimits limits = Size(10) with { MaxHeaderSize = 20 };
        foreach (string xml in (string[])[$"<!--{Long}--><i>{Long}</i><!--{Long}-->", $"<r><a>{Long}</a><a/></r>"])
        {
            Assert.AreEqual(xml, Of(xml, limits));
        }
    }

    [TestMethod]
    public void ContentThatIsTooLongToHoldIsCopiedOnce()
    {
        string xml = $"<r><i/><a><b>{Long}</b><b/></a><!--{Long}--><i/></r>";

        Assert.AreEqual(
            $"<r><i/><a><b>{Long}</b><b/></a><!--{Long}--></r>|<r><i/></r>",
            Of(xml, HeldChunks.Records(1) with { MaxHeaderSize = 40 })
        );
        Assert.AreEqual(
            $"<r><i/></r>|<r><a><b>{Long}</b><b/></a><!--{Long}--><i/></r>",
            Of(xml, Size(1000) with { MaxHeaderSize = 40 })
        );
    }

    [TestMethod]
    public void HeadersHaveALimitTogether()
    {
        string xml = $"<r>{Long}<i/><g>{Long}<i/></g></r>";

        Assert.AreEqual(xml, Of(xml, HeldChunks.Records(2) with { MaxHeaderSize = 206 }));
        AssertRefused(
            XmlErrorCode.LimitExceeded,
            "before record 2",
            xml,
            HeldChunks.Records(2) with
            {
                MaxHeaderSize = 205,
            }
        );
    }

    [TestMethod]
    public void AHeaderThatFillsTheSizeIsRefused() =>
        AssertRefused(XmlErrorCode.CannotRewrite, "/r/g repeats 114", $"<r><g>{Long}<i/><i/></g></r>", Size(114));

    [TestMethod]
    public void ARecordOfAnEntityIsRefused() =>
        AssertRefused(
            XmlErrorCode.CannotRewrite,
            "&e;",
            "<!DOCTYPE r [<!ENTITY e '<i/>'>]><r>&e;<i/></r>",
            HeldChunks.Records(1)
        );

    [TestMethod]
    [DataRow("<r><i a/><i/><i>&</i><i/></r>", "<r><i/></r>|<r><i/></r>")]
    [DataRow("<r><i/>]]<i a/>></r>", "<r><i/>]]<!---->></r>")]
    public void BadRecordsAreLeftOut(string xml, string chunks) =>
        Assert.AreEqual(chunks, Of(xml, HeldChunks.Records(1), Feed.Parallel with { OnBadRecord = _ => { } }));

    private static void AssertRefused(XmlErrorCode code, string words, string xml, ChunkLimits limits)
    {
        XmlProblem problem = Assert.ThrowsExactly<XmlScanException>(() => Of(xml, limits)).Problem;

        Assert.AreEqual(code, problem.Code);
        Assert.Contains(words, problem.Message);
    }
}
