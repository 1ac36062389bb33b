using System.Diagnostics.Metrics;
using System.Text;
using System.Text.Unicode;
using CsCheck;
using XmlEvents.Fuzz;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Plain;
using XmlEvents.Parsing.Reader;
using XmlEvents.Pipeline;

namespace XmlEvents.Tests;

[TestClass]
public sealed class PlainLaneTests
{
    [TestMethod]
    public void GeneratedDocumentsGiveTheReadersRows()
    {
        var cases = Gen.Select(Gen.OneOf(XmlGen.Document, XmlGen.Damaged), Gen.Int[1, 60]);
        foreach ((string xml, int batchSize) in cases.Seeded(600))
        {
            LaneTargets.Comparing(Scan.Bytes(xml));
            LaneTargets.Compare(Scan.Bytes(xml), new(), batchSize, alignment: batchSize, RootRule.Document);
        }
    }

    [TestMethod]
    public void EveryBatchSizeAndAlignmentGivesTheReadersRows()
    {
        foreach (byte[] seed in LaneTargets.Seeds())
        {
            for (int size = 1; size <= 64; size++)
            {
                LaneTargets.Compare(seed, new() { DefaultAttributes = true }, size, alignment: 0, RootRule.Document);
                LaneTargets.Compare(seed, new(), int.MaxValue, alignment: size - 1, RootRule.Many);
            }
        }
    }

