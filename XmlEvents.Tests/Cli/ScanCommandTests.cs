using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>What parse, events and stats print, and how they end.</summary>
[TestClass]
public sealed class ScanCommandTests
{
    private const string Shelf = "<a x='1'><b><c/></b><d/><b y='2'/></a>";

    [TestMethod]
    [DataRow("parse")]
    [DataRow("events")]
    [DataRow("stats")]
    public void TheOutputDoesNotDependOnThreads(string command)
    {
        foreach (string xml in (string[])[Inputs.Catalog(20_000), Inputs.Catalog(20_000)[..^9]])
        {
            Assert.AreEqual(
                Tool.Pipe(xml, command, "-", "--threads", "1"),
                Tool.Pipe(xml, command, "-", "--threads", "3")
            );
        }
    }

    [TestMethod]
    public void ParseAppliesItsFlags()
    {
        using var folder = new TempFolder();
        folder.Write("a.dtd", "<!ELEMENT a ANY><!ATTLIST a d CDATA 'é'>");
        folder.Write("a.xml", "<a>x  <!--c--> y</a>");

        Assert.AreEqual(
            new(0, "<a d=\"é\">x y</a>\n", ""),
            Tool.Run(
                folder,
                "parse",
                "a.xml",
                "--dtd",
                "a.dtd",
                "--default-attrs",
                "--no-comments",
                "--space",
                "normalize"
            )
        );
    }

    [TestMethod]
    public void EventsPrintsWhatCameBeforeAnError() =>
        Assert.AreEqual(
            new(
                1,
                """
                {"event":"start","name":"a","namespace":null,"attributes":[["x","1"]],"line":1,"column":1}
                {"event":"text","text":"\"","cdata":true,"line":1,"column":10}
                {"event":"comment","text":"c","line":1,"column":23}
                {"event":"pi","target":"p","data":"d","line":1,"column":31}

                """,
                "<stdin>:1:40: error Malformed: The end tag </b> does not match <a>, "
                    + "which starts at line 1, column 1. (in /a)\n"
            ),
            Tool.Pipe("<a x='1'><![CDATA[\"]]><!--c--><?p d?></b>", "events", "-")
        );

    [TestMethod]
    [DataRow("<!DOCTYPE a SYSTEM 'none.dtd'><a/>", "stats -", 0, "warning DtdSkipped")]
    [DataRow("<a>", "parse -", 1, "error Truncated")]
    [DataRow("<a/>", "stats - --validation dtd", 1, "error InvalidRoot")]
    [DataRow("<a/>", "stats - --validation schema", 2, "error NoSchema")]
    [DataRow("", "events no-such-file.xml", 2, "no-such-file.xml: error NotFound")]
    [DataRow("", "parse - --format yaml", 2, "error Usage")]
    public void AProblemIsOneLineAndAnExitCode(string xml, string arguments, int exitCode, string problem)
    {
        ToolRun run = Tool.Pipe(xml, arguments.Split(' '));

        Assert.AreEqual(exitCode, run.ExitCode);
        Assert.Contains(problem, run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Single());
    }

    [TestMethod]
    [DataRow("events")]
    [DataRow("parse")]
    public void AClosedPipeEndsTheJobQuietly(string command)
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", $"<a>{string.Concat(Enumerable.Repeat("<b>some text</b>", 50_000))}</a>");

        Assert.AreEqual((0, ""), Tool.RunAndCloseOutput(folder, command, "a.xml"));
    }

    [TestMethod]
    [DataRow("events")]
    [DataRow("parse")]
    [DataRow("stats")]
    [OSCondition(OperatingSystems.Linux)]
    public void AFullDiskIsReported(string command)
    {
        using Process probe = Tool.Start(Path.GetTempPath(), "--version");
        ProcessStartInfo tool = probe.StartInfo;
        var shell = new ProcessStartInfo(
            "/bin/sh",
            ["-c", "exec \"$@\" >/dev/full", "sh", tool.FileName, tool.ArgumentList[0], command, "-"]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        ToolRun run = Tool.Finish(Process.Start(shell), Scan.Bytes(Shelf));

        Assert.AreEqual(2, run.ExitCode);
        Assert.StartsWith("xmlevents: error WriteFailed: The output cannot be written", run.Error);
    }
}
