using System.Xml;
using System.Xml.XPath;
using CsCheck;
using XmlEvents.Query;

namespace XmlEvents.Tests;

[TestClass]
public sealed class NodePathTests
{
    private const string Nested = "<r k='0'><s k='1'><p>1</p><s><p k='2'>2</p></s><p>3</p></s></r>";

    // Each step, and the same in XPath.
    private static readonly (string Ours, string XPath)[] Steps =
    [
        ("/*", "/*"),
        ("//*", "//*"),
        ("/..", "/parent::*"),
        ("/..", "/parent::*"),
        ("/.", "/."),
        ("/a", "/*[local-name()='a']"),
        ("//a", "//*[local-name()='a']"),
        ("//p:a", "//*[name()='p:a']"),
        ("//{urn:p}*", "//*[namespace-uri()='urn:p']"),
        ("/{}b", "/b"),
        ("//*[@k]", "//*[@k]"),
        ("//*[@xml:lang='en']", "//*[@*[name()='xml:lang']='en']"),
    ];

    private static readonly (string Ours, string XPath)[] Endings =
    [
        ("", ""),
        ("/@id", "/@id"),
        ("//@k", "//@k"),
        ("//@{urn:p}k", "//@*[name()='p:k']"),
    ];

    [TestMethod]
    public void PathsAgreeWithXPathFromEveryElement()
    {
        Gen<(string Ours, string XPath)[]> paths = Gen.Select(
            Gen.Int[0, Steps.Length - 1].Select(index => Steps[index]).Array[0, 5],
            Gen.Int[0, Endings.Length - 1].Select(index => Endings[index]),
            (steps, ending) => steps.Append(ending).ToArray()
        );
        int found = 0;
        foreach ((int seed, string xml) in XmlGen.Document.Seeded(100).Index())
        {
            // The children of a changed copy are made anew at each visit.
            ElementNode root = seed % 2 == 0 ? Scan.Root(xml) : Scan.Root(xml).WithAttribute("id", "copy");
            var document = new XPathDocument(XmlReader.Create(new StringReader(root.ToString())), XmlSpace.Preserve);
            XPathNavigator[] theirs = [.. document.CreateNavigator().Select("//*").Cast<XPathNavigator>()];
            foreach ((string Ours, string XPath)[] steps in paths.Seeded(150, (ulong)seed))
            {
                string path = "." + string.Concat(steps.Select(step => step.Ours));
                foreach ((ElementNode ours, XPathNavigator start) in root.Descendants().Prepend(root).Zip(theirs))
                {
                    string[] expected = [.. Select(start, steps).Select(node => node.Value)];
                    found += expected.Length;
                    Assert.AreEqual(Scan.Joined(expected), Values(ours, path), $"{path} from {ours.Path} in {xml}");
                }
            }
        }

        Assert.IsGreaterThan(5000, found);
    }

    [TestMethod]
    public void BranchesAgreeWithXPathsUnion()
    {
        Gen<(string Ours, string XPath)[]> paths = Gen.Select(
            Gen.Int[0, Steps.Length - 1].Select(index => Steps[index]).Array[0, 3],
            Gen.Int[0, Endings.Length - 1].Select(index => Endings[index]),
            (steps, ending) => steps.Append(ending).ToArray()
        );
        foreach ((int seed, string xml) in XmlGen.Document.Seeded(60).Index())
        {
            ElementNode root = seed % 2 == 0 ? Scan.Root(xml) : Scan.Root(xml).WithAttribute("id", "copy");
            var document = new XPathDocument(XmlReader.Create(new StringReader(root.ToString())), XmlSpace.Preserve);
            XPathNavigator[] theirs = [.. document.CreateNavigator().Select("//*").Cast<XPathNavigator>()];
            foreach ((string Ours, string XPath)[][] branches in paths.Array[2, 3].Seeded(50, (ulong)seed))
            {
                string path = string.Join(
                    '|',
                    branches.Select(steps => "." + string.Concat(steps.Select(step => step.Ours)))
                );
                string xpath = string.Join(
                    '|',
                    branches.Select(steps => "." + string.Concat(steps.Select(step => step.XPath)))
                );
                foreach ((ElementNode ours, XPathNavigator start) in root.Descendants().Prepend(root).Zip(theirs))
                {
                    string expected = Scan.Joined(
                        start.Select(xpath).Cast<XPathNavigator>().Select(node => node.Value)
                    );
                    Assert.AreEqual(expected, Values(ours, path), $"{path} from {ours.Path} in {xml}");
                }
            }
        }
    }

