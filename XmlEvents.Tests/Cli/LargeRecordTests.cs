using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>Records whose lines are too long to hold. The tool runs with a limit on its heap.</summary>
[TestClass]
public sealed class LargeRecordTests
{
    private const int Count = 2_500_000;

    [TestMethod]
    [DataRow("records --format xml", "<i><t>", "é\"&amp;😀x", "</t></i>\n")]
    [DataRow("records --skip-bad --source-field s", "{\"t\":\"", "é\\\"&\\uD83D\\uDE00x", "\",\"s\":\"<stdin>\"}\n")]
    [DataRow("records --stable", "{\"t\":\"", "é\\\"&\\uD83D\\uDE00x", "\"}\n")]
    [DataRow("records --format csv", "t\r\n\"", "é\"\"&😀x", "\"\r\n")]
    [DataRow("records --format csv --field t=t", "t\r\n\"", "é\"\"&😀x", "\"\r\n")]
    [DataRow("filter --where t", "<r><i><t>", "é\"&amp;😀x", "</t></i></r>")]
    public void OneLargeTextIsWrittenWhole(string command, string before, string piece, string after)
    {
        string xml = $"<r><i><t>{Tabled.Repeat(Count, _ => "é\"&amp;😀x")}</t></i></r>";
        ToolRun run = Run(xml, command, heap: 5L * Scan.Bytes(xml).Length);

        Assert.AreEqual((0, ""), (run.ExitCode, run.Error));
        Assert.IsTrue(before + Tabled.Repeat(Count, _ => piece) + after == run.Output, run.Output[^40..]);
    }

    [TestMethod]
    public void TheEmptyPlacesOfAWideRowAreNotHeld()
    {
        const int Width = 4000;
        string xml = $"<r><i>{Tabled.Repeat(Width, n => $"<c><n{n}>1</n{n}></c>")}</i></r>";
        ToolRun run = Run(xml, "records --format csv", heap: 64 << 20);
        IEnumerable<string> cells = Enumerable
            .Range(0, Width)
            .Select(n => new string('|', n) + "1" + new string('|', Width - 1 - n));

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.IsTrue(cells.SequenceEqual(run.Output.Split("\r\n")[1].Split(',')));
    }

    private static ToolRun Run(string xml, string command, long heap)
    {
        ProcessStartInfo start = Tool.Describe(
            "XmlEvents.Cli",
            Path.GetTempPath(),
            [.. command.Split(' '), "-", "--select", "i"]
        );
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{heap:X}";
        return Tool.Finish(Process.Start(start), Scan.Bytes(xml));
    }
}
