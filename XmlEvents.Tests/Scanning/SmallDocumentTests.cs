using CsCheck;
using XmlEvents.Tree;

namespace XmlEvents.Tests;

/// <summary>A small document reads the same, whatever names its thread has kept from earlier ones.</summary>
[TestClass]
public sealed class SmallDocumentTests
{
    [TestMethod]
    public void GeneratedDocumentsReadTheSame()
    {
        var cases = Gen.Select(Gen.OneOf(XmlGen.Document, XmlGen.Damaged), Gen.Int[0, 30]);
        foreach ((string xml, int kind) in cases.Seeded(1500))
        {
            AssertSame(
                xml,
                new()
                {
                    Document = true,
                    Line = 1 + kind % 2,
                    Comments = kind != 0,
                    Space = kind == 1 ? Space.Normalize : Space.Preserve,
                    NamespaceConformant = kind == 2,
                    Limits = kind == 3 ? new() { MaxNames = 6, MaxDepth = 3 } : new(),
                }
            );
        }
    }

    [TestMethod]
    public void NothingOfOneDocumentReachesTheNext()
    {
        string[] documents =
        [
            "<?xml version='1.0'?><a xmlns='urn:a' xmlns:p='urn:p' xml:lang='fr'><p:b/></a>",
            "<a><p:b/></a>",
            "<?xml version='2.0'?><a/>",
            "<?xml version='1.0'<a/>",
            "<a xmlns='urn:a'><b></a>",
            "<a/>",
            "<a/><b/>",
            "<a/>text",
            "<a></b>",
            "\n <a>\n<b/></a>\n",
        ];

        Array.ForEach([.. documents, .. documents], xml => AssertSame(xml, new()));
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(10_000, 1)]
    [DataRow(10_000, 2)]
    public void CloseIsGivenThePlaceOfTheEnd(int lines, int threads)
    {
        (long Line, long Column) end = default;

        XmlScanner.StringDom(
            $"<r>{Inputs.Times("\n<a/>", lines)}</r> ",
            new() { Threads = threads, Close = context => end = (context.Line, context.Column) }
        );

        Assert.AreEqual((lines + 1L, 10L), end);
    }

    [TestMethod]
    public void ASmallDocumentCostsLittleMoreThanItsTree()
    {
        string xml = Inputs.Catalog(20);
        XmlScanner.StringDom(xml);

        long before = GC.GetAllocatedBytesForCurrentThread();
        XmlScanner.StringDom(xml);

        // A new XmlReader alone would take more than that.
        Assert.IsLessThan(9000, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static void AssertSame(string xml, ScannerOptions options) =>
        Assert.AreEqual(
            Outcome(XmlSource.FromTextReader(new StringReader(xml), "x"), options),
            Outcome(XmlSource.FromString(xml, "x"), options),
            xml
        );

    private static string Outcome(XmlSource source, ScannerOptions options)
    {
        try
        {
            DomResult result = XmlScanner.SourceDom(source, options);
            IEnumerable<string> places = TreeWalk
                .Of(result.Document ?? (Node)result.Root)
                .Select(step => $"{step.Node.Line}:{step.Node.Column}#{step.Node.Position}{step.Node.Language}");
            return $"{result.Root} {result.Document} {Scan.Joined(places)} {Scan.Joined(result.Warnings)}";
        }
        catch (XmlScanException e)
        {
            return e.Message;
        }
    }
}
