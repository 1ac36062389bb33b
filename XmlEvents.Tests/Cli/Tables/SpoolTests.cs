using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>What follows from an output that is known only at the end.</summary>
[TestClass]
public sealed class SpoolTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SpoolTests() => _folder.Write("in.xml", $"<r>{Tabled.Repeat(60_000, n => $"<i>{n}</i>")}</r>");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("--format csv", "--format csv without --field")]
    [DataRow("--stable --field a=.", "--stable")]
    [DataRow("--format parquet", "--format parquet")]
    public void ACheckpointIsRefusedByName(string flags, string name)
    {
        ToolRun run = Run($"records in.xml --select i {flags} --output out --checkpoint state");

        Assert.AreEqual((2, 1), (run.ExitCode, Directory.GetFiles(_folder.Root).Length));
        Assert.Contains($"--checkpoint cannot be used with {name}", run.Error);
    }

    [TestMethod]
    public void APartOfAPlanIsATableOfItsOwn()
    {
        _folder.Write("plan", Run("split in.xml --select i --parts 2").Output);
        ToolRun run = Run("records in.xml --select i --format csv --plan plan --part 1");

        Assert.StartsWith("#text\r\n3", run.Output);
        Assert.MatchesRegex("--format csv without --field.*each part", run.Error);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("TMPDIR=$PWD/none", "its folder does not exist")]
    [DataRow("ulimit -f 100;", "the limit on the size of a file")]
    public void ASpoolThatCannotBeWrittenIsNamed(string setting, string reason)
    {
        _folder.Write("out", "old");
        ToolRun run = Shell.Run(_folder, $"{setting} xmlevents records in.xml --select i --stable --output out");

        Assert.AreEqual((2, "old"), (run.ExitCode, File.ReadAllText(_folder.PathOf("out"))));
        Assert.MatchesRegex($"WriteFailed: .*temporary file.*{reason}.*Set TMPDIR", run.Error);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void TheSpoolHasNoNameAndOnlyItsOwnerCanReadIt()
    {
        ProcessStartInfo start = Tool.Describe(
            "XmlEvents.Cli",
            _folder.Root,
            ["records", "-", "--select", "i", "--stable"]
        );
        start.Environment["TMPDIR"] = _folder.Root;
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        Process process = Process.Start(start);
        process.StandardInput.Write($"<r>{Tabled.Repeat(20_000, _ => $"<i>{new string('a', 100)}</i>")}");
        process.StandardInput.Flush();
        FileInfo FindSpool() =>
            new DirectoryInfo($"/proc/{process.Id}/fd")
                .GetFiles()
                .SingleOrDefault(file =>
                    file.LinkTarget?.StartsWith(_folder.Root, StringComparison.Ordinal) == true
                    && file.LinkTarget.EndsWith("(deleted)", StringComparison.Ordinal)
                );
        SpinWait.SpinUntil(() => FindSpool() is not null, TimeSpan.FromMinutes(1));
        string mode = Shell.Run(_folder, $"stat -L -c %a {FindSpool()?.FullName}").Output;
        process.Kill();
        Tool.Finish(process, []);

        Assert.AreEqual("600\n", mode);
        Assert.AreEqual(_folder.PathOf("in.xml"), Directory.GetFiles(_folder.Root).Single());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("--stable")]
    [DataRow("--format parquet")]
    public void AFailedWriteOfTheTableIsTold(string flags)
    {
        ToolRun run = Shell.Run(_folder, $"xmlevents records in.xml --select i {flags} >/dev/full");

        Assert.AreEqual(2, run.ExitCode);
        Assert.StartsWith("xmlevents: error WriteFailed: The output cannot be written: standard output", run.Error);
    }

    [TestMethod]
    public void AReaderMayLeaveEarly() =>
        Assert.AreEqual((0, ""), Tool.RunAndCloseOutput(_folder, "records in.xml --select i --stable".Split(' ')));

    private ToolRun Run(string arguments) => Tool.Run(_folder, arguments.Split(' '));
}
