namespace XmlEvents.Tests;

[TestClass]
public sealed class ElementEditTests
{
    [TestMethod]
    [DataRow("<r>\n  <a/>\n  <x/>\n  <b/>\n</r>", "x", "<r>\n  <a/>\n  <b/>\n</r>")]
    [DataRow("<r>\n  <x/> <x/> \n\n  <x/>\n</r>", "x", "<r>\n\n</r>")]
    [DataRow("<r>\n  <x/><a/>\n  <a/><x/>\n</r>", "x", "<r>\n  <a/>\n  <a/>\n</r>")]
    [DataRow("<r>t\n  <x/>\n</r>", "x", "<r>t\n  \n</r>")]
    [DataRow("<r xml:space='preserve'><a>\n <x/>\n</a></r>", "a/x", "<r xml:space='preserve'><a>\n \n</a></r>")]
    [DataRow("<r><x><x/></x><a><x/></a></r>", "//x", "<r><a/></r>")]
    [DataRow("<r k='1'><a k='2' j='3'/></r>", "//@k", "<r><a j='3'/></r>")]
    [DataRow("<r xmlns:p='u' p:k='1' k='2'/>", "@{u}k", "<r xmlns:p='u' k='2'/>")]
    [DataRow("<r><a><b/></a><a/></r>", "a/b/..", "<r><a/></r>")]
    [DataRow("<r><a k='1'/><a/></r>", "a/@k a[@k]", "<r><a/></r>")]
    public void WithoutRemoves(string xml, string paths, string expected)
    {
        ElementNode root = Scan.Root(xml);
        Assert.AreEqual(Scan.Root(expected), root.Without(paths.Split(' ')));
        Assert.AreEqual(Scan.Root(expected), root.WithNodes(root.Nodes).Without(paths.Split(' ')));
        Assert.AreEqual(Scan.Root(expected), root.WithName("r").Without(paths.Split(' ')));
    }

    [TestMethod]
    public void NoChangeGivesTheSameObject()
    {
        ElementNode root = Scan.Root("<r k='1'><a>t</a></r>");
        Assert.AreSame(root, root.Without("x", "@x", "//a/@k"));
        Assert.AreSame(root, root.Replace("a", same => same));
        Assert.AreSame(root, root.WithValue("a", "t").WithValue("@k", "1").WithValue("@x", "new"));
    }

    [TestMethod]
    public void ReplaceGoesFromTheInsideOut()
    {
        int count = 0;
        ElementNode edited = Scan.Root("<r><b><b/><b>x</b></b><b/></r>")
            .Replace("//b", each => each.Text == "x" ? null : each.WithName($"n{++count}"));
        Assert.AreEqual("<r><n2><n1/></n2><n3/></r>", edited.ToString());
    }

    [TestMethod]
    public void WithValueSetsTheOutermost()
    {
        ElementNode root = Scan.Root("<r k='1'><a>x<a>y</a></a><a><![CDATA[z]]></a></r>");
        Assert.AreEqual(
            "<r k=\"&lt;\"><a>xy&amp;</a><a><![CDATA[z&]]></a></r>",
            root.WithValue("//a", old => old + "&").WithValue("@k", "<").ToString()
        );
        Assert.AreEqual("<r k=\"1\"/>", root.WithValue(".", "").ToString());
        Assert.ThrowsExactly<ArgumentException>(() => root.WithValue("none", "\0"));
    }

    [TestMethod]
    [DataRow("..")]
    [DataRow("../@k")]
    [DataRow(".")]
    [DataRow("//a/..")]
    [DataRow("a[1]")]
    public void PathsMustLeadInside(string path)
    {
        ElementNode root = Scan.Root("<r/>");
        Assert.ThrowsExactly<ArgumentException>(() => root.Without(path));
        Assert.ThrowsExactly<ArgumentException>(() => root.Replace(path, _ => null));
    }

    [TestMethod]
    public void ReplaceTakesNoAttributes() =>
        Assert.ThrowsExactly<ArgumentException>(() => Scan.Root("<r/>").Replace("@k", _ => null));
}
