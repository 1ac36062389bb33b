using System.Diagnostics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace XmlEvents.Tests;

/// <summary>What records leaves behind when a run fails or is killed.</summary>
[TestClass]
public sealed class RecordsOutputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void EveryCharacterIsEscapedAsTheJsonWriterWould()
    {
        var codes = Enumerable.Range(0x20, 0x11000).Where(code => Rune.IsValid(code) && code is not (0xFFFE or 0xFFFF));
        int[][] texts = [.. codes.Chunk(7), [9, 10, 13]];
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        _folder.Write(
            "all.xml",
            $"<r>{string.Concat(texts.Select(text => $"<a b='{string.Concat(text.Select(code => $"&#{code};"))}'/>"))}</r>"
        );
        using var expected = new MemoryStream();
        using (var writer = new Utf8JsonWriter(expected, options))
        {
            XmlScanner.FileDom(_folder.PathOf("all.xml")).Root.WriteJson(writer);
        }

        Assert.AreEqual(0, Run("records all.xml --select /r --output out").ExitCode);
        Assert.AreEqual($"{Encoding.UTF8.GetString(expected.ToArray())}\n", Text("out"));
    }

    [TestMethod]
    public void OnlyACompleteRunReplacesTheOutput()
    {
        _folder.Write("out", "old");
        _folder.Write("bad.xml", Feed.Of(2)[..^3]);
        _folder.Write("good.xml", Feed.Of(1));

        Assert.AreEqual(1, Run("records bad.xml --select item --output out").ExitCode);
        Assert.AreEqual(("old", "\"1\"\n\"2\"\n"), (Text("out"), Text("out.partial")));
        Assert.AreEqual(new(0, "", ""), Run("records good.xml --select item --output out"));
        Assert.AreEqual(("\"1\"\n", false), (Text("out"), File.Exists(_folder.PathOf("out.partial"))));
    }

    [TestMethod]
    [DataRow("out.partial", "--output out")]
    [DataRow("state.next", "--output out --checkpoint state")]
    [DataRow("feed.xml", "--output link --checkpoint state")]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void TheSourceIsNeverWrittenOver(string source, string flags)
    {
        File.CreateSymbolicLink(_folder.PathOf("link"), _folder.Write(source, Feed.Of(2)));
        ToolRun run = Run($"records {source} --select item {flags}");

        Assert.AreEqual((2, Feed.Of(2)), (run.ExitCode, Text(source)));
        Assert.Contains("must be different files", run.Error);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void ALinkToADeviceIsNoFile()
    {
        _folder.Write("feed.xml", Feed.Of(2));
        File.CreateSymbolicLink(_folder.PathOf("link"), "/dev/null");

        Assert.Contains(
            "link is not a file",
            Run("records feed.xml --select item --output link --checkpoint state").Error
        );
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ARedirectedDeviceKeepsWhatItsFileHolds()
    {
        _folder.Write("log", "earlier\n");
        _folder.Write("feed.xml", Feed.Of(1));

        Assert.AreEqual(
            new(0, "", ""),
            Shell.Run(_folder, "xmlevents records - --select item --output /dev/stdout <feed.xml >>log")
        );
        Assert.AreEqual("earlier\n\"1\"\n", Text("log"));
    }

    [TestMethod]
    public void AClosedPipeEndsTheRunQuietly()
    {
        _folder.Write("feed.xml", Feed.Of(100_000));

        Assert.AreEqual((0, ""), Tool.RunAndCloseOutput(_folder, "records", "feed.xml", "--select", "item"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AFullDiskIsAnError()
    {
        _folder.Write("feed.xml", Feed.Of(2));
        ToolRun run = Run("records feed.xml --select item --output /dev/full");

        Assert.AreEqual(2, run.ExitCode);
        Assert.StartsWith("xmlevents: error WriteFailed: The output cannot be written", run.Error);
    }

    [TestMethod]
    public void AKilledRunResumesToTheSameBytes()
    {
        const string Command = "records - --select item --format csv --field n=. --skip-bad";
        const string Resumable = Command + " --output out --rejects rejects --checkpoint state";
        byte[] input = Scan.Bytes(
            Feed.Of(20_000, n => n % 7 == 0 && n is < 100 or > 19_950 ? $"<item>&{n}</item>" : null)
        );
        ToolRun Feeding(string command) => Tool.Finish(Tool.Start(_folder.Root, command.Split(' ')), input);

        KillAfterACheckpoint(Resumable, input);
        Assert.StartsWith("n\r\n1\r\n", Text("out"));

        // A kill may also come after writes that the checkpoint does not count.
        File.AppendAllText(_folder.PathOf("out"), "half a ro");
        ToolRun otherFlags = Feeding(Resumable + " --field m=.");
        string otherOutput = _folder.Write("other", new string('x', input.Length));
        ToolRun otherFile = Feeding(Resumable.Replace("--output out", "--output other", StringComparison.Ordinal));
        ToolRun resumed = Feeding(Resumable);
        ToolRun whole = Feeding(Command + " --output whole --rejects whole-rejects");

        Assert.AreEqual((2, 1, 1), (otherFlags.ExitCode, resumed.ExitCode, whole.ExitCode));
        Assert.Contains("made with other flags", otherFlags.Error);
        Assert.AreEqual((2, input.Length), (otherFile.ExitCode, File.ReadAllText(otherOutput).Length));
        Assert.Contains("which the checkpoint counts on", otherFile.Error);
        Assert.AreEqual((Text("whole"), Text("whole-rejects")), (Text("out"), Text("rejects")));
        Assert.EndsWith(resumed.Error, whole.Error);
        Assert.DoesNotContain("Record 7,", resumed.Error);
        Assert.IsEmpty(Directory.GetFiles(_folder.Root, "*state*"));
    }

    [TestMethod]
    public void AResumedRunKnowsWhatWasChosenAndWhatMatched()
    {
        const string Command =
            "records - --select item --field early=@k --xpath n=number() --field never=x "
            + "--output out --checkpoint state";
        byte[] input = Scan.Bytes(Feed.Of(20_000, n => n == 1 ? "<item k='a'>1</item>" : null));
        ToolRun Feeding(string command) => Tool.Finish(Tool.Start(_folder.Root, command.Split(' ')), input);

        KillAfterACheckpoint(Command + " --where @k|text()[.>19999]", input);
        ToolRun otherChoice = Feeding(Command + " --where @k");
        ToolRun resumed = Feeding(Command + " --where @k|text()[.>19999]");

        Assert.Contains("made with other flags", otherChoice.Error);
        Assert.AreEqual(
            "{\"early\":\"a\",\"n\":1,\"never\":null}\n{\"early\":null,\"n\":20000,\"never\":null}\n",
            Text("out")
        );
        Assert.Contains("--field never", resumed.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Single());
    }

    private void KillAfterACheckpoint(string command, byte[] input)
    {
        using Process process = Tool.Start(_folder.Root, command.Split(' '));
        try
        {
            foreach (byte[] chunk in input.Chunk(200).SkipLast(1).TakeWhile(_ => !File.Exists(_folder.PathOf("state"))))
            {
                process.StandardInput.BaseStream.Write(chunk);
                process.StandardInput.BaseStream.Flush();
                Thread.Sleep(30);
            }
        }
        finally
        {
            process.Kill();
            process.WaitForExit();
        }

        Assert.IsTrue(File.Exists(_folder.PathOf("state")));
    }

    private ToolRun Run(string command) => Tool.Run(_folder, command.Split(' '));

    private string Text(string name) => File.ReadAllText(_folder.PathOf(name));
}
