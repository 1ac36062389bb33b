using CsCheck;

namespace XmlEvents.Tests;

[TestClass]
public sealed class RecordPropertyTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("XMLEVENTS_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 400;
    private static readonly RecordOptions Whole = new() { Threads = 1 };

    private static readonly Gen<string> Selectors = XmlGen.AnyOf(
        "a",
        "/r/*",
        "item|b",
        "/r/*/a",
        "*",
        "{urn:p}a",
        "*[@id]",
        "a/b|/r/item[@k]",
        "名前"
    );

    private static readonly Gen<string> Keeps = XmlGen.AnyOf(null, null, null, "*", "b|item", "/r/*[@id]", "{urn:p}*");

    private static readonly Gen<string> Joined = Gen.OneOf(XmlGen.Document, XmlGen.Document, XmlGen.Damaged)
        .Array[1, 3]
        .Select(string.Concat);

    private static IEnumerable<Case> Cases(Gen<string> documents, bool many = false) =>
        Gen.Select(
                documents,
                Selectors,
                Gen.Int[1, 90],
                Gen.Bool,
                Gen.Int[0, 5],
                Keeps,
                (xml, selector, batch, skipBad, limit, keep) =>
                    new Case(
                        xml,
                        selector,
                        Whole with
                        {
                            Many = many,
                            Keep = keep,
                            MaxRecordSize = limit == 0 ? 70 : Whole.MaxRecordSize,
                        },
                        batch,
                        skipBad
                    )
            )
            .Seeded(Rounds);

    private static IEnumerable<Case> AllCases() =>
        Cases(XmlGen.Document).Concat(Cases(XmlGen.Damaged)).Concat(Cases(Joined, many: true));

    [TestMethod]
    public void RecordsAreTheOutermostMatchesOfTheTree()
    {
        foreach (Case each in Cases(XmlGen.Document))
        {
            IEnumerable<ElementNode> expected = Scan.Root(each.Xml)
                .Descendants("a")
                .Where(element => element.Parents().All(parent => parent.LocalName != "a"));

            IEnumerable<RecordNode> records = XmlRecords.Read(
                RecordLog.Source(each.Xml),
                "a",
                new() { Threads = 3, BatchSize = each.Batch }
            );

            RecordLog.AssertSame(
                expected.Select(RecordLog.Describe),
                records.Select(RecordLog.Describe),
                each.ToString()
            );
        }
    }

    [TestMethod]
    public void AFaultHasTheCodeAndPlaceThatTheScannerGivesIt()
    {
        foreach (Case each in Cases(XmlGen.Damaged))
        {
            static string Outcome(Action read)
            {
                try
                {
                    read();
                    return "fine";
                }
                catch (XmlScanException e)
                {
                    return $"{e.Code} {e.Line} {e.Path}";
                }
            }

            string expected = Outcome(() => XmlScanner.SourceDom(RecordLog.Source(each.Xml)));

            Assert.AreEqual(
                expected,
                Outcome(() =>
                    XmlRecords.Count(
                        RecordLog.Source(each.Xml),
                        each.Selector,
                        new() { Threads = 3, BatchSize = each.Batch }
                    )
                ),
                each.ToString()
            );
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    public void SmallBatchesEqualOne(int threads)
    {
        foreach (Case each in AllCases())
        {
            RecordLog.AssertSame(
                each.Read(each.Options),
                each.Read(each.Tiny with { Threads = threads }),
                each.ToString()
            );
        }
    }

    [TestMethod]
    public void SkimmedEqualsSequential()
    {
        foreach (
            Case each in Cases(XmlGen.Document)
                .Concat(Cases(XmlGen.Document.Array[1, 3].Select(string.Concat), many: true))
        )
        {
            RecordLog.AssertSame(
                each.Read(each.Options),
                each.Read(each.Options with { Skim = true }),
                each.ToString()
            );
            RecordLog.AssertSame(each.Read(each.Options), each.Read(each.Tiny with { Skim = true }), each.ToString());
        }
    }

    [TestMethod]
    public void CountEqualsTheRecordsRead()
    {
        foreach (Case each in Cases(XmlGen.Document))
        {
            string xml = each.Xml.Replace("&quot;", "&undeclared;", StringComparison.Ordinal);
            List<string> read = RecordLog.Of(xml, each.Selector, each.Tiny, skipBad: true);
            if (!read.Any(line => line.StartsWith("error", StringComparison.Ordinal)))
            {
                long count = XmlRecords.Count(
                    RecordLog.Source(xml),
                    each.Selector,
                    each.Tiny with
                    {
                        OnBadRecord = _ => { },
                    }
                );

                Assert.AreEqual(
                    read.Count(line => !line.StartsWith("bad", StringComparison.Ordinal)),
                    count,
                    each.ToString()
                );
            }
        }
    }

    [TestMethod]
    public void ResumedEqualsUninterrupted()
    {
        foreach (Case each in AllCases())
        {
            List<RecordCheckpoint> checkpoints = [];
            List<string> whole = RecordLog.Of(each.Xml, each.Selector, each.Tiny, each.SkipBad, checkpoints);
            foreach (
                (int index, RecordCheckpoint checkpoint) in checkpoints
                    .Index()
                    .Where(entry => entry.Item is not null)
                    .TakeLast(3)
            )
            {
                RecordOptions resuming = each.Options with
                {
                    Resume = RecordCheckpoint.Parse(checkpoint.ToString()),
                    BatchSize = each.Batch + 7,
                };

                RecordLog.AssertSame(whole.Skip(index + 1), each.Read(resuming), $"{each} from {checkpoint}");
            }
        }
    }

    [TestMethod]
    public void PartsEqualTheWhole()
    {
        foreach (Case each in AllCases())
        {
            List<string> whole = each.Read(each.Options);
            IReadOnlyList<RecordPart> plan;
            try
            {
                RecordOptions options = each.Options with { OnBadRecord = each.SkipBad ? _ => { } : null };
                plan = XmlRecords.Split(RecordLog.Source(each.Xml), each.Selector, 1 + each.Batch % 7, options);
            }
            catch (XmlScanException e)
            {
                RecordLog.AssertSame(whole, [$"error {e.Message}"], each.ToString());
                continue;
            }

            List<string> joined =
            [
                .. plan.SelectMany(part => each.Read(each.Tiny with { Part = RecordPart.Parse(part.ToString()) })),
            ];
            int firstError = joined.FindIndex(line => line.StartsWith("error", StringComparison.Ordinal));

            RecordLog.AssertSame(
                whole,
                firstError < 0 ? joined : joined.Take(firstError + 1),
                $"{each} cut at {string.Join(',', plan.Select(part => part.Start))}"
            );
        }
    }

    private sealed record Case(string Xml, string Selector, RecordOptions Options, int Batch, bool SkipBad)
    {
        public RecordOptions Tiny => Options with { Threads = 3, BatchSize = Batch };

        public List<string> Read(RecordOptions options) => RecordLog.Of(Xml, Selector, options, SkipBad);

        public override string ToString() =>
            $"{Selector}, batch {Batch}, skip {SkipBad}, many {Options.Many}, limit {Options.MaxRecordSize}, "
            + $"keep {Options.Keep}: "
            + $"{Xml.Replace("\r", "\\r", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal)}";
    }
}
