using System.IO.Compression;
using System.Text;
using CsCheck;
using XmlEvents.Input.Encodings;

namespace XmlEvents.Tests;

[TestClass]
public sealed class RewriteTests
{
    private static readonly Gen<string> Selectors = XmlGen.AnyOf("a", "/r/*", "item|b", "*", "{urn:p}a", "/r/*[@id]");

    [TestMethod]
    public void TheIdentityGivesTheInputsBytes()
    {
        Encoding[] all =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
        ];
        Gen<Encoding> encodings = Gen.Int[0, all.Length - 1].Select(index => all[index]);
        foreach (
            (string xml, string selector, int batch, Encoding encoding) in Gen.Select(
                    XmlGen.Document,
                    Selectors,
                    Gen.Int[1, 90],
                    encodings
                )
                .Seeded(400)
        )
        {
            byte[] input = [.. encoding.Preamble, .. encoding.GetBytes(xml.Replace("UTF-8", encoding.WebName))];
            var options = new RecordOptions
            {
                Threads = 1 + batch % 3,
                BatchSize = batch,
                Skim = batch % 5 == 0,
                OnBadRecord = batch % 2 == 0 ? Fail : null,
            };

            CollectionAssert.AreEqual(input, Rewrite(input, selector, record => record, options), $"{selector} {xml}");
        }

