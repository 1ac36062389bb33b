namespace XmlEvents.Tests;

/// <summary>Tables of a file that was cut short.</summary>
[TestClass]
public sealed class CutTableTests : IDisposable
{
    private const string Good = "<r><i k='a'/><i k='b'/>";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("--format csv", "")]
    [DataRow("--stable", "<i k='c' other='d'><e>")]
    [DataRow("--format parquet", "<i k=")]
    public void SkipBadKeepsTheGoodRecords(string flags, string rest)
    {
        Run(Good + "</r>", $"{flags} --output whole");

        ToolRun run = Run(Good + rest, $"{flags} --skip-bad --output cut");

        Assert.AreEqual(1, run.ExitCode);
        Assert.Contains("Truncated", run.Error);
        CollectionAssert.AreEqual(File.ReadAllBytes(_folder.PathOf("whole")), File.ReadAllBytes(_folder.PathOf("cut")));
    }

    [TestMethod]
    [DataRow(Good, "--format csv")]
    [DataRow("Bad Gateway", "--format csv --skip-bad")]
    public void OtherwiseTheOldTableStays(string document, string flags)
    {
        _folder.Write("out", "old");

        ToolRun run = Run(document, $"{flags} --output out");

        Assert.AreEqual((1, "old"), (run.ExitCode, File.ReadAllText(_folder.PathOf("out"))));
    }

    private ToolRun Run(string document, string flags)
    {
        _folder.Write("a.xml", document);
        return Tool.Run(_folder, $"records a.xml --select i {flags}".Split(' '));
    }
}
