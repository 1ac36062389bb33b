using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace XmlEvents.Tests;

/// <summary>No result depends on how the input arrives.</summary>
[TestClass]
public sealed class RouteTests
{
    [TestMethod]
    [DataRow(
        "<?xml version='1.0' encoding='UTF-8'?>\r\n<!--a-b--><a x='1\r\n2'>t&amp;u\r\n😀<![CDATA[]]]]>é<?p ?d?>"
            + "</a\n><!--z-->\n"
    )]
    [DataRow("<!DOCTYPE a [<!ENTITY e '<b>]]&gt;</b>'><!ATTLIST a d CDATA '>'>]><a>x&e;y</a>")]
    [DataRow("<a>\n<b></c></a>")]
    [DataRow("<a>x]]>y</a>")]
    [DataRow("<a>x &nope; y</a>")]
    [DataRow("<a>fish & chips</a>")]
    [DataRow("<a/>\n<b/>")]
    [DataRow("<a/> text")]
    [DataRow("<a><!-&--></a>")]
    [DataRow("<a><![CDAXA[x]]></a>")]
    [DataRow("<!DOCTPE a><a/>")]
    [DataRow("<a><b x='1")]
    [DataRow("<a>text&am")]
    public async Task AnExampleCutAtEveryByteReadsTheSame(string xml) => await AssertRoutesAgree(xml, everyCut: true);

    [TestMethod]
    public async Task GeneratedDocumentsReadTheSameByEveryRoute()
    {
        foreach (string xml in XmlGen.Document.Seeded(60))
        {
            await AssertRoutesAgree(xml, everyCut: xml.Length < 160);
        }
    }

    [TestMethod]
    public async Task DamagedDocumentsFailTheSameByEveryRoute()
    {
        // A string ignores its declared encoding, so damage there rightly differs.
        foreach (
            string xml in XmlGen.Damaged.Seeded(300).Where(xml => !xml.Contains("encoding", StringComparison.Ordinal))
        )
        {
            await AssertRoutesAgree(xml, everyCut: false);
        }
    }

    [TestMethod]
    public void TreesAreThoseOfXDocument()
    {
        foreach (string xml in XmlGen.Document.Seeded(300, seed: 2))
        {
            XElement expected = Load(xml);
            expected
                .DescendantsAndSelf()
                .Where(element => !element.Nodes().Any())
                .ToList()
                .ForEach(empty => empty.RemoveNodes());
            Assert.AreEqual(
                expected.ToString(SaveOptions.DisableFormatting),
                Scan.Root(xml).ToXElement().ToString(SaveOptions.DisableFormatting),
                xml
            );
            Assert.AreEqual(expected.Value, Scan.Root(xml, new() { Hook = (node, _) => node }).Text, xml);
        }
    }

    [TestMethod]
    public void VerdictsAreThoseOfXmlReader()
    {
        // Damage may put the emoji into a name, where XmlReader alone would refuse it. It may also spoil the name
        // of the encoding, which XmlReader does not check in a string.
        foreach (
            string xml in XmlGen
                .Damaged.Seeded(1000, seed: 3)
                .Where(xml => !Regex.IsMatch(xml, """encoding="[\w.-]*[^\w."-]"""))
        )
        {
            Assert.AreEqual(
                Reads<XmlException>(() => Load(xml.Replace("😀", "é", StringComparison.Ordinal))),
                Reads<XmlScanException>(() => Scan.Root(xml, new() { NamespaceConformant = true, Strict = true })),
                xml
            );
        }
    }

