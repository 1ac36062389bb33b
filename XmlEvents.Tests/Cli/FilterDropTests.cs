namespace XmlEvents.Tests;

[TestClass]
public sealed class FilterDropTests
{
    private const string Shop = "<r>\n <i k='1'>\n  <s>a</s>\n  <t/>\n </i>\n <i k='2'><u/></i>\n</r>";

    [TestMethod]
    [DataRow("--drop s --drop @k", "<r>\n <i>\n  <t/>\n </i>\n <i><u/></i>\n</r>")]
    [DataRow("--where s --drop s --drop u", "<r>\n <i k='1'>\n  <t/>\n </i>\n</r>")]
    public void DropsParts(string flags, string expected) => Assert.AreEqual(new(0, expected, ""), Run(Shop, flags));

    [TestMethod]
    [DataRow(Shop, "none", "warning NoMatch: --drop 'none' matches nothing")]
    [DataRow("<!DOCTYPE i [<!ATTLIST i k CDATA 'd'>]><i k='1'/>", "@k", "will see k with the value 'd'")]
    [DataRow("<i xmlns:p='u'><p:a/></i>", "@xmlns:p", "the declaration stays where names need it")]
    public void WarnsOfAScrubThatDidNotWork(string xml, string path, string warning)
    {
        ToolRun run = Run(xml, $"--drop {path}");
        Assert.AreEqual(0, run.ExitCode);
        Assert.Contains(warning, run.Error);
    }

    [TestMethod]
    public void AnUnusedDeclarationGoes() =>
        Assert.AreEqual(new(0, "<i><a/></i>", ""), Run("<i xmlns:p='u'><a/></i>", "--drop @xmlns:p"));

    [TestMethod]
    [DataRow(".", "use --where")]
    [DataRow("../i", "must lead to a part of the record")]
    [DataRow("s[1]", "at character 3")]
    public void RefusesAPathToNoPart(string path, string message)
    {
        ToolRun run = Run(Shop, $"--drop {path}");
        Assert.AreEqual((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    private static ToolRun Run(string xml, string flags) => Tool.Pipe(xml, $"filter - --select i {flags}".Split(' '));
}
