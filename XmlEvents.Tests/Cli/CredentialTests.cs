namespace XmlEvents.Tests;

[TestClass]
public sealed class CredentialTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("http")]
    [DataRow("https")]
    public void AProxyGetsItsPasswordOnceAndNobodyElseDoes(string scheme)
    {
        using var proxy = LoopbackServer.Replying(Reply.Error(407, ("Proxy-Authenticate", "Basic realm=\"p\"")));
        ToolRun run = ToolEnvironment.Run(
            _folder,
            $"parse {scheme}://{proxy.Address.Authority}/",
            ($"{scheme}_proxy", $"http://ann:hunter2@{proxy.Address.Authority}")
        );

        Assert.Contains("407", run.Error);
        Assert.DoesNotContain("hunter2", run.Error);
        Assert.AreEqual($" | Basic {Convert.ToBase64String("ann:hunter2"u8)}", proxy.Seen("Proxy-Authorization"));
    }

    [TestMethod]
    [DataRow("no_proxy", "*", 0)]
    [DataRow("NO_PROXY", "127.0.0.0/8", 0)]
    [DataRow("no_proxy", "192.0.2.0/24", 2)]
    public void NoProxyIsHeeded(string name, string list, int exitCode)
    {
        using var proxy = LoopbackServer.Replying(Reply.Error(403));
        using var server = LoopbackServer.Replying(new Reply("<a/>"));
        ToolRun run = ToolEnvironment.Run(
            _folder,
            $"parse {server.Address}",
            ("http_proxy", proxy.At("").AbsoluteUri),
            (name, list)
        );

        Assert.AreEqual(exitCode, run.ExitCode, run.Error);
    }

    [TestMethod]
    [DataRow("parse|a.xml|http://ann:hunter/2@a.example/")]
    [DataRow("parse|a.xml|http://a.example/?key=hunter2")]
    [DataRow("parse|a.xml|--heder|Authorization: Bearer hunter2")]
    [DataRow("parse|--heder=X-Key: hunter2")]
    [DataRow("parse|a.xml|-u|ann:hunter2")]
    public void AUsageErrorRepeatsNoSecret(string arguments)
    {
        string error = Tool.Run(_folder, arguments.Split('|')).Error;

        Assert.Contains("Usage", error);
        Assert.DoesNotContain("hunter", error);
    }

    [TestMethod]
    [DataRow("<!DOCTYPE a SYSTEM 'http://ann:hunter2@a.example/?k=hunter3'><a/>")]
    [DataRow("<!DOCTYPE a SYSTEM                       'http://ann:hunter2hunter2hunter2@a.example/'><a/>")]
    [DataRow("<a b='http://ann:hunter2hunter2hunter2@a.example/a/rather/long/path/to/a/file' b=''/>")]
    public void ASourceLineShowsNoPassword(string xml)
    {
        _folder.Write("a.xml", xml);
        string output = Tool.Run(_folder, "validate", "a.xml").Output;

        Assert.Contains("***", output);
        Assert.DoesNotContain("nter", output);
    }
}
