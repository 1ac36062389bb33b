namespace XmlEvents.Tests;

/// <summary>Which files a folder or a glob stands for.</summary>
[TestClass]
public sealed class SourceSearchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("mac", "mac/a.xml")]
    [DataRow("mac/*", "mac/a.xml")]
    [DataRow("mac/._*", "mac/._a.xml")]
    [DataRow("a[12].xml", "a1.xml a2.xml")]
    [DataRow("a[!1].xml", "a2.xml a3.xml")]
    [DataRow("[l-n]ac/*.xml", "mac/a.xml")]
    [DataRow("a[3].xml", "a[3].xml")]
    [DataRow("a[3]*", "a[3].xml")]
    [DataRow("d[1]/[bc].xml", "d[1]/b.xml")]
    [DataRow("caf\u00E9/*.xml", "cafe\u0301/a.xml")]
    public void ASearchFinds(string search, string expected)
    {
        const string Files = "mac/a.xml mac/._a.xml a1.xml a2.xml a3.xml a[3].xml d[1]/b.xml d1/b.xml cafe\u0301/a.xml";
        foreach (string name in Files.Split(' '))
        {
            _folder.Write(name, $"<r>{name}</r>");
        }

        ToolRun run = Tool.Run(_folder, "records", search, "--select", "r", "--field", "n=.", "--format", "csv");

        Assert.AreEqual($"n {expected} ", run.Output.ReplaceLineEndings(" "), run.Error);
    }

    [TestMethod]
    public void BracketsThatMatchNothingNameAMissingFile() =>
        Assert.Contains("NotFound", Tool.Run(_folder, "records", "a[1].xml", "--select", "r").Error);

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("records in --select r")]
    [DataRow("stats 'in/*.xml'")]
    [DataRow("validate deep")]
    [DataRow("parse in/*.xml")]
    public void ANameThatIsNotUtf8IsExplained(string command)
    {
        // .NET could not delete these files.
        ToolRun run = Shell.Run(
            _folder,
            "n=$(printf 'caf\\351'); mkdir -p in deep/$n; echo '<r/>' | tee in/$n.xml > deep/$n/a.xml; "
                + $"xmlevents {command} 2>&1; code=$?; rm -r in deep; exit $code"
        );

        Assert.AreEqual(2, run.ExitCode);
        Assert.Contains("not valid UTF-8", run.Output);
    }
}
