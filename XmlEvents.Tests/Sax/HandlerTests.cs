namespace XmlEvents.Tests;

[TestClass]
public sealed class HandlerTests
{
    [TestMethod]
    public void AnElementHasItsOwnAttributesAtItsEnd()
    {
        const string Xml = "<r k='1'><a k='2'><b/>text</a><skip k='3'><a k='4'/></skip><a k='5'/></r>";

        Assert.AreEqual(
            "b  | a 2 | skip 3 | a 5 | r 1",
            Scan.Joined(XmlScanner.StringSax(Xml, new EndReader(), []).State)
        );
    }

    [TestMethod]
    public void ATreeKnowsTheNamespacesThatTheDtdDeclaresAboveIt()
    {
        const string Xml = "<!DOCTYPE r [<!ATTLIST a xmlns:p CDATA 'u'>]><r><a><c t='p:x'/></a></r>";

        Assert.AreEqual("u", XmlScanner.StringSax(Xml, new TreeTaker(), null).State.Namespaces["p"]);
    }

    [TestMethod]
    [DataRow("&bad")]
    [DataRow("\u0001")]
    public void TheChunksBeforeAFaultInTheirTextAreDelivered(string fault)
    {
        List<(string, bool)> chunks = [];
        string xml = $"<r>{new string('x', 40_000)}{fault}</r>";

        Assert.Throws<XmlScanException>(() => XmlScanner.StringSax(xml, new ChunkTaker(), chunks));
        Assert.AreEqual((new string('x', 16_384), false), chunks[0]);
    }

    [TestMethod]
    [DataRow("</></r>", XmlErrorCode.Malformed)]
    [DataRow("</1></r>", XmlErrorCode.Malformed)]
    [DataRow("</", XmlErrorCode.Truncated)]
    public void AShortEndTagAfterALongNameIsTruncatedOnlyIfTheInputEndsInIt(string end, XmlErrorCode code)
    {
        string xml = $"<r><{new string('a', 200)}>x{end}";

        Assert.AreEqual(
            code,
            Assert.Throws<XmlScanException>(() => XmlScanner.StringSax(xml, new TreeTaker(), null)).Code
        );
    }

    [TestMethod]
    public void ANamespaceDeclaredAsATokenLosesItsSpaces()
    {
        const string Xml = "<!DOCTYPE c [<!ATTLIST c xmlns:b NMTOKEN #IMPLIED>]><c xmlns:b=' u '/>";

        Assert.AreEqual("u", XmlScanner.StringSax(Xml, new TreeTaker(), null).State.Attribute("xmlns:b"));
    }

    [TestMethod]
    public void EveryNodeIsReportedWithItsPlace() =>
        Assert.AreEqual(
            "comment c @1:1 | <a x=1> @2:1 | text t&u @2:10 | <b> @2:17 | </b> @2:17 | cdata d @2:21 | pi p q "
                + "@2:34 | </a> @2:1",
            Scan.Joined(
                XmlScanner
                    .StringSax(
                        "<!--c-->\n<a x='1'>t&amp;u<b/><![CDATA[d]]><?p q?></a>",
                        new LogHandler(withPlaces: true),
                        []
                    )
                    .State
            )
        );

    [TestMethod]
    [DataRow("<a><stop/><b></a>", "<a> | <stop>")]
    [DataRow("<a>stop<b/>&", "<a> | text stop")]
    [DataRow("<a>stop<!--c--></a>", "<a> | text stop")]
    [DataRow("<a>stop<?p?></a>", "<a> | text stop")]
    [DataRow("<a>stop<![CDATA[x]]></a>", "<a> | text stop")]
    [DataRow("<a><last/><b/></a>", "<a> | <last> | </last>")]
    [DataRow("<!--stop--><a>", "comment stop")]
    [DataRow("<a><?stop?></a>", "<a> | pi stop ")]
    public void NothingFollowsAStop(string xml, string expected)
    {
        List<string> log = [];
        var options = new ScannerOptions { Close = _ => log.Add("close") };
        Assert.IsTrue(XmlScanner.StringSax(xml, new LogHandler(), log, options).Stopped);
        Assert.AreEqual(expected, Scan.Joined(log));

        log.Clear();
        XmlScanner.StringSax(xml, new LogHandler(), log, options with { Event = (_, _) => log.Add("event") });
        Assert.EndsWith(log[^1], expected);
    }

