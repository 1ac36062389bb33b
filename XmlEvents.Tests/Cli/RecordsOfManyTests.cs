using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>The records command over folders and archives.</summary>
[TestClass]
public sealed class RecordsOfManyTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(
        "",
        """{"@k":"1","from":"=a.zip!/0.xml"}|{"#text":"t","from":"=a.zip!/0.xml"}|{"from":"=a.zip!/0.xml"}|"""
    )]
    [DataRow(" --field k=@k --limit 1", """{"k":"1","from":"=a.zip!/0.xml"}|""")]
    [DataRow(" --field k=@k --limit 1 --format csv", "k,from|1,'=a.zip!/0.xml|")]
    public void TheSourceFieldComesLast(string flags, string expected)
    {
        _folder.Write("=a.zip", Bundle.Zip("<r><i k='1'/><i>t</i><i/></r>"));

        ToolRun run = Run("records =a.zip --select i --source-field from" + flags);

        Assert.AreEqual(expected, run.Output.ReplaceLineEndings("|"), run.Error);
    }

    [TestMethod]
    [DataRow("from", "has a 'from' of its own")]
    [DataRow("#text", "another name")]
    [DataRow("s --format xml", "goes with --format csv, jsonl or parquet")]
    [DataRow("s --field s=.", "a name of its own")]
    public void TheSourceFieldHidesNothing(string flags, string why)
    {
        _folder.Write("a.xml", "<r><i><from>me</from></i></r>");

        ToolRun run = Run($"records a.xml --select i --source-field {flags}");

        Assert.AreEqual((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(why, run.Error);
    }

    [TestMethod]
    public void ABadFileEndsTheJobUnlessItIsSkipped()
    {
        _folder.Write("in/a.xml", Feed.Of(1));
        _folder.Write("in/b.xml", "Bad Gateway");
        _folder.Write("in/c.xml", Feed.Of(2));

        ToolRun ended = Run("records in --select item");
        ToolRun passed = Run("records in --select item --skip-bad --format count");

        Assert.AreEqual((1, "\"1\"\n", 1, "3\n"), (ended.ExitCode, ended.Output, passed.ExitCode, passed.Output));
        Assert.Contains("b.xml", ended.Error);
        Assert.Contains("b.xml", passed.Error);
        Assert.Contains("1 source not read to the end", passed.Error);
    }

    [TestMethod]
    public void AMistypedSourceTouchesNoOutput()
    {
        _folder.Write("a.xml", Feed.Of(1));
        _folder.Write("out", "old");

        ToolRun run = Run("records a.xml gone.xml --select item --skip-bad --output out --checkpoint state");

        Assert.AreEqual((2, "old"), (run.ExitCode, Text("out")));
    }

    [TestMethod]
    public void APlanDividesOneMember()
    {
        _folder.Write("a.zip", Bundle.Zip("<other/>", Feed.Of(200)));
        const string Job = "a.zip --entry 1.xml --select item";
        _folder.Write("plan", Run($"split {Job} --parts 2").Output);

        Assert.AreEqual(
            Run($"records {Job}").Output,
            Run($"records {Job} --plan plan --part 0").Output + Run($"records {Job} --plan plan --part 1").Output
        );
        Assert.AreEqual(2, Run($"records a.zip {Job} --plan plan --part 0").ExitCode);
    }

    [TestMethod]
    public void AZippedJobThatIsKilledAtRandomResumesToTheSameBytes()
    {
        static string Document(int n) =>
            n % 40 == 7 ? "Bad Gateway" : Feed.Of(n % 30, item => n % 9 == 0 && item == 2 ? "<item>&</item>" : null);
        string[] sources = ["a.zip", "b.xml", "-", "c.zip"];
        _folder.Write("a.zip", Bundle.Zip(Enumerable.Range(0, 300).Select(Document)));
        _folder.Write("b.xml", Document(5));
        _folder.Write("c.zip", Bundle.Zip(Enumerable.Range(0, 3000).Select(Document)));
        byte[] piped = Bundle.Tar(Enumerable.Range(0, 600).Select(Document));
        string[] Command(string flags) =>
            ["records", .. sources, .. $"--select item --skip-bad --source-field from {flags}".Split(' ')];
        string[] resumable = Command("--output out --rejects rejects --checkpoint state");

        // The slow pipe lets a checkpoint fall due. The kill comes somewhere in what follows it.
        var random = new Random(13);
        for (int round = 0; round < 2; round++)
        {
            using Process process = Tool.Start(_folder.Root, resumable);
            _ = process.StandardError.ReadToEndAsync();
            DateTime saved = File.GetLastWriteTimeUtc(_folder.PathOf("state"));
            int fed = 0;
            for (; fed < piped.Length / 2 && File.GetLastWriteTimeUtc(_folder.PathOf("state")) == saved; fed += 1024)
            {
                Send(process, piped[fed..(fed + 1024)]);
                Thread.Sleep(30);
            }

            Send(process, piped[fed..random.Next(fed, piped.Length - 2048)]);
            Thread.Sleep(random.Next(100));
            process.Kill();
            process.WaitForExit();
            Assert.IsTrue(File.Exists(_folder.PathOf("state")));
        }

        ToolRun resumed = Tool.Finish(Tool.Start(_folder.Root, resumable), piped);
        ToolRun whole = Tool.Finish(Tool.Start(_folder.Root, Command("--output whole --rejects whole-rejects")), piped);

        Assert.AreEqual((Text("whole"), Text("whole-rejects")), (Text("out"), Text("rejects")));
        Assert.AreEqual((1, 1), (whole.ExitCode, resumed.ExitCode));
        Assert.EndsWith(resumed.Error, whole.Error);
        Assert.DoesNotContain("a.zip", resumed.Error);
    }

    private static void Send(Process process, byte[] bytes)
    {
        process.StandardInput.BaseStream.Write(bytes);
        process.StandardInput.BaseStream.Flush();
    }

    private ToolRun Run(string command) => Tool.Run(_folder, command.Split(' '));

    private string Text(string name) => File.ReadAllText(_folder.PathOf(name));
}
