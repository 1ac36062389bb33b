using System.Text.Json.Nodes;

namespace XmlEvents.Tests;

[TestClass]
public sealed class SarifLimitTests
{
    [TestMethod]
    public void AnAddressIsARelativePathAndIsNamedInTheMessage()
    {
        using var server = LoopbackServer.Replying(new Reply("<a>"));
        Uri address = server.At("/a%20b.xml");
        ToolRun run = Tool.Pipe(
            "",
            "validate",
            $"{address.AbsoluteUri}?k=1",
            "--validation",
            "off",
            "--format",
            "sarif"
        );
        JsonNode result = JsonNode.Parse(run.Output)["runs"][0]["results"][0];

        Assert.AreEqual(
            $"127.0.0.1%3A{address.Port}/a%20b.xml",
            (string)result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
        );
        Assert.StartsWith(address.AbsoluteUri, (string)result["message"]["text"]);
    }

    [TestMethod]
    public void ARunHoldsNoMoreThanGitHubTakesAndErrorsComeFirst()
    {
        using var folder = new TempFolder();
        folder.Write("s.xsd", Xsd.Numbers);
        folder.Write("a.xml", "<?xml version='1.0' encoding='iso-8859-1'?><r><n>1</n></r>");
        folder.Write("b.xml", $"<r>{Tabled.Repeat(25_002, _ => "<n>x</n>")}</r>");
        ToolRun run = Tool.Run(
            folder,
            "validate a.xml b.xml --schema s.xsd --force-encoding utf-8 --max-errors 30000 --format sarif".Split(' ')
        );
        JsonNode sarif = JsonNode.Parse(run.Output)["runs"][0];
        const string Omission = "leaves out 3 of 25,003 problems (errors: 2, warnings: 1)";

        Assert.HasCount(25_000, sarif["results"].AsArray());
        Assert.Contains(Omission, (string)sarif["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"]);
        Assert.Contains(Omission, run.Error);
    }
}