    [TestMethod]
    public void EveryPlacePointsAtItsMarkup()
    {
        foreach (string xml in XmlGen.Document.Seeded(300, seed: 4))
        {
            string[] lines = Regex.Split(xml, "\r\n|\r|\n");
            Scan.Root(
                xml,
                new()
                {
                    Event = (e, _) =>
                        Assert.StartsWith(
                            e.Node switch
                            {
                                ElementNode element => "<" + element.Name,
                                AttributeNode attribute => attribute.Name,
                                TextNode { IsCData: true } => "<![CDATA[",
                                TextNode { Value: ['t', ..] } => "text",
                                CommentNode => "<!--",
                                InstructionNode instruction => "<?" + instruction.Target,
                                _ => "",
                            },
                            lines[e.Line - 1][((int)e.Column - 1)..],
                            xml
                        ),
                }
            );
        }
    }

    private static XElement Load(string xml) =>
        XDocument
            .Load(
                XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Parse }),
                LoadOptions.PreserveWhitespace
            )
            .Root;

    private static bool Reads<TError>(Action read)
        where TError : Exception
    {
        try
        {
            read();
            return true;
        }
        catch (TError)
        {
            return false;
        }
    }

    internal static async Task AssertRoutesAgree(string xml, bool everyCut)
    {
        using var folder = new TempFolder();
        byte[] bytes = Scan.Bytes(xml);
        string path = folder.Write("a.xml", bytes);
        string expected = await Observe(() => XmlSource.FromString(xml));

        Assert.AreEqual(expected, await Observe(() => XmlSource.FromFile(path)), xml);
        Assert.AreEqual(expected, await Observe(() => XmlSource.FromFile(path), isAsync: true), xml);
        Assert.AreEqual(expected, await Observe(() => XmlSource.FromStream(new MemoryStream(bytes))), xml);
        Assert.AreEqual(
            expected,
            await Observe(() => XmlSource.FromStream(new AsyncOnlyStream(bytes, step: 23)), isAsync: true),
            xml
        );
        Assert.AreEqual(expected, await Observe(() => XmlSource.FromBytes(bytes)), xml);
        Assert.AreEqual(expected, await Observe(() => XmlSource.FromTextReader(new TrickleReader(xml))), xml);
        Assert.AreEqual(expected, await Observe(() => XmlSource.Empty, bytes.Chunk(1)), xml);
        for (int cut = 0; everyCut && cut <= bytes.Length; cut++)
        {
            Assert.AreEqual(
                expected,
                await Observe(() => XmlSource.Empty, [bytes[..cut], bytes[cut..]]),
                $"Cut at {cut}: {xml}"
            );
        }
    }

    /// <summary>All that the Event callback, the plain tree and a handler show of one input, errors included.</summary>
    internal static async Task<string> Observe(
        Func<XmlSource> source,
        IEnumerable<byte[]> chunks = null,
        bool isAsync = false
    )
    {
        List<string> log = [];
        ScannerOptions Options() =>
            new() { Document = true, Continuation = chunks is null ? null : Scan.Chunks(chunks) };

        async Task Dom(ScannerOptions options)
        {
            DomResult result = isAsync
                ? await XmlScanner.SourceDomAsync(source(), options)
                : XmlScanner.SourceDom(source(), options);
            log.Add(result.Document.ToString());
            log.AddRange(
                result
                    .Root.Descendants()
                    .Prepend(result.Root)
                    .SelectMany(element => element.Nodes)
                    .Select(node => $"{node.Position}@{node.Line}:{node.Column}")
            );
        }

        async Task Sax() =>
            _ = isAsync
                ? await XmlScanner.SourceSaxAsync(source(), new LogHandler(withPlaces: true), log, Options())
                : XmlScanner.SourceSax(source(), new LogHandler(withPlaces: true), log, Options());

        foreach (
            Func<Task> run in new[]
            {
                Sax,
                () => Dom(Options()),
                () => Dom(Options() with { Event = (e, _) => log.Add(e.ToString()) }),
            }
        )
        {
            try
            {
                await run();
            }
            catch (XmlScanException e)
            {
                log.Add((e.Problem with { SourceName = "" }).ToString());
            }
        }

        return string.Join('\n', log);
    }
}