    [TestMethod]
    public void WhatFollowsAStopIsNotValidated() =>
        Assert.IsTrue(
            XmlScanner
                .StringSax(
                    "<!DOCTYPE a [<!ELEMENT a ANY>]><a>stop<undeclared/></a>",
                    new LogHandler(),
                    [],
                    new() { Validation = ValidationMode.Dtd }
                )
                .Stopped
        );

    [TestMethod]
    public void WhatFollowsAStopIsNotFetched() =>
        Assert.IsTrue(
            XmlScanner
                .StringSax(
                    "<!--stop--><!DOCTYPE a SYSTEM 'a.dtd'><a/>",
                    new LogHandler(),
                    [],
                    new() { Fetch = (_, _) => throw new AssertFailedException("Fetched.") }
                )
                .Stopped
        );

    [TestMethod]
    public void ASkippedElementIsSilentButChecked()
    {
        Assert.AreEqual(
            "<a> | <skip> | </skip> | <skip> | </skip> | text y | </a>",
            Log("<a><skip>x<skip/><!--c--></skip><skip/>y</a>")
        );
        Assert.ThrowsExactly<XmlScanException>(() => Log("<a><skip><b></skip></a>"));
    }

    [TestMethod]
    public void ATreeComesBetweenStartAndEnd() =>
        Assert.AreEqual(
            "<a> | <tree> | tree <tree>x<tree/></tree> | </tree> | <tree k=1> | tree <tree k=\"1\"/> | </tree> | </a>",
            Log("<a><tree>x<tree/></tree><tree k='1'/></a>")
        );

    [TestMethod]
    public void ATreeKnowsItsSurroundings()
    {
        ElementNode tree = XmlScanner.StringSax(
            "<a xmlns:p='urn:p' xml:lang='fr'><b xmlns='urn:d'><x/><c t='p:v'/></b></a>",
            new TreeTaker(),
            null
        );

        Assert.AreEqual(
            ("b | a", "fr", "urn:p", "urn:d", 2),
            (
                Scan.Joined(tree.Parents().Select(parent => parent.Name)),
                tree.Language,
                tree.Namespaces["p"],
                tree.NamespaceUri,
                tree.Position
            )
        );
    }

    [TestMethod]
    public void AnElementDescribesItself() =>
        Assert.AreEqual(
            "p a urn:p 2 /r/p:a 1 1 urn:p  | 0 1",
            Scan.Joined(XmlScanner.StringSax("<r xmlns:p='urn:p'><p:a p:x='1'/></r>", new Describer(), []).State)
        );

    [TestMethod]
    [DataRow("", "")]
    [DataRow("<![CDATA[", "]]>")]
    public void LongTextComesInChunksThatDoNotDependOnTheInput(string open, string close)
    {
        string text = "x" + string.Concat(Enumerable.Repeat("😀", 50_000));
        string xml = $"<a>{open}{text}{close}</a>";
        List<(string Text, bool IsFinal)> chunks = XmlScanner.StringSax(xml, new ChunkTaker(), []);

        Assert.AreEqual(text, string.Concat(chunks.Select(chunk => chunk.Text)));
        Assert.IsTrue(chunks.All(chunk => chunk.Text.Length <= 16_384 && !char.IsHighSurrogate(chunk.Text[^1])));
        Assert.AreEqual(chunks.Count - 1, chunks.FindIndex(chunk => chunk.IsFinal));
        CollectionAssert.AreEqual(
            chunks,
            XmlScanner
                .SourceSax(
                    XmlSource.Empty,
                    new ChunkTaker(),
                    [],
                    new() { Continuation = Scan.Chunks(Scan.Bytes(xml).Chunk(1001)) }
                )
                .State
        );
    }

