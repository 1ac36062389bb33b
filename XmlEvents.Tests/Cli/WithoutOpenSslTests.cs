namespace XmlEvents.Tests;

/// <summary>An empty file of the library's name, first on the loader's path, makes loading it fail.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class WithoutOpenSslTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void HttpWorksAndHttpsSaysWhatItNeeds()
    {
        using var server = LoopbackServer.Replying(new Reply("<a/>"));
        ToolRun secure = Run($"parse https://{server.Address.Authority}/");

        Assert.AreEqual(0, Run($"parse {server.Address}").ExitCode);
        Assert.AreEqual(2, secure.ExitCode, secure.Error);
        Assert.Contains("needs OpenSSL", secure.Error);
    }

    [TestMethod]
    [DataRow("split a.xml --select i --parts 2")]
    [DataRow("records a.xml a.xml --select i --output out --checkpoint state")]
    [DataRow("records a.xml --select i --format parquet")]
    [DataRow("validate a.xml --validation off --part 1/2")]
    public void JobsThatHashGiveTheSameOutput(string arguments)
    {
        _folder.Write("a.xml", "<a><i>1</i><i>2</i></a>");
        ToolRun run = Run(arguments);

        Assert.AreEqual(0, run.ExitCode, run.Error);
        Assert.AreEqual(ToolEnvironment.Run(_folder, arguments), run);
    }

    private ToolRun Run(string arguments)
    {
        foreach (string version in "4 3 1.1 1.0.2 1.0.0 10".Split(' '))
        {
            _folder.Write($"lib/libssl.so.{version}", "");
        }

        return ToolEnvironment.Run(_folder, arguments, ("LD_LIBRARY_PATH", _folder.PathOf("lib")));
    }
}