    /// <summary>The first two elements teach the lane its names, so that the fault meets the inner loop.</summary>
    [TestMethod]
    [DataRow("<a k='1' k='2'/>")]
    [DataRow("<a p:k='1' q:k='2'/>")]
    [DataRow("<a k='1'p:k='2'/>")]
    [DataRow("<a k='<'/>")]
    [DataRow("<a k=1/>")]
    [DataRow("<a k='1'/ >")]
    [DataRow("<a k='&x;'/>")]
    [DataRow("<a xml:space='x'/>")]
    [DataRow("<a xmlns:p=''/>")]
    [DataRow("<a xmlns:xml='u'/>")]
    [DataRow("<a xmlns='http://www.w3.org/2000/xmlns/'/>")]
    [DataRow("<a xmlns:z='u'/><z:a/>")]
    [DataRow("<a></aa>")]
    [DataRow("<a></p:a>")]
    [DataRow("<a>]]></a>")]
    [DataRow("<a>&#0;</a>")]
    [DataRow("<a>&#xD800;</a>")]
    [DataRow("<a>&#X41;</a>")]
    [DataRow("<a>\u0001</a>")]
    [DataRow("<a\u0001k='1'/>")]
    [DataRow("<a>\uFFFF</a>")]
    [DataRow("<1a/>")]
    [DataRow("<p:a:b/>")]
    [DataRow("<!-- -- -->")]
    [DataRow("<!----->")]
    [DataRow("<?xml d?>")]
    [DataRow("<?p:t?>")]
    [DataRow("</r><r>")]
    [DataRow("</r>text<r>")]
    public void WhatIsWrongIsLeftToTheReader(string fault)
    {
        string xml = $"<r xmlns:p='u' xmlns:q='u'><a k='1' p:k='2'/><a q:k='' xml:space='default'/>{fault}</r>";
        var options = new ScannerOptions { NamespaceConformant = true };

        Assert.AreEqual(Refusal(options with { PlainLane = false }), Refusal(options));

        string Refusal(ScannerOptions each) =>
            Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.StringDom(xml, each)).Message;
    }

    [TestMethod]
    public void WhatDoesNotFitARowIsReadTheSame()
    {
        string name = new('n', 70_000);
        string many = string.Concat(
            Enumerable.Range(0, 2500).Select(number => $"<e{number} a{number}='1'>t</e{number}>")
        );
        string wide = string.Concat(Enumerable.Range(0, 40).Select(number => $" a{number}='1'"));
        string xml =
            $"<r>{many}{many}<w{wide}/><w{wide}/><{name}>{name}</{name}><{name}></{name}><w a1='{name}'/><w>{new string(' ', 70_000)}x</w{new string(' ', 70_000)}>"
            + $"{Inputs.Times("<w/>\n", 20_000)}</r>";

        LaneTargets.Compare(Scan.Bytes(xml), new(), int.MaxValue, alignment: 0, RootRule.Document);
        Assert.AreEqual(xml.Length, BytesTaken(() => XmlScanner.StringDom(xml, new() { Threads = 1 })));
    }

    [TestMethod]
    public void CharactersAreJudgedAsThePlatformJudgesThem()
    {
        byte[] edges =
        [
            0,
            9,
            0x0B,
            0x1F,
            0x41,
            0x7F,
            0x80,
            0x8F,
            0x90,
            0x9F,
            0xA0,
            0xBD,
            0xBE,
            0xBF,
            0xC1,
            0xC2,
            0xDF,
            0xE0,
            0xED,
            0xEF,
            0xF0,
            0xF4,
            0xF5,
        ];
        var random = new Random(1);
        var sequences =
            from a in edges
            from b in edges
            from c in edges
            from d in edges[4..14]
            select new[] { a, b, c, d };
        foreach (byte[] sequence in sequences)
        {
            byte[] text =
            [
                .. Enumerable.Repeat((byte)'x', random.Next(140)),
                .. sequence,
                .. Enumerable.Repeat((byte)'x', random.Next(2) * random.Next(140)),
            ];
            bool isAllowed =
                Utf8.IsValid(text)
                && Encoding.UTF8.GetString(text).EnumerateRunes().All(rune => NameRules.IsCharacter((uint)rune.Value));

            Assert.AreEqual(isAllowed, PlainCharacters.AreAllowed(text), Convert.ToHexString(text));
        }
    }

    [TestMethod]
    [DataRow(
        "<?xml version='1.0' encoding='UTF-8'?>\r\n<!--c--><r>\r\n<a k='&lt;'>x\r\ny&#233;</a><![CDATA[<]]><?p d?></r>\r\n"
    )]
    [DataRow("<книга xmlns='u' xmlns:本='v'><本:題 本:a='1' xml:lang='ja'>😀</本:題><ț/></книга>")]
    public void ItTakesOrdinaryDocumentsUnlessItIsTurnedOff(string xml)
    {
        byte[] bytes = Scan.Bytes(xml);

        Assert.AreEqual(bytes.Length, BytesTaken(() => XmlScanner.StringDom(xml)));
        Assert.AreEqual(bytes.Length, BytesTaken(() => XmlRecords.Count(XmlSource.FromBytes(bytes), "/*/*")));
        Assert.AreEqual(
            bytes.Length,
            BytesTaken(() =>
                new XmlValidator(new() { Validation = ValidationMode.Off }).Validate(XmlSource.FromBytes(bytes))
            )
        );
        Assert.AreEqual(0, BytesTaken(() => XmlScanner.StringDom(xml, new() { PlainLane = false })));
    }

    [TestMethod]
    public void ItTakesWhatADoctypeGivesDefaultsAndTypes()
    {
        const string Doctype =
            "<!DOCTYPE r [<!ENTITY e 'x'><!ATTLIST a id ID #IMPLIED xmlns:l CDATA #FIXED 'u' l:type CDATA 'simple'>]>";
        const string Root = "<r><a id='a1' l:href='h'/></r>";
        ElementNode root = null;

        Assert.AreEqual(
            Root.Length,
            BytesTaken(() => root = XmlScanner.StringDom(Doctype + Root, new() { DefaultAttributes = true }).Root)
        );
        Assert.AreEqual(("h", "simple"), (root.Child("a").Attribute("{u}href"), root.Child("a").Attribute("{u}type")));
    }

    [TestMethod]
    public void ItTakesPushedBytesUnlessItIsTurnedOff()
    {
        byte[] bytes = Scan.Bytes("<s><m to='a'>hi</m>");

        Assert.AreEqual(
            bytes.Length,
            BytesTaken(() => new XmlPushParser(new() { Limits = new() { MaxDepth = 77 } }).Feed(bytes))
        );
        Assert.AreEqual(0, BytesTaken(() => new XmlPushParser(new() { PlainLane = false }).Feed(bytes)));
    }

    [TestMethod]
    public void ItRestsAfterRefusalsAndThenTriesAgain()
    {
        var parser = new BatchParser(
            new(new(new(), ""), null, null),
            new RowReader(new(new(new(), ""), null, null), ScanSink.Ignore)
        );
        long Taken(string xml) => BytesTaken(() => parser.Parse(Scan.Bytes(xml)));
        Taken("<r>");

        long[] refused = [Taken("<p:a/>"), Taken("<p:a/>"), Taken("<p:a/>")];
        long[] after = [Taken("<a/>"), Taken("<a/>"), Taken("<a/>"), Taken("<a/>")];

        CollectionAssert.AreEqual(new long[] { 0, 0, 0 }, refused);
        CollectionAssert.AreEqual(new long[] { 0, 0, 0, 4 }, after);
    }

    /// <summary>What the metric counts on this thread.</summary>
    private static long BytesTaken(Action read)
    {
        long taken = 0;
        int thread = Environment.CurrentManagedThreadId;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, own) =>
        {
            if (instrument.Name == "xmlevents.plain_lane.bytes")
            {
                own.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (_, bytes, _, _) => _ = Environment.CurrentManagedThreadId == thread ? taken += bytes : 0
        );
        listener.Start();
        read();
        return taken;
    }
}