    [TestMethod]
    public void ATextWithAnUnknownReferenceIsNotReported()
    {
        var handler = new TextCounter();

        Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.StringSax("<r><a>1</a><a>2&nope;</a></r>", handler, 0));

        Assert.AreEqual(1, handler.Texts);
    }

    [TestMethod]
    public void ValuesThatAreNotAskedForAreNotAllocated()
    {
        static long Allocated(int records)
        {
            var stream = new MemoryStream(
                Scan.Bytes(
                    "<a>"
                        + string.Concat(Enumerable.Range(0, records).Select(n => $"<b id='{n}'>text {n}<!--{n}--></b>"))
                        + "</a>"
                )
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.AreEqual(records + 1, XmlScanner.StreamSax(stream, new Counter(), 0, new() { Threads = 1 }).State);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The smallest string takes 24 bytes.
        Assert.IsLessThan(8 * 100_000, Allocated(110_000) - Allocated(10_000));
    }

    [TestMethod]
    public void CallbacksThatNeedNodesAreRefusedByName()
    {
        Assert.Contains(
            "Hook",
            Assert
                .ThrowsExactly<ArgumentException>(() =>
                    XmlScanner.StringSax("<a/>", new Counter(), 0, new() { Hook = (node, _) => node })
                )
                .Message
        );
        Assert.Contains(
            "Accumulate",
            Assert
                .ThrowsExactly<ArgumentException>(() =>
                    XmlScanner.StringSax("<a/>", new Counter(), 0, new() { Accumulate = (_, _, _) => { } })
                )
                .Message
        );
    }

    private static string Log(string xml) => Scan.Joined(XmlScanner.StringSax(xml, new LogHandler(), []).State);

    private sealed class TextCounter : SaxHandler<int>
    {
        public int Texts { get; private set; }

        public override void OnText(SaxText text, ref int state) => Texts++;
    }

    private sealed class Counter : SaxHandler<int>
    {
        public override void OnStart(SaxElement element, ref int state) => state++;
    }

    private sealed class ChunkTaker : SaxHandler<List<(string, bool)>>
    {
        public override void OnText(SaxText text, ref List<(string, bool)> state) =>
            state.Add((text.ToString(), text.IsFinal));
    }

    private sealed class TreeTaker : SaxHandler<ElementNode>
    {
        public override void OnStart(SaxElement element, ref ElementNode state)
        {
            if (element.Name == "c")
            {
                element.ReadAsTree();
            }
        }

        public override void OnTree(ElementNode tree, ref ElementNode state) => state = tree;
    }

    private sealed class Describer : SaxHandler<List<string>>
    {
        public override void OnStart(SaxElement element, ref List<string> state)
        {
            if (element.Depth == 2)
            {
                state.Add(
                    $"{element.Prefix} {element.LocalName} {element.NamespaceUri} {element.Depth} {element.Path} "
                        + $"{element.Attribute("p:x")} {element.Attribute("{urn:p}x")} "
                        + $"{element.AttributeNamespaceUri(0)} {element.Attribute("x")}"
                );
            }
        }

        public override void OnEnd(SaxElement element, ref List<string> state)
        {
            if (element.Depth == 2)
            {
                state.Add($"{element.AttributeCount} {element.Attribute("p:x")}");
            }
        }
    }

    private sealed class EndReader : SaxHandler<List<string>>
    {
        public override void OnStart(SaxElement element, ref List<string> state)
        {
            if (element.Name == "skip")
            {
                element.Skip();
            }
        }

        public override void OnEnd(SaxElement element, ref List<string> state) =>
            state.Add($"{element.Name} {element.Attribute("k")}");
    }
}