        static void Fail(BadRecord bad) => Assert.Fail($"{bad.Problem}");
    }

    [TestMethod]
    public void DroppingLeavesTheOtherRecordsWhateverTheBatches()
    {
        foreach ((string xml, int batch) in XmlGen.Document.Select(Gen.Int[1, 60]).Seeded(300))
        {
            static RecordNode Odd(RecordNode record) => record.Number % 2 == 1 ? record : null;

            string output = Rewrite(xml, "a|b", Odd, new() { Threads = 3, BatchSize = batch });

            Assert.AreEqual(Rewrite(xml, "a|b", Odd, new() { Threads = 1 }), output, xml);
            RecordLog.AssertSame(
                Feed.Read(xml, "a|b").Where(record => Odd(record) is not null).Select(record => $"{record}"),
                Feed.Read(output, "a|b").Select(record => $"{record}"),
                xml
            );
        }
    }

    [TestMethod]
    public void ADamagedInputHasTheFaultThatReadingHas()
    {
        static string Outcome(Action job)
        {
            try
            {
                job();
                return "fine";
            }
            catch (XmlScanException e)
            {
                return e.Message;
            }
        }

        foreach (
            (string xml, string selector, int batch) in Gen.Select(XmlGen.Damaged, Selectors, Gen.Int[1, 90])
                .Seeded(400)
        )
        {
            var options = new RecordOptions { Threads = 3, BatchSize = batch };

            Assert.AreEqual(
                Outcome(() => Feed.Read(xml, selector, options)),
                Outcome(() => Rewrite(xml, selector, record => record, options)),
                xml
            );
        }
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void WhatRepairingOrSkippingLetsThroughIsWellFormedAndHasTheSameRecords(bool repairs)
    {
        int mended = 0;
        foreach ((string xml, int batch) in XmlGen.Damaged.Select(Gen.Int[1, 90]).Seeded(500))
        {
            List<BadRecord> skipped = [];
            var options = new RecordOptions
            {
                BatchSize = batch,
                Scanner = new() { Repair = repairs },
                OnBadRecord = repairs ? null : skipped.Add,
            };
            RecordNode[] records;
            try
            {
                records = Feed.Read(xml, "/r/*", options);
            }
            catch (XmlScanException)
            {
                continue;
            }

            string output = Rewrite(xml, "/r/*", record => record, options);

            mended += output == xml ? 0 : 1;
            RecordLog.AssertSame(
                records.Select(record => $"{record}"),
                Feed.Read(output, "/r/*").Select(record => $"{record}"),
                xml
            );
        }

        Assert.IsGreaterThan(20, mended);
    }

    [TestMethod]
    [DataRow("<r>\n  <x/>\n  <i/>\n</r>", "<r>\n  <i/>\n</r>")]
    [DataRow("<r>\r\n\t<x>\r\n</x> \r\n</r>", "<r>\r\n</r>")]
    [DataRow("<r>\r<x/>\r<x/>\r</r>", "<r>\r</r>")]
    [DataRow("<r>\n  <x/> <x/>\n\n</r>", "<r>\n\n</r>")]
    [DataRow("<r>\n  <x/><i/>\n  <i/><x/>\n</r>", "<r>\n  <i/>\n  <i/>\n</r>")]
    [DataRow("<r>\n  <x/> <!--why-->\n</r>", "<r>\n   <!--why-->\n</r>")]
    [DataRow("<r><x/>\n<x/></r>", "<r>\n</r>")]
    [DataRow("<r>a]]<x/>>b]<x/>]<x/>>c]<x/>></r>", "<r>a]]&gt;b]]&gt;c]></r>")]
    public void ADroppedRecordTakesItsLineOnlyIfItStoodAlone(string xml, string expected)
    {
        foreach (int batch in new[] { 1, 2, 3, 1000 })
        {
            string output = Rewrite(
                xml,
                "i|x",
                record => record.Name == "x" ? null : record,
                new() { BatchSize = batch }
            );

            Assert.AreEqual(expected, output, $"batch {batch}");
        }
    }

    [TestMethod]
    [DataRow("windows-1252", "€é")]
    [DataRow("Shift_JIS", "日本語")]
    [DataRow("ISO-2022-JP", "日本語")]
    [DataRow("IBM037", "é")]
    [DataRow("UTF-16", "😀")]
    public void ADocumentThatNamesItsEncodingKeepsIt(string label, string text)
    {
        byte[] input = EncodingNames
            .Find(label)
            .GetBytes($"<?xml version='1.0' encoding='{label}'?><r>{text}<i>{text}</i></r>");

        CollectionAssert.AreEqual(input, Rewrite(input, "i", record => record, new() { BatchSize = 3 }));
    }

    [TestMethod]
    [DataRow("<?xml version='1.0' encoding='koi8-r'?>", "<?xml version='1.0' encoding='UTF-8'?>")]
    [DataRow("<?xml version='1.0' encoding='utf-8'?>", "<?xml version='1.0' encoding='utf-8'?>")]
    [DataRow("<?xml version='1.1'?>", "<?xml version='1.1'?>")]
    [DataRow("", "")]
    public void AnEncodingThatOnlyTheCallerKnowsBecomesUtf8(string declaration, string written)
    {
        byte[] input = Encoding.Latin1.GetBytes($"{declaration}<r><i>é</i></r>");

        byte[] output = Rewrite(input, "i", record => record, new() { Scanner = new() { ForceEncoding = "latin1" } });

        Assert.AreEqual($"{written}<r><i>é</i></r>", Encoding.UTF8.GetString(output));
    }

    [TestMethod]
    public void AStringsLabelIsCorrected()
    {
        using var output = new MemoryStream();

        XmlRecords.Rewrite(XmlSource.FromString("<?xml version='1.0' encoding='utf-16'?><r/>"), output, "r", root =>
            root
        );

        Assert.AreEqual("<?xml version='1.0' encoding='UTF-8'?><r/>", Encoding.UTF8.GetString(output.ToArray()));
    }

    [TestMethod]
    public void TheLabelsOfJoinedDocumentsAreCorrectedToo()
    {
        byte[] input = Encoding.Latin1.GetBytes("<i>é</i>\n<?xml version='1.0' encoding='latin1'?><i>é</i>");

        byte[] output = Rewrite(
            input,
            "i",
            i => i,
            new()
            {
                Many = true,
                Scanner = new() { Encoding = "latin1" },
            }
        );

        Assert.AreEqual("<i>é</i>\n<?xml version='1.0' encoding='UTF-8'?><i>é</i>", Encoding.UTF8.GetString(output));
    }

    [TestMethod]
    [DataRow("<!DOCTYPE r [<!ENTITY e 'x>]>")]
    [DataRow("<!DOCTYPE r [<!bad>]>")]
    public void ADoctypeThatIsIgnoredIsLeftOut(string doctype) =>
        Assert.AreEqual(
            "<r><i/></r>",
            Rewrite($"{doctype}<r><i/></r>", "i", i => i, new() { Scanner = new() { IgnoreDtd = true } })
        );

    [TestMethod]
    public void ARecordFromAnEntityMayStayAndMayNotChange()
    {
        const string Xml = "<!DOCTYPE r [<!ENTITY e '<i>made</i>'>]>\n<r><i>1</i>&e;<i>2</i></r>";

        string output = Rewrite(Xml, "i", record => record.Text == "2" ? null : record);
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => Rewrite(Xml, "i", _ => null));

        Assert.AreEqual(Xml.Replace("<i>2</i>", ""), output);
        Assert.AreEqual((XmlErrorCode.CannotRewrite, 2L, 12L), (error.Code, error.Line, error.Column));
        Assert.Contains("&e;", error.Message);
    }

    [TestMethod]
    public void TheRootIsDroppedOnlyAmongMany()
    {
        static RecordNode NotTwo(RecordNode record) => record.Text == "2" ? null : record;

        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => Rewrite("<!--c--><i>2</i>", "i", NotTwo));

        Assert.AreEqual(XmlErrorCode.CannotRewrite, error.Code);
        Assert.AreEqual(
            "<i>1</i>\n<i>3</i>\n",
            Rewrite("<i>1</i>\n<i>2</i>\n<i>3</i>\n", "i", NotTwo, new() { Many = true })
        );
    }

    [TestMethod]
    public void ARecordThatIsTooLargeOrUnreadableIsLeftOutWhenSkipping()
    {
        List<BadRecord> skipped = [];
        string xml = Feed.Of(4, n => n == 2 ? $"<item>{new string('2', 5000)}</item>"
            : n == 3 ? "<item>x</item>"
            : null);
        RecordOptions options = Feed.Parallel with { MaxRecordSize = 100, OnBadRecord = skipped.Add };

        string output = Rewrite(xml, "item", item => item.Get<int>(".") > 0 ? item : null, options);

        Assert.AreEqual("<feed>\n<item>1</item>\n<item>4</item>\n</feed>", output);
        Assert.AreEqual("2 | 3", Scan.Joined(skipped.Where(bad => !bad.IsContinuation).Select(bad => bad.Number)));
    }

    [TestMethod]
    public async Task AnAsyncRewriteCountsWhatItDidAndLeavesTheStreamOpen()
    {
        using var output = new MemoryStream();

        RewriteResult result = await XmlRecords.RewriteAsync(
            Feed.Source(Feed.Gzip(Feed.Of(60))),
            output,
            "item",
            item =>
                item.Number > 3 ? null
                : item.Number == 2 ? new ElementNode("two")
                : item,
            Feed.Parallel
        );

        Assert.AreEqual((2L, 1L, 57L), (result.Kept, result.Replaced, result.Dropped));
        Assert.AreEqual(
            "<feed>\n<item>1</item>\n<two/>\n<item>3</item>\n</feed>",
            Encoding.UTF8.GetString(output.ToArray())
        );
        Assert.IsTrue(output.CanWrite);
    }

    [TestMethod]
    public async Task CancellingEndsARewrite()
    {
        using var stop = new CancellationTokenSource();
        RecordNode Cancel(RecordNode item)
        {
            stop.Cancel();
            return item;
        }

        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            XmlRecords.RewriteAsync(
                RecordLog.Source(Feed.Of(500)),
                Stream.Null,
                "item",
                Cancel,
                Feed.Parallel,
                stop.Token
            )
        );
    }

    [TestMethod]
    public void TheFunctionsExceptionComesAfterTheRecordsBeforeIt()
    {
        using var output = new MemoryStream();
        static RecordNode FailAtThree(RecordNode item) => item.Number == 3 ? throw new FormatException() : item;

        Assert.ThrowsExactly<FormatException>(() =>
            XmlRecords.Rewrite(RecordLog.Source(Feed.Of(50)), output, "item", FailAtThree)
        );

        Assert.AreEqual("<feed>\n<item>1</item>\n<item>2</item>", Encoding.UTF8.GetString(output.ToArray()));
    }

    [TestMethod]
    public void AnArchiveMustHaveOneDocumentOrSayWhich()
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (string name in new[] { "a", "b" })
            {
                using Stream member = zip.CreateEntry($"{name}.xml").Open();
                member.Write(Scan.Bytes($"<{name}><i/></{name}>"));
            }
        }

        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
            Rewrite(packed.ToArray(), "i", i => i, null)
        );

        Assert.Contains("several documents", error.Message);
        CollectionAssert.AreEqual(
            Scan.Bytes("<b><i/></b>"),
            Rewrite(packed.ToArray(), "i", i => i, new() { Entry = "b.xml" })
        );
    }

    [TestMethod]
    public void ANodeCallbackIsRefusedByName()
    {
        var options = new RecordOptions { Scanner = new() { Hook = (node, _) => node } };

        Assert.Contains(
            "Hook",
            Assert.ThrowsExactly<ArgumentException>(() => Rewrite("<r/>", "i", i => i, options)).Message
        );
    }

    private static string Rewrite(
        string xml,
        string selector,
        Func<RecordNode, ElementNode> rewrite,
        RecordOptions options = null
    ) => Encoding.UTF8.GetString(Rewrite(Scan.Bytes(xml), selector, rewrite, options));

    private static byte[] Rewrite(
        byte[] xml,
        string selector,
        Func<RecordNode, ElementNode> rewrite,
        RecordOptions options
    )
    {
        using var output = new MemoryStream();
        XmlRecords.Rewrite(Feed.Source(xml), output, selector, rewrite, options);
        return output.ToArray();
    }
}
