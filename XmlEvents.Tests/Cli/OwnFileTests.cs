using System.Diagnostics;

namespace XmlEvents.Tests;

/// <summary>Jobs that write into the folder that they read.</summary>
[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
public sealed class OwnFileTests : IDisposable
{
    private const string Job = "xmlevents records 'in/*' --select r";
    private const string Second = "<d><r>2</r></d>";

    private readonly TempFolder _folder = new();

    public OwnFileTests()
    {
        _folder.Write("in/a.xml", "<d><r>1</r></d>");
        _folder.Write("in/b.xml", Second);
    }

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("xmlevents validate in --validation off --format junit > in/z.xml")]
    [DataRow("xmlevents validate 'in/*' --validation off 2> in/log")]
    [DataRow("ls in/* | sed '$a\\\nin/z.xml' | xmlevents validate --list - --validation off > in/z.xml")]
    [DataRow("xmlevents stats 'in/*' > in/counts 2> in/log")]
    [DataRow($"echo old > in/log; {Job} --output out > in/empty 2>> in/log")]
    [DataRow($"echo old > in/out.partial; {Job} --output in/out")]
    [DataRow($"echo old > in/out.partial; echo old > in/s.next; {Job} --output in/out --checkpoint in/s")]
    [DataRow($"ln -s ../out in/z.xml; {Job} --output out --checkpoint s")]
    public void WhatTheJobMakesIsNoSource(string script)
    {
        ToolRun run = Shell.Run(_folder, script);

        Assert.AreEqual(0, run.ExitCode, run.Output + run.Error);
    }

    [TestMethod]
    [DataRow($"{Job} --output in/b.xml")]
    [DataRow($"{Job} --output in/b.xml --checkpoint s")]
    [DataRow($"{Job} >> in/b.xml")]
    [DataRow($"ln in/b.xml out; {Job} --output out --checkpoint s")]
    [DataRow($"ln -s in/b.xml out; {Job} --skip-bad --rejects out")]
    [DataRow($"mv in/b.xml out.partial; ln -s ../out.partial in/b.xml; {Job} --output out")]
    [DataRow("xmlevents stats in >> in/b.xml")]
    [DataRow("xmlevents validate in >> in/b.xml")]
    [DataRow("echo in/b.xml | xmlevents validate --list - >> in/b.xml")]
    public void ASourceIsNoOutput(string script) => AssertRefused(Shell.Run(_folder, script));

    [TestMethod]
    [DataRow("")]
    [DataRow("--checkpoint in/s")]
    public void AFailedJobRunsAgain(string flags)
    {
        string job = $"{Job} --output in/out {flags}";
        _folder.Write("in/b.xml", "<d><r>2</r>");
        Assert.AreEqual(1, Shell.Run(_folder, job).ExitCode);
        _folder.Write("in/b.xml", Second);

        ToolRun run = Shell.Run(_folder, job);

        Assert.AreEqual((0, "\"1\"\n\"2\"\n"), (run.ExitCode, Text("in/out")), run.Error);
        Assert.HasCount(3, Directory.GetFiles(_folder.PathOf("in")));
    }

    [TestMethod]
    public void ASourceInPlaceOfAnUnfinishedOutputIsKept()
    {
        const string Resumable = $"{Job} --output in/b.xml --checkpoint s";

        AssertRefused(Shell.Run(_folder, $"mv in/b.xml b; echo '<d>' > in/c; {Resumable}; cp b in/b.xml; {Resumable}"));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void AResumedJobTellsItsOutputFromASource(bool isOfAnEarlierRelease)
    {
        // The checkpoint counts no output, since the piped records are not wanted. The bad source then ends the run.
        const string Resumable = "xmlevents records - 'in/*' --select r --where '.>0' --checkpoint in/s --output";
        _folder.Write("in/c.xml", "<d>");
        string piped = RunPastACheckpoint($"{Resumable} in/out");
        _folder.Write("piped", piped);
        _folder.Write("in/c.xml", "<d/>");
        Assert.AreNotEqual("", Text("in/out"));
        if (isOfAnEarlierRelease)
        {
            _folder.Write("in/s", Text("in/s").Replace("\"startNotes\":true,", "", StringComparison.Ordinal));
            File.Delete(_folder.PathOf("in/.out.xemade"));
        }

        AssertRefused(Shell.Run(_folder, $"{Resumable} in/b.xml < piped"));
        ToolRun run = Shell.Run(_folder, $"cat piped | {Resumable} in/out");

        Assert.AreEqual((0, "\"1\"\n\"2\"\n"), (run.ExitCode, Text("in/out")), run.Error);
    }

    /// <summary>Returns what was piped in.</summary>
    private string RunPastACheckpoint(string script)
    {
        using Process process = Shell.Start(_folder, script);
        string piped = "";
        for (string next = "<d>"; !File.Exists(_folder.PathOf("in/s")); next = "<r>0</r>")
        {
            piped += next;
            process.StandardInput.Write(next);
            process.StandardInput.Flush();
            Thread.Sleep(30);
        }

        Assert.AreEqual(1, Tool.Finish(process, "</d>"u8.ToArray()).ExitCode);
        return piped + "</d>";
    }

    private void AssertRefused(ToolRun run)
    {
        Assert.AreEqual((2, Second), (run.ExitCode, Text("in/b.xml")), run.Error);
        Assert.Contains("must be different files", run.Error);
    }

    private string Text(string name) => File.ReadAllText(_folder.PathOf(name));
}
