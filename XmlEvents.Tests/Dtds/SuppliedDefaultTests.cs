namespace XmlEvents.Tests;

/// <summary>The entities of a rule store in an attribute's default.</summary>
[TestClass]
public sealed class SuppliedDefaultTests
{
    private const string List = "<!ATTLIST a x CDATA '(&e;)'>";

    [TestMethod]
    [DataRow(List, "(given)")]
    [DataRow("<!ENTITY e 'own'>" + List, "(own)")]
    [DataRow("<!ENTITY e '&f;!'>" + List, "(asked!)")]
    public void TheyComeAfterTheDocumentsOwn(string subset, string expected)
    {
        RuleStore rules = new RuleStore { Lookup = _ => "asked" }.Define("e", "given");

        Assert.AreEqual(
            expected,
            Scan.Root($"<!DOCTYPE a [{subset}]><a/>", new() { Rules = rules, DefaultAttributes = true }).Attribute("x")
        );
    }

    [TestMethod]
    public void EachStoreGivesASharedFileItsOwnValue()
    {
        using var folder = new TempFolder();
        folder.Write("a.dtd", List);
        folder.Write("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>");
        string ValueWith(string markup) =>
            XmlScanner
                .FileDom(
                    Path.Join(folder.Root, "a.xml"),
                    new()
                    {
                        Rules = markup is null ? null : new RuleStore().Define("e", markup),
                        DefaultAttributes = true,
                    }
                )
                .Root.Attribute("x");

        Assert.AreEqual("(&e;) | (1) | (2)", Scan.Joined([ValueWith(null), ValueWith("1"), ValueWith("2")]));
    }
}
