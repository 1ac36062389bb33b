using System.Diagnostics;

namespace XmlEvents.Tests;

[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
public sealed class ChunkCommandTests : IDisposable
{
    private const string Chunk = "xmlevents chunk in.xml --select item";

    private readonly TempFolder _folder = new();

    public ChunkCommandTests() => _folder.Write("in.xml", Feed.Of(3));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ChunksAreCompressedAndTheirNamesPrinted() =>
        Assert.AreEqual(
            new(
                0,
                "p0001.xml.gz\np0002.xml.gz\n<feed>\n<item>3</item>\n</feed>in.xml\np0001.xml.gz\np0002.xml.gz\n",
                ""
            ),
            Shell.Run(_folder, Chunk + " --records 2 --output 'p{n}.xml.gz' && gzip -dc p0002.xml.gz && ls -A")
        );

    [TestMethod]
    public void ManyChunksSortByNameAndAreNotKeptOpen()
    {
        _folder.Write("in.xml", Feed.Of(10_000));

        ToolRun run = Shell.Run(_folder, $"ulimit -n 256 && {Chunk} --records 1 --output '{{n}}' && cat 00009");

        string names = string.Concat(Enumerable.Range(1, 10_000).Select(n => $"{n:D5}\n"));
        Assert.AreEqual(new(0, names + "<feed>\n<item>9</item>\n</feed>", ""), run);
    }

    [TestMethod]
    public void ALargeRecordAndTheFilesOfAnEarlierRunAreNamed()
    {
        _folder.Write("in.xml", Feed.Of(3, n => n == 2 ? $"<item>{new string('x', 99)}</item>" : null));
        Array.ForEach(["0001.xml", "0004.xml", "00002.xml", "x4.xml"], name => _folder.Write(name, "old"));

        ToolRun run = Shell.Run(
            _folder,
            $"chmod 640 0001.xml; {Chunk} --size 60 --output '{{n}}.xml' && ls -l 0001.xml"
        );

        Assert.StartsWith("0001.xml\n0002.xml\n0003.xml\n-rw-r-----", run.Output);
        Assert.MatchesRegex(
            @"\A0002.xml: warning Oversized: This chunk has 127 bytes.*\n00002.xml: warning Leftover: .* 1 more.\n\z",
            run.Error
        );
    }

    [TestMethod]
    [DataRow("{n}.xml", @"\A\z")]
    [DataRow("out/{n}.xml", @"\Ain.xml: warning Lossy: The DOCTYPE names 'feed.dtd'.*\n\z")]
    public void ARelativeDtdThatStaysBehindIsNamed(string pattern, string error)
    {
        const string Subset = "<!-- <!ENTITY a SYSTEM 'a'> --><!ENTITY b SYSTEM 'b'><!ENTITY c SYSTEM 'urn:c'>";
        _folder.Write("in.xml", $"<!DOCTYPE feed PUBLIC 'p' 'feed.dtd' [{Subset}]>{Feed.Of(1)}");
        _folder.Write("feed.dtd", "");
        _folder.Write("out/b", "");

        Assert.MatchesRegex(error, Shell.Run(_folder, $"{Chunk} --records 1 --output '{pattern}'").Error);
    }

    [TestMethod]
    [DataRow(":", "in.xml --output '{n}'", 2, "either --records or --size")]
    [DataRow(":", "in.xml --records 1 --size 9 --output '{n}'", 2, "either --records or --size")]
    [DataRow(":", "in.xml --records 1 --output a.xml", 2, "needs {n} once")]
    [DataRow(":", "in.xml --records 1 --output '{n}/a.xml'", 2, "needs {n} once")]
    [DataRow(":", "in.xml --records 1 --output 'none/{n}'", 2, "its folder does not exist")]
    [DataRow(":", "in.xml --records 1 --output '{n}' --many", 2, "--many")]
    [DataRow("ln in.xml 0003", "in.xml --records 1 --output '{n}'", 2, "must be different files")]
    [DataRow("ln -s 0001 0003", "in.xml --records 1 --output '{n}'", 2, "it is a link")]
    [DataRow("mkdir 0003", "in.xml --records 1 --output '{n}'", 2, "is not a file")]
    [DataRow("echo '<' >>in.xml", "in.xml --records 1 --output '{n}'", 1, "error")]
    public void AFailedRunChangesNothing(string preparation, string arguments, int exitCode, string cause)
    {
        const string Listing = "ls -Ai; cat 0001 in.xml";
        string before = Shell.Run(_folder, $"echo old >0001; {preparation}; {Listing}").Output;

        ToolRun run = Shell.Run(_folder, $"xmlevents chunk --select item {arguments}");

        Assert.Contains(cause, run.Error);
        Assert.AreEqual((exitCode, "", before), (run.ExitCode, run.Output, Shell.Run(_folder, Listing).Output));
    }

    [TestMethod]
    [DataRow("TERM", "0001\nin.xml\nold")]
    [DataRow("KILL", ".{n}.partial\n.{n}.xelock\n0001\nin.xml\nold")]
    public void AnInterruptedRunLeavesOldFilesAndBlocksNothing(string signal, string left)
    {
        const string Again = Chunk + " --records 3 --output '{n}'";
        _folder.Write("0001", "old");
        using Process run = Shell.Start(_folder, "exec \"$@\" chunk - --select item --records 9000 --output '{n}'");
        run.StandardInput.Write(Feed.Of(50_000)[..^"</feed>".Length]);
        run.StandardInput.Flush();
        SpinWait.SpinUntil(() => run.HasExited || File.Exists(_folder.PathOf(".{n}.partial/2.new")));

        Assert.EndsWith("another run is writing it.\n", Shell.Run(_folder, Again).Error);
        Shell.Run(_folder, $"kill -{signal} {run.Id}");
        run.WaitForExit();

        Assert.AreEqual(left, Shell.Run(_folder, "LC_ALL=C ls -A; cat 0001").Output);
        Assert.AreEqual(new(0, "0001\n0001\nin.xml\n", ""), Shell.Run(_folder, $"{Again} && ls -A"));
    }
}
