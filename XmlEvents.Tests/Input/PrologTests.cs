using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class PrologTests
{
    [TestMethod]
    [DataRow("<!doctype r>")]
    [DataRow("<!-- <!doctype --><!DocType r [<!entity e '>'>]>\n")]
    [DataRow("<!doctype r [ >\n")]
    public void IgnoresADoctypeInAnyCase(string doctype)
    {
        string xml = doctype + "<r><![CDATA[<!doctype r>]]></r>";
        var options = new ScannerOptions { IgnoreDtd = true };

        DomResult result = Read(xml, options);

        Assert.AreEqual("<!doctype r>", result.Root.Text);
        Assert.AreEqual(XmlErrorCode.DtdSkipped, result.Warnings.Single().Code);
        Assert.HasCount(
            2,
            XmlRecords.Read(XmlSource.FromString(xml + xml), "r", new() { Scanner = options, Many = true }).ToList()
        );
    }

    [TestMethod]
    public void ADoctypeInLowerCaseNamesTheOption() =>
        Assert.Contains("--ignore-dtd", Refused("<!doctype r><r/>", XmlErrorCode.Malformed).Message);

    [TestMethod]
    [DataRow("<?xml version='1.0abc'?>", "'1.0abc' is not a version number")]
    [DataRow("<?xml version='1.0 '?>", "'1.0 ' is not a version number")]
    [DataRow("<?xml version='1.0' encoding='utf 8'?>", "'utf 8' is not the name of an encoding")]
    public void EveryCommandJudgesADeclarationAlike(string declaration, string flaw)
    {
        string xml = declaration + "<r><i/></r>";
        string second = "<?xml version='1.0'?><r><i/></r>" + xml;
        (string Input, string Command)[] jobs =
        [
            (xml, "parse -"),
            (xml, "records - --select i"),
            (xml, "stream -"),
            (second, "records - --select i --many"),
        ];
        foreach ((string input, string command) in jobs)
        {
            ToolRun lenient = Tool.Pipe(input, command.Split(' '));
            ToolRun strict = Tool.Pipe(input, [.. command.Split(' '), "--strict"]);

            Assert.AreEqual((0, 1), (lenient.ExitCode, strict.ExitCode), command);
            Assert.Contains($"Deviation: In the XML declaration, {flaw}.", lenient.Error, command);
            Assert.Contains($"Malformed: In the XML declaration, {flaw}.", strict.Error + strict.Output, command);
        }
    }
}
