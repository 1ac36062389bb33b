namespace XmlEvents.Tests;

[TestClass]
public sealed class FormatCommandTests
{
    [TestMethod]
    public void SaysWhySpacesStayAndTakesThemOutOnRequest()
    {
        const string Xml = "<r> <a/> <a/> </r>\n";

        ToolRun kept = Tool.Pipe(Xml, "format", "-");

        Assert.AreEqual((0, Xml), (kept.ExitCode, kept.Output));
        Assert.Contains("--ignore-spaces", kept.Error);
        Assert.AreEqual(new(0, "<r><a/><a/></r>\n", ""), Tool.Pipe(Xml, "format", "-", "--minify", "--ignore-spaces"));
    }

    [TestMethod]
    public void TextPastTheLookAheadLeavesTheOldFile()
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", "<r>\n<a/><a/>\ntext</r>");
        string output = folder.Write("b.xml", "old");

        ToolRun run = Tool.Run(folder, "format", "a.xml", "--look-ahead", "4", "--output", "b.xml");

        Assert.AreEqual((1, "old"), (run.ExitCode, File.ReadAllText(output)));
        Assert.Contains("a.xml:3:1", run.Error);
        Assert.Contains("--look-ahead to 8 ", run.Error);
    }

    [TestMethod]
    public void LeavesAStandaloneDocumentValid()
    {
        const string Xml = "<?xml version='1.0' standalone='yes'?>\n<!DOCTYPE r SYSTEM 'r.dtd'>\n<r><a/><a/></r>\n";
        using var folder = new TempFolder();
        folder.Write("r.dtd", "<!ELEMENT r (a*)><!ELEMENT a EMPTY>");
        folder.Write("a.xml", Xml);

        ToolRun run = Tool.Run(folder, "format", "a.xml", "--validation", "dtd");

        Assert.AreEqual((0, Xml), (run.ExitCode, run.Output));
        Assert.Contains("standalone", run.Error);
    }

    [TestMethod]
    public void HonoursAnExternalDtd()
    {
        using var folder = new TempFolder();
        folder.Write("r.dtd", "<!ELEMENT p (#PCDATA|b)*>");
        folder.Write("a.xml", "<!DOCTYPE r SYSTEM 'r.dtd'><r><p><b/></p></r>");

        Assert.AreEqual(
            new(0, "<!DOCTYPE r SYSTEM 'r.dtd'>\n<r>\n  <p><b/></p>\n</r>\n", ""),
            Tool.Run(folder, "format", "a.xml")
        );
    }
}