    [TestMethod]
    public void BranchesPutKeptChildrenBeforeTheRecord()
    {
        RecordNode record = Feed.Read("<d><x/><a>1</a><b>2</b><i>3</i></d>", "i", new() { Keep = "a|b" }).Single();

        Assert.AreEqual("1 | 2 | 3", Values(record, ".|../b|../a|../*"));
    }

    [TestMethod]
    [DataRow("//s//p", "1 | 2 | 3")]
    [DataRow("//s/p", "1 | 2 | 3")]
    [DataRow("//p/..", "123 | 2")]
    [DataRow("s/p/../@k", "1")]
    [DataRow("//@k", "0 | 1 | 2")]
    [DataRow("//.", "123")]
    [DataRow("s/s//../@k", "1")]
    [DataRow("s/s/p | s/p|//p", "1 | 2 | 3")]
    [DataRow("//p/@k|s/p|@k|@{}k", "0 | 1 | 2 | 3")]
    [DataRow("s/@k|s", "123 | 1")]
    [DataRow("s[@k='1|2']|none", "")]
    public void APathGivesEachNodeOnceAndInOrder(string path, string values) =>
        Assert.AreEqual(values, Values(Scan.Root(Nested), path));

    [TestMethod]
    [DataRow("../../@k", "top")]
    [DataRow("//p/../../../@k", "group | 0")]
    [DataRow("//p/../../..//p", "1 | 2 | 3")]
    [DataRow("//p/../../..", " | 123")]
    [DataRow("..//p", "")]
    [DataRow("../*", "")]
    [DataRow("../../..", "")]
    public void ARecordsAncestorsHaveAttributesAndNoChildren(string path, string values)
    {
        RecordNode record = Feed.Read($"<d k='top'><g k='group'>{Nested}</g></d>", "r", new() { Keep = "*" }).Single();

        Assert.AreEqual(values, Values(record, path));
    }

    [TestMethod]
    [DataRow("/a", 0)]
    [DataRow("a/", 2)]
    [DataRow("a///b", 3)]
    [DataRow("...", 2)]
    [DataRow("@a/b", 2)]
    [DataRow("a[1]", 2)]
    [DataRow("1a", 0)]
    [DataRow("a:b:c", 3)]
    [DataRow("a,b", 1)]
    [DataRow("$a", 0)]
    [DataRow("child::a", 6)]
    [DataRow("a|", 2)]
    [DataRow("a[@b;c]", 4)]
    [DataRow("text()", 4)]
    public void WhatIsNoPathIsRefusedAtItsPlace(string path, int index) =>
        Assert.AreEqual(index + 1, Assert.ThrowsExactly<Fault>(() => PathParser.ParseNodePath(path)).Site.Place.Column);

    [TestMethod]
    public void NoPathRecurses()
    {
        const int Depth = 50_000;
        ElementNode root = Scan.Root(
            Inputs.Times("<s>", Depth) + "x" + Inputs.Times("</s>", Depth),
            new() { Limits = new() { MaxDepth = Depth } }
        );

        Assert.AreEqual(Inputs.Times("x", Depth - 2), string.Concat(ValuesFrom(root, "//s//s/..")));
    }

    private static string Values(ElementNode start, string path) => Scan.Joined(ValuesFrom(start, path));

    private static List<string> ValuesFrom(ElementNode start, string path)
    {
        List<PathMatch> found = [];
        PathParser.ParseNodePath(path).Find(start, found);
        return found.ConvertAll(match => match.Value);
    }

    private static IEnumerable<XPathNavigator> Select(XPathNavigator start, (string Ours, string XPath)[] steps) =>
        start.Select("." + string.Concat(steps.Select(step => step.XPath))).Cast<XPathNavigator>();
}
