using System.IO.Compression;

namespace XmlEvents.Tests;

[TestClass]
public sealed class FilterCommandTests
{
    private const string Shop = "<shop>\n <i n='1'/>\n <i n='2'/>\n <i n='3'/>\n <i n='4'/>\n <end/>\n</shop>\n";

    [TestMethod]
    public void TheLimitCountsTheRecordsThatWhereTakes() =>
        Assert.AreEqual(
            new(0, "<shop>\n <i n='2'/>\n <i n='3'/>\n <end/>\n</shop>\n", ""),
            Tool.Pipe(Shop, "filter", "-", "--select", "i", "--where", "@n > 1", "--limit", "2")
        );

    [TestMethod]
    public void WhatFollowsTheLimitIsStillChecked() =>
        Assert.AreEqual(
            1,
            Tool.Pipe(Shop.Replace("'4'", "'4' n=''"), "filter", "-", "--select", "i", "--limit", "1").ExitCode
        );

    [TestMethod]
    public void AConditionThatTakesNothingIsNamed()
    {
        ToolRun run = Tool.Pipe(Shop, "filter", "-", "--select", "i", "--where", "../end");

        Assert.AreEqual((0, "<shop>\n <end/>\n</shop>\n"), (run.ExitCode, run.Output));
        Assert.Contains("--keep", run.Error);
        Assert.Contains("is true for no record", run.Error);
    }

    [TestMethod]
    [DataRow("<r><i/><i/></r>", "--limit 1 --drop none", "NoMatch: --drop 'none' matches nothing in the records up to")]
    [DataRow("<r><i k=''><i k=''/></i></r>", "--drop @k", "1:12: warning Unchecked: This <i> is inside a record")]
    public void AScrubThatMayNotHaveWorkedIsNamed(string xml, string flags, string warning) =>
        Assert.Contains(warning, Tool.Pipe(xml, ["filter", "-", "--select", "i", .. flags.Split(' ')]).Error);

    [TestMethod]
    public void AConditionCanSeeDefaultAttributes()
    {
        const string Doctype = "<!DOCTYPE r [<!ATTLIST i n CDATA '5'>]>";

        ToolRun run = Tool.Pipe(
            $"{Doctype}<r><i/><i n='1'/></r>",
            "filter",
            "-",
            "--select",
            "i",
            "--where",
            "@n = 5",
            "--default-attrs"
        );

        Assert.AreEqual(new(0, $"{Doctype}<r><i/></r>", ""), run);
    }

    [TestMethod]
    public void SkippingLeavesBadRecordsOutAndSaysSo()
    {
        ToolRun run = Tool.Pipe(Shop.Replace("'2'", "'&'"), "filter", "-", "--select", "i", "--skip-bad");

        Assert.AreEqual((1, Shop.Replace(" <i n='2'/>\n", "")), (run.ExitCode, run.Output));
        Assert.Contains("1 of 4 records skipped", run.Error);
    }

    [TestMethod]
    public void AnOutputThatEndsInGzIsCompressed()
    {
        using var folder = new TempFolder();
        folder.Write("in.xml.gz", Feed.Gzip(Shop));

        ToolRun run = Tool.Run(folder, "filter", "in.xml.gz", "--select", "i", "--output", "out.xml.gz");

        using var text = new StreamReader(
            new GZipStream(File.OpenRead(folder.PathOf("out.xml.gz")), CompressionMode.Decompress)
        );
        Assert.AreEqual(new(0, "", ""), run);
        Assert.AreEqual(Shop, text.ReadToEnd());
    }

    [TestMethod]
    [DataRow("in.xml", 2)]
    [DataRow("old.xml.zst", 2)]
    [DataRow("old.xml.gz", 1)]
    public void ARunThatFailsLeavesTheOldFile(string output, int exitCode)
    {
        using var folder = new TempFolder();
        folder.Write("in.xml", Shop[..^5]);
        folder.Write(output, Shop[..^5]);

        ToolRun run = Tool.Run(folder, "filter", "in.xml", "--select", "i", "--output", output);

        Assert.AreEqual(exitCode, run.ExitCode);
        Assert.AreEqual(Shop[..^5], File.ReadAllText(folder.PathOf(output)));
    }
}
