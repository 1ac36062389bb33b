using System.Collections.Concurrent;
using CsCheck;
using XmlEvents.Tree;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>Many threads give what one does: the same events, places, warnings, errors and stops.</summary>
[TestClass]
public sealed class ParallelScanTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("XMLEVENTS_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 150;

    private static readonly Gen<ScannerOptions> Options = Gen.Select(
        Gen.Int[0, 9],
        Gen.Int[2, 4],
        Gen.Int[1, 70],
        (kind, threads, size) =>
            new ScannerOptions
            {
                Threads = threads,
                BatchSize = size,
                Document = true,
                Comments = kind != 0,
                Space = kind == 1 ? Space.Normalize : Space.Preserve,
                Repair = kind is 2 or 3,
                NamespaceConformant = kind == 4,
                Limits = kind switch
                {
                    5 => new() { MaxNames = 9 },
                    6 => new() { MaxDepth = 3, MaxAttributes = 2 },
                    7 => new() { MaxValueSize = 50 },
                    _ => new(),
                },
            }
    );

    public static IEnumerable<string> Routes => ["handler", "counter", "events", "fold", "hook", "tree"];

    [TestMethod]
    [DynamicData(nameof(Routes))]
    public async Task GeneratedDocumentsReadTheSame(string route)
    {
        foreach (
            (string xml, ScannerOptions options) in Gen.Select(Gen.OneOf(XmlGen.Document, XmlGen.Damaged), Options)
                .Seeded(Rounds)
        )
        {
            await AssertSame(route, xml, options);
        }
    }

    [TestMethod]
    [DataRow("skip")]
    [DataRow("tree")]
    [DataRow("stop")]
    [DataRow("last")]
    public async Task AHandlersWishesAreGrantedAlike(string wish)
    {
        foreach (
            (string xml, ScannerOptions options) in Gen.Select(Gen.OneOf(XmlGen.Document, XmlGen.Damaged), Options)
                .Seeded(Rounds, seed: 2)
        )
        {
            // Repairs are counted for all that has been read, which a stop leaves open.
            await AssertSame(
                "handler",
                xml.Replace("item", wish, StringComparison.Ordinal),
                options with
                {
                    Repair = false,
                }
            );
        }
    }

    [TestMethod]
    [DataRow("<r/>")]
    [DataRow("<!--a--><r></r><!--b--><?c d?> <r/>")]
    [DataRow("<r><a/\u0001><b>1</b><\u0001/r><!--z-->")]
    [DataRow("<r><a><\u0001/a><b>1</b><b>2</b></r><!--z-->")]
    [DataRow("<!DOCTYPE r [<!ENTITY e '<b k=\"1\">x</b>y'>]><r>&e;<a>&e;&e;</a><tree>&e;</tree></r>")]
    [DataRow("<!DOCTYPE r [<!ATTLIST a d CDATA 'x' t NMTOKENS #IMPLIED>]><r><a t=' 1  2 '><a d='y'/></a></r>")]
    [DataRow("<!DOCTYPE r [<!ATTLIST a xmlns CDATA 'urn:a'>]><r><a><tree/></a></r>")]
    [DataRow("<r xml:space='preserve'><a> 1  2 </a><a xml:space='default'><b> 3  4 </b></a></r>")]
    [DataRow("<r><a k='&<uot;'>1</a></r>")]
    [DataRow("<r><a>1</a><!DOCTYPE r><a>2</a></r>")]
    [DataRow("<r><a>1</a><?xml version='1.0'?></r>")]
    public async Task AnExampleReadsTheSameAtEverySize(string xml)
    {
        foreach (string route in Routes)
        {
            for (int size = 1; size < xml.Length; size += 1 + size / 4)
            {
                var options = new ScannerOptions
                {
                    Threads = 2,
                    BatchSize = size,
                    Repair = true,
                    Document = true,
                    DefaultAttributes = true,
                    Space = Space.Normalize,
                };
                await AssertSame(route, xml, options);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Routes))]
    public async Task TextLongerThanAStretchReadsTheSame(string route)
    {
        string text = Times("words 😀 &amp; <!--c-->", 3000);

        await AssertSame(
            route,
            $"<r><a>{text}</a><tree>{text}<![CDATA[{text}]]></tree></r>",
            new()
            {
                Threads = 2,
                BatchSize = 5000,
                Comments = false,
            }
        );
    }

    [TestMethod]
    public async Task LimitsAddUpOverTheWholeDocument()
    {
        string names = $"<r>{Numbered(3000, n => $"<n{n}/>")}</r>";
        string entities = $"<!DOCTYPE r [<!ENTITY e '{Times("x", 5000)}'>]><r>{Times("<a>&e;</a>", 400)}</r>";
        var options = new ScannerOptions
        {
            Threads = 3,
            BatchSize = 200,
            Limits = new() { MaxNames = 2500, MaxEntityExpansion = 1 },
        };

        Assert.Contains("LimitExceeded", (await AssertSame("counter", names, options))[^1]);
        Assert.Contains("LimitExceeded", (await AssertSame("counter", entities, options))[^1]);
    }

    [TestMethod]
    [DoNotParallelize]
    public void ALongOpenTagIsNotReadAgainForEveryStretch()
    {
        // So many names wear out a worker's scanner in each stretch.
        string xml = $"<r k='{Times("x", 1 << 20)}'>{Times(Numbered(60, n => $"<n{n}/>"), 300)}</r>";
        var options = new ScannerOptions
        {
            Threads = 2,
            BatchSize = 400,
            Limits = new() { MaxNames = 80 },
        };
        long before = GC.GetTotalAllocatedBytes();

        ElementNode root = Scan.Root(xml, options);

        Assert.IsLessThan(200L << 20, GC.GetTotalAllocatedBytes() - before);
        Assert.HasCount(18_000, root.Nodes);
    }

    [TestMethod]
    public async Task ACutCompressedFileFailsAfterTheSameEvents()
    {
        byte[] packed = Gzip(Utf8(Catalog(5000)));

        List<string> one = await Read("handler", packed[..^2000], new() { Threads = 1 }, isAsync: false);
        List<string> many = await Read(
            "handler",
            packed[..^2000],
            new() { Threads = 2, BatchSize = 999 },
            isAsync: false
        );

        Feed.AssertAre(one, many);
        Assert.Contains("Truncated", many[^1]);
    }

    [TestMethod]
    [DataRow(100, null, false)]
    [DataRow(60_000, null, true)]
    [DataRow(60_000, 1, false)]
    public void OnlyALargeStoredSourceIsReadByOtherThreads(int items, int? threads, bool isShared)
    {
        var source = new WatchedStream(Utf8(Catalog(items)));
        var handler = new WaitingHandler(
            () => !isShared || Environment.ProcessorCount == 1 || source.Readers.Count > 1,
            waitsAt: 20_000
        );

        HashSet<int> callers = XmlScanner.StreamSax(source, handler, [], new() { Threads = threads }).State;

        Assert.AreEqual(Environment.CurrentManagedThreadId, callers.Single());
        Assert.AreEqual(isShared && Environment.ProcessorCount > 1, source.Readers.Count > 1);
    }

    [TestMethod]
    public void ProgressIsReportedOnTheCallersThreadUpToTheEnd()
    {
        byte[] xml = Utf8(Catalog(150_000));
        var progress = new ProgressLog();

        XmlScanner.SourceDom(XmlSource.FromBytes(xml), new() { Threads = 3, Progress = progress });

        Assert.AreEqual(Environment.CurrentManagedThreadId, progress.Select(each => each.Thread).Distinct().Single());
        Assert.AreEqual(new(xml.Length, xml.Length), progress[^1].Progress);
    }

    [TestMethod]
    public void WorkersReadOnlyALittleAheadOfASlowHandler()
    {
        var source = new WatchedStream(Utf8(Catalog(60_000)));
        long position = 0;
        var handler = new WaitingHandler(
            () =>
            {
                Thread.Sleep(200);
                position = source.Position;
                return true;
            },
            waitsAt: 2000
        );

        XmlScanner.StreamSax(source, handler, [], new() { Threads = 3, BatchSize = 10_000 });

        Assert.IsTrue(position is > 0 and < 200_000, $"{position}");
    }

    [TestMethod]
    public async Task ALiveSourcesEventsDoNotWaitForMoreAndCancellingEndsItsStall()
    {
        var source = new AsyncOnlyStream(Utf8("<r><a/><!--stop-->"), step: 5, stalls: true);
        var silent = new AsyncOnlyStream(Utf8("<r><a/>"), step: 5, stalls: true);
        using var cancel = new CancellationTokenSource();

        SaxResult<List<string>> stopped = await XmlScanner.StreamSaxAsync(
            source,
            new LogHandler(),
            [],
            new() { Threads = 2 }
        );
        Task waiting = XmlScanner.StreamDomAsync(silent, new() { Threads = 2 }, cancel.Token);
        await silent.Stalled;
        await cancel.CancelAsync();

        Assert.AreEqual("<r> | <a> | </a> | comment stop", Scan.Joined(stopped.State));
        await Assert.ThrowsAsync<OperationCanceledException>(() => waiting);
    }

    private static async Task<List<string>> AssertSame(string route, string xml, ScannerOptions options)
    {
        List<string> one = await Read(route, Utf8(xml), options with { Threads = 1 }, isAsync: false);
        foreach (bool isAsync in (bool[])[false, true])
        {
            List<string> many = await Read(route, Utf8(xml), options, isAsync);
            Assert.AreEqual(
                string.Join('\n', one),
                string.Join('\n', many),
                $"{options.BatchSize}: {xml[..Math.Min(2000, xml.Length)]}"
            );
        }

        return one;
    }

    private static async Task<List<string>> Read(string route, byte[] xml, ScannerOptions options, bool isAsync)
    {
        List<string> log = [];
        var source = XmlSource.FromStream(new MemoryStream(xml));
        options = options with
        {
            Close = _ => log.Add("closed"),
            Event = route == "events" ? (each, _) => log.Add($"{each}") : null,
            Hook = route == "hook" ? (node, _) => node is CommentNode ? null : node : null,
        };
        SaxHandler<List<string>> handler = route == "counter" ? new StartHandler() : new TreeHandler();
        XmlFold<List<string>, int> fold = new XmlFold<List<string>, int>()
            .OnText(step => step.Text.Length)
            .OnElement(step =>
            {
                step.State.Add($"{Describe(step.Element)} {step.Children.Sum()}");
                return 1 + step.Children.Sum();
            });
        try
        {
            ScanResult result = (route, isAsync) switch
            {
                ("fold", false) => XmlScanner.SourceSax(source, fold, log, options),
                ("fold", true) => await XmlScanner.SourceSaxAsync(source, fold, log, options),
                ("tree" or "hook", false) => XmlScanner.SourceDom(source, options),
                ("tree" or "hook", true) => await XmlScanner.SourceDomAsync(source, options),
                (_, false) => XmlScanner.SourceSax(source, handler, log, options),
                (_, true) => await XmlScanner.SourceSaxAsync(source, handler, log, options),
            };
            log.AddRange(result.Warnings.Select(warning => $"{warning}"));
            if (result is DomResult dom)
            {
                log.AddRange(dom.Root.Descendants().Reverse().Select(element => $"{Describe(element)} {element.Text}"));
                log.AddRange(TreeWalk.Of(dom.Document ?? (Node)dom.Root).Select(step => Describe(step.Node)));
                log.Add(dom.Root.ToJson());
            }
        }
        catch (XmlScanException e)
        {
            log.Add($"{e.Problem} {e.Problem.Path}");
        }

        return log;
    }

    private static string Describe(Node node) =>
        $"{node.Line}:{node.Column} #{node.Position} in {node.Parent?.Path}#{node.Parent?.Position} {node.Language} "
        + (
            node is ElementNode element
                ? $"{{{element.NamespaceUri}}}{element.Name} "
                    + $"{Scan.Joined(element.Attributes)} {Scan.Joined(element.Namespaces)}"
                : $"{node}"
        );

    /// <summary>Logs as <see cref="LogHandler"/> does, and what only some calls can ask for.</summary>
    private sealed class TreeHandler : SaxHandler<List<string>>
    {
        private readonly LogHandler _log = new(withPlaces: true);

        public override void OnStart(SaxElement element, ref List<string> state) => _log.OnStart(element, ref state);

        public override void OnEnd(SaxElement element, ref List<string> state)
        {
            state.Add($"{element.Path} {element.NamespaceUri} {element.Attribute("{urn:p}k")}");
            _log.OnEnd(element, ref state);
        }

        public override void OnText(SaxText text, ref List<string> state)
        {
            state.Add($"{text.ParentName} {text.IsFinal}");
            _log.OnText(text, ref state);
        }

        public override void OnComment(SaxComment comment, ref List<string> state) =>
            _log.OnComment(comment, ref state);

        public override void OnInstruction(SaxInstruction instruction, ref List<string> state) =>
            _log.OnInstruction(instruction, ref state);

        public override void OnTree(ElementNode tree, ref List<string> state) =>
            state.AddRange(TreeWalk.Of(tree).Select(step => Describe(step.Node)));
    }

    private sealed class StartHandler : SaxHandler<List<string>>
    {
        public override void OnStart(SaxElement element, ref List<string> state) =>
            state.Add($"{element.Path} {element.AttributeCount} {element.Line}:{element.Column}");
    }

    /// <summary>Notes the threads that call it, and holds one element, after the first batch, until a condition is met.</summary>
    private sealed class WaitingHandler(Func<bool> mayGoOn, int waitsAt) : SaxHandler<HashSet<int>>
    {
        private int _started;

        public override void OnStart(SaxElement element, ref HashSet<int> state)
        {
            Assert.IsTrue(++_started != waitsAt || SpinWait.SpinUntil(mayGoOn, TimeSpan.FromMinutes(1)));
            state.Add(Environment.CurrentManagedThreadId);
        }
    }

    private sealed class ProgressLog : List<(int Thread, ScanProgress Progress)>, IProgress<ScanProgress>
    {
        public void Report(ScanProgress value) => Add((Environment.CurrentManagedThreadId, value));
    }

    private sealed class WatchedStream(byte[] content) : MemoryStream(content)
    {
        public ConcurrentDictionary<int, bool> Readers { get; } = [];

        public override int Read(byte[] buffer, int offset, int count)
        {
            Readers[Environment.CurrentManagedThreadId] = true;
            return base.Read(buffer, offset, count);
        }
    }
}
