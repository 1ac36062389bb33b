using System.Text;
using System.Xml;

namespace XmlEvents.Tests;

[TestClass]
public sealed class XmlWriterTests
{
    private const string Whole =
        "<!--c--><r xmlns='urn:d' xmlns:p='urn:p' p:k='a&#10;b' xml:lang='en'>t&#13;<![CDATA[<x>]]>"
        + "<?pi d?><p:e/> <n xmlns=''>&amp;</n></r><?end?>";

    private static readonly XmlWriterSettings Exact = new()
    {
        Async = true,
        ConformanceLevel = ConformanceLevel.Auto,
        NewLineHandling = NewLineHandling.Entitize,
        OmitXmlDeclaration = true,
    };

    [TestMethod]
    public async Task ADocumentParsesBackToAnEqualOne()
    {
        DocumentNode document = XmlScanner.StringDom(Whole, new() { Document = true }).Document;
        string written = await WriteBothWays(document);

        Assert.AreEqual(document, XmlScanner.StringDom(written, new() { Document = true }).Document);
        Assert.Contains("<![CDATA[<x>]]>", written);
    }

    [TestMethod]
    public async Task AnElementKeepsItsNamespacesInsideTheWritersOwn()
    {
        ElementNode root = Scan.Root("<r xmlns:p='urn:p'><e type='p:t'/></r>");

        Assert.AreEqual(
            """<out xmlns="urn:out"><e type="p:t" xmlns:p="urn:p" xmlns="" /></out>""",
            await WriteBothWays(root.Child("e"), wraps: true)
        );
    }

    [TestMethod]
    public async Task EveryKindOfNodeCanBeWrittenAlone()
    {
        (Node Node, string Written)[] cases =
        [
            (new AttributeNode("k", "<"), """<out k="&lt;" xmlns="urn:out" />"""),
            (new AttributeNode("xmlns", "urn:out"), """<out xmlns="urn:out" />"""),
            (new AttributeNode("p:k", "v", "urn:p"), """<out p:k="v" xmlns:p="urn:p" xmlns="urn:out" />"""),
            (new TextNode("<"), """<out xmlns="urn:out">&lt;</out>"""),
            (new TextNode("<", isCData: true), """<out xmlns="urn:out"><![CDATA[<]]></out>"""),
        ];
        foreach ((Node node, string written) in cases)
        {
            Assert.AreEqual(written, await WriteBothWays(node, wraps: true));
        }
    }

    [TestMethod]
    [DataRow("<r><e u:k='1'/></r>")]
    [DataRow("<r><u:e/></r>")]
    [DataRow("<r><preț/></r>")]
    public void ANameThatAWriterCannotHoldIsRefusedBeforeAnythingIsWritten(string xml)
    {
        using XmlWriter writer = XmlWriter.Create(new StringBuilder());
        ElementNode root = Scan.Root(xml, new() { NamespaceConformant = false });

        Assert.Contains(
            "XmlWriter",
            Assert.ThrowsExactly<InvalidOperationException>(() => root.WriteTo(writer)).Message
        );
        Assert.AreEqual(WriteState.Start, writer.WriteState);
    }

    [TestMethod]
    public async Task CancellingEndsTheWritingInsideAnElement()
    {
        using var stop = new CancellationTokenSource();
        using var output = new CancellingWriter(stop);
        await using XmlWriter writer = XmlWriter.Create(output, Exact);
        ElementNode large = Scan.Root(Feed.Of(50_000));

        await Assert.ThrowsAsync<OperationCanceledException>(() => large.WriteToAsync(writer, stop.Token));
    }

    private static async Task<string> WriteBothWays(Node node, bool wraps = false)
    {
        async Task<string> Write(Func<XmlWriter, Task> write)
        {
            var text = new StringBuilder();
            using (XmlWriter writer = XmlWriter.Create(text, Exact))
            {
                if (wraps)
                {
                    writer.WriteStartElement("out", "urn:out");
                }

                await write(writer);
            }

            return text.ToString();
        }

        string blocking = await Write(writer => Task.Run(() => node.WriteTo(writer)));
        Assert.AreEqual(blocking, await Write(writer => node.WriteToAsync(writer)));
        return blocking;
    }

    private sealed class CancellingWriter(CancellationTokenSource stop) : StringWriter
    {
        public override Task WriteAsync(ReadOnlyMemory<char> buffer, CancellationToken cancellationToken) =>
            stop.CancelAsync();
    }
}
