using System.Xml;
using System.Xml.XPath;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>A parsed tree is a view of flat arrays, which nothing but its cost may show.</summary>
[TestClass]
public sealed class ViewTests
{
    private const string Box = "<box> <i k='v'>t</i></box>";

    // More rows than one block holds.
    private static readonly string Shelves =
        $"<r>{Numbered(400, n => $"<shelf n='{n}'>{Times(Box, 50)}<last>{n}</last></shelf>")}</r>";

    [TestMethod]
    public void ALongValueIsNotCopiedAtEachCall()
    {
        string value = Times("x", 100_000);
        ElementNode root = Scan.Root($"<r k='{value}'>{value}</r>");

        Assert.AreEqual(value, root.Attribute("k"));
        Assert.AreEqual(value, root.Text);
        Assert.AreSame(root.Attribute("k"), root.Attribute("k"));
        Assert.AreSame(root.Text, ((TextNode)root.Nodes[0]).Value);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void AnElementIsOneObjectHoweverItIsReached(int threads)
    {
        ElementNode root = Scan.Root(Shelves, new() { Threads = threads, BatchSize = 999 });

        ElementNode[] found = [.. root.Descendants("last")];

        Assert.HasCount(400, found);
        foreach ((int index, ElementNode last) in found.Index())
        {
            Assert.AreSame(root.Nodes[index], last.Parent);
            Assert.AreSame(last, last.Parent.Nodes[50]);
            Assert.AreSame(last, last.Parent.Child("last"));
            Assert.AreEqual(
                (51L, index + 1L, $"{index}"),
                (last.Position, last.Parent.Position, last.Parent.Attribute("n"))
            );
        }
    }

    [TestMethod]
    public void CommentsInstructionsAndCDataKeepTheirObjects()
    {
        ElementNode root = Scan.Root("<r><!--c--><?p d?><![CDATA[x]]></r>");

        Assert.IsTrue(
            root.Nodes.SequenceEqual([root.Nodes[0], root.Nodes[1], root.Nodes[2]], ReferenceEqualityComparer.Instance)
        );
    }

    [TestMethod]
    public void ThreadsThatRaceGetTheSameObjects()
    {
        ElementNode root = Scan.Root(Shelves);

        ElementNode[][] seen =
        [
            .. Enumerable
                .Range(0, 4)
                .AsParallel()
                .Select(_ => root.Descendants("i").Select(each => each.Parent).ToArray()),
        ];

        Assert.IsTrue(seen.All(each => each.SequenceEqual(seen[0], ReferenceEqualityComparer.Instance)));
    }

    [TestMethod]
    public void ACopyIsTheParentOfItsChildren()
    {
        ElementNode root = Scan.Root("<r xmlns:p='urn:p'><p:a k='1'><b>x</b></p:a></r>");

        ElementNode copy = root.WithName("s").WithAttribute("n", "2");

        Assert.AreEqual(
            ("/s/p:a/b", "/r/p:a/b"),
            (copy.Descendants("b").Single().Path, root.Descendants("b").Single().Path)
        );
        Assert.AreEqual("""{"@xmlns:p":"urn:p","@n":"2","p:a":{"@k":"1","b":"x"}}""", copy.ToJson());
    }

    [TestMethod]
    public void ASearchMakesNoNodesOnItsWay()
    {
        ElementNode root = Scan.Root(Shelves);
        XPathNavigator navigator = root.CreateNavigator();
        navigator.Evaluate("count(//warm)");

        long before = GC.GetAllocatedBytesForCurrentThread();
        (int, double) counts = (root.Descendants("last").Count(), (double)navigator.Evaluate("count(//last)"));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // Each of the 40,000 elements has 8 bytes for a reference. Its object would take 64.
        Assert.AreEqual((400, 400d), counts);
        Assert.IsLessThan(40_000 * 20, allocated);
    }

    [TestMethod]
    [DataRow("//a")]
    [DataRow("//*/b[1]")]
    [DataRow("//item/..")]
    [DataRow("descendant-or-self::r")]
    [DataRow("//r/a[last()] | //b//a")]
    [DataRow("(//a)[2]/following-sibling::*")]
    [DataRow("//a[.//b]/preceding::b")]
    public void XPathFindsWhatItDoesInThePlatformsTree(string path)
    {
        static string Found(XPathNavigator navigator, string path) =>
            Scan.Joined(navigator.Select(path).Cast<XPathNavigator>().Select(each => $"{each.Name} {each.Value}"));

        foreach (string xml in XmlGen.Document.Seeded(100, seed: 3))
        {
            ElementNode root = Scan.Root(xml, new() { Threads = 2, BatchSize = 30 });
            using var reader = XmlReader.Create(new StringReader($"{root}"));
            XPathNavigator platforms = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();
            platforms.MoveToFirstChild();

            Assert.AreEqual(Found(platforms, path), Found(root.CreateNavigator(), path), xml);
        }
    }

    [TestMethod]
    [DataRow("\n")]
    [DataRow("")]
    public void PlacesFarFromABlocksStartAreTrue(string lineEnd)
    {
        string xml = $"<r>{Numbered(40, n => $"{Times(" ", n * 300)}<e{n}/>{Times(lineEnd, n * 1000)}")}</r>";

        foreach (ElementNode element in Scan.Root(xml).Children())
        {
            Assert.AreEqual(PlaceOf(xml, $"<{element.Name}/>"), (element.Line, element.Column));
        }
    }

    [TestMethod]
    public void AKeptRecordHoldsNoOther()
    {
        RecordNode kept = XmlRecords.Read(XmlSource.FromString(Shelves), "last").ElementAt(7);

        Assert.AreEqual((2, "7", 0), (kept.Flat.Value.Page.Count, kept.Text, kept.Parent.Nodes.Count));
    }
}
