namespace XmlEvents.Tests;

/// <summary>Paths where a member takes a name.</summary>
[TestClass]
public sealed class NamePathTests
{
    private const string Xml =
        "<b id='7' xmlns:p='http://x/y'><a>1</a><b><c>2</c></b><p:b><c>3</c><b><c>4</c></b></p:b><c>5</c></b>";

    [TestMethod]
    [DataRow("*", "1 | 2 | 34 | 5", "1 | 2 | 2 | 34 | 3 | 4 | 4 | 5")]
    [DataRow("b/c", "2 | 3", "2 | 3 | 4")]
    [DataRow("c | a|a", "1 | 5", "1 | 2 | 3 | 4 | 5")]
    [DataRow("{http://x/y}*", "34", "34")]
    [DataRow("{http://x/y}b/*|p:b", "34 | 3 | 4", "34 | 3 | 4")]
    [DataRow("{http://x/y}b", "34", "34")]
    [DataRow("no name", "", "")]
    public void ElementsAreFoundByAPathOfNames(string path, string children, string descendants)
    {
        foreach (ElementNode root in new[] { Scan.Root(Xml), Scan.Root(Xml).WithAttribute("id", "copy") })
        {
            Assert.AreEqual(children, Scan.Joined(root.Children(path).Select(element => element.Text)));
            Assert.AreEqual(children.Split(" | ")[0], root.Child(path)?.Text ?? "");
            Assert.AreEqual(descendants, Scan.Joined(root.Descendants(path).Select(element => element.Text)));
        }
    }

    [TestMethod]
    [DataRow("b/@id")]
    [DataRow("b[1]")]
    [DataRow("/b")]
    [DataRow("b//c")]
    [DataRow("..")]
    [DataRow("text()")]
    public void AnyOtherPathIsRefused(string path)
    {
        ElementNode root = Scan.Root(Xml);

        Assert.ThrowsExactly<ArgumentException>(() => root.Child(path));
        Assert.ThrowsExactly<ArgumentException>(() => root.Children(path));
        Assert.ThrowsExactly<ArgumentException>(() => root.Descendants(path));
        Assert.ThrowsExactly<ArgumentException>(() => root.Attribute(path));
        Assert.ThrowsExactly<ArgumentException>(() => root.WithAttribute(path, null));
    }

    [TestMethod]
    public void AnAttributesNameMayFollowAnAtSign()
    {
        ElementNode root = Scan.Root(Xml);

        Assert.AreEqual(("7", "7", null), (root.Attribute("@id"), root.Attribute("@{}id"), root.Attribute("@no")));
        Assert.IsNull(root.WithAttribute("@id", null).Attribute("id"));
        Assert.AreEqual("77", XmlScanner.StringSax(Xml, new IdReader(), "").State);
    }

    [TestMethod]
    public void AFoldTakesSelectors()
    {
        XmlFold<int, string> fold = new XmlFold<int, string>()
            .OnElement(step => string.Concat(step.Children))
            .On("{http://x/y}b", step => $"({string.Concat(step.Children)})")
            .On("/b/c|a", _ => "x")
            .On("b/c", step => step.As("alias"))
            .On("alias", _ => "c")
            .On("a", _ => "a");

        Assert.AreEqual("ac(cc)x", XmlScanner.StringSax(Xml, fold, 0).Value);
        Assert.ThrowsExactly<ArgumentException>(() => fold.On("b[1]", _ => ""));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    public void TheAncestorsOfAHandlersTreeHaveTheirAttributes(int threads)
    {
        string groups = string.Concat(
            Enumerable.Range(0, 20_000).Select(n => $"<g id='{n}'><x id='x'/><t id='t'/></g>")
        );

        List<string> seen = XmlScanner
            .StringSax($"<r id='r'>{groups}</r>", new TreeReader(), [], new() { Threads = threads })
            .State;

        CollectionAssert.AreEqual(Enumerable.Range(0, 20_000).Select(n => $"{n} | r").ToList(), seen);
    }

    private sealed class IdReader : SaxHandler<string>
    {
        public override void OnStart(SaxElement element, ref string state) => state += element.Attribute("@id");

        public override void OnEnd(SaxElement element, ref string state) => state += element.Attribute("@id");
    }

    private sealed class TreeReader : SaxHandler<List<string>>
    {
        public override void OnStart(SaxElement element, ref List<string> state)
        {
            if (element.Name == "t")
            {
                element.ReadAsTree();
            }
        }

        public override void OnTree(ElementNode tree, ref List<string> state) =>
            state.Add(Scan.Joined(tree.Parents().Select(parent => parent.Attribute("id"))));
    }
}
