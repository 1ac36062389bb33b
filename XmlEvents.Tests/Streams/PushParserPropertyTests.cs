using System.Collections.Concurrent;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using CsCheck;
using XmlEvents.Input.Encodings;

namespace XmlEvents.Tests;

[TestClass]
public sealed class PushParserPropertyTests
{
    [TestMethod]
    public void AnyStreamCutAnywhereGivesWhatXmlReaderGives() =>
        Gen.Select(StreamGen.Stream, StreamGen.Cuts)
            .ForSeeds(600, sample =>
                Assert.AreEqual(
                    ByXmlReader(sample.Item1),
                    Describe(Pushing.Events(StreamGen.Cut(sample.Item1, sample.Item2), complete: true))
                )
            );

    [TestMethod]
    public void EachEventComesWithItsLastByte() => StreamGen.Stream.ForSeeds(100, bytes =>
        {
            using var parser = new XmlPushParser();
            for (int i = 0; i < bytes.Length; i++)
            {
                IReadOnlyList<StreamEvent> events = parser.Feed(bytes.AsSpan(i, 1));
                if (events is [StreamElement { Element: var element }])
                {
                    Assert.MatchesRegex($@"(/>|</{element.Name}\s*>)\z", Encoding.UTF8.GetString(bytes, 0, i + 1));
                }

                Assert.IsLessThanOrEqualTo(bytes[i] == '>' ? 1 : 0, events.Count);
            }
        });

    [TestMethod]
    public void DamagedInputGivesTheSameEventsAndErrorWhereverItIsCut() =>
        Gen.Select(StreamGen.Damaged, StreamGen.Cuts, Gen.OneOf(0, 1, 1, 2, int.MaxValue), Gen.Bool)
            .ForSeeds(1500, sample =>
            {
                (byte[] bytes, int[] cuts, int depth, bool restricted) = sample;
                var options = new PushParserOptions { RootDepth = depth, Restricted = restricted };

                Assert.AreEqual(
                    Describe(Pushing.Events([bytes], options, complete: true)),
                    Describe(Pushing.Events(StreamGen.Cut(bytes, cuts), options, complete: true))
                );
            });

    [TestMethod]
    public void DamagedInputPassesOnlyIfXmlReaderPassesIt() => StreamGen.Damaged.ForSeeds(1500, bytes =>
        {
            // A push parser takes a declaration anywhere between elements, and more spellings of an encoding's name.
            if (
                bytes.AsSpan(1).IndexOf("<?xml"u8) < 0
                && Declaration.EncodingLabel(bytes) is null or "utf-8"
                && Pushing.Events([bytes], complete: true) is [.., not StreamError] events
            )
            {
                Assert.AreEqual(ByXmlReader(bytes), Describe(events));
            }
        });

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(1, 3)]
    [DataRow(3, 1)]
    [DataRow(3, 3)]
    public void StreamsThatTakeTurnsOnThreadsDoNotDisturbEachOther(int threadCount, int rootDepth)
    {
        var options = new PushParserOptions { RootDepth = rootDepth };
        Worker[] workers = [.. Enumerable.Range(0, threadCount).Select(_ => new Worker())];
        try
        {
            Gen.Select(
                    Gen.Frequency((4, StreamGen.Stream), (1, StreamGen.Damaged)).Array[2, 8],
                    Gen.Int[0, int.MaxValue]
                )
                .ForSeeds(25, sample =>
                {
                    var turns = new Random(sample.Item2);
                    var streams = sample
                        .Item1.Select(bytes =>
                            (
                                Bytes: bytes,
                                Chunks: new Queue<byte[]>(StreamGen.Cut(bytes, 90, 17, 200)),
                                Parser: new XmlPushParser(options),
                                Events: new List<StreamEvent>()
                            )
                        )
                        .ToList();
                    while (
                        streams.FindAll(stream => stream.Chunks.Count > 0 && stream.Events is not [.., StreamError])
                            is [_, ..] live
                    )
                    {
                        var next = live[turns.Next(live.Count)];
                        next.Events.AddRange(
                            workers[turns.Next(threadCount)].Run(() => next.Parser.Feed(next.Chunks.Dequeue()))
                        );
                    }

                    streams.ForEach(stream =>
                        Assert.AreEqual(Describe(Pushing.Events([stream.Bytes], options)), Describe(stream.Events))
                    );
                });
        }
        finally
        {
            Array.ForEach(workers, worker => worker.Dispose());
        }
    }

    private static string Describe(IEnumerable<StreamEvent> events) =>
        string.Join(
            "\n",
            events.Select(next =>
                next switch
                {
                    StreamStart start => "start " + Describe(start.Opening),
                    StreamElement { Element: var element } =>
                        $"{element.Position} {element.Parent?.Attribute("xmlns")} {element.Language} "
                            + $"{Describe(element)}",
                    StreamText text => text.Text,
                    StreamEnd end => "end " + end.Opening.LocalName,
                    _ => ((StreamError)next).Error.Message,
                }
            )
        );

    private static string Describe(Node node) =>
        node switch
        {
            ElementNode element =>
                $"{XName.Get(element.LocalName, element.NamespaceUri)}@{element.Line}:{element.Column}"
                    + "["
                    + string.Join(
                        ",",
                        element.Attributes.Select(a =>
                            $"{XName.Get(a.LocalName, a.Name == "xmlns" ? "" : a.NamespaceUri)}={a.Value}"
                        )
                    )
                    + "]("
                    + string.Concat(element.Nodes.Select(Describe))
                    + ")",
            TextNode text => text.Value,
            CommentNode comment => $"<!--{comment.Value}-->",
            _ => $"<?{((InstructionNode)node).Data}?>",
        };

    private static string Describe(XNode node, bool deep = true) =>
        node switch
        {
            XElement element and IXmlLineInfo place => $"{element.Name}@{place.LineNumber}:{place.LinePosition - 1}"
                + "["
                + string.Join(",", element.Attributes().Select(a => $"{a.Name}={a.Value}"))
                + "]("
                + string.Concat(element.Nodes().Where(_ => deep).Select(child => Describe(child)))
                + ")",
            XText text => text.Value,
            XComment comment => $"<!--{comment.Value}-->",
            _ => $"<?{((XProcessingInstruction)node).Data}?>",
        };

    private static string ByXmlReader(byte[] bytes)
    {
        // A reader counts lines rightly only if its buffer holds all the input, and an async one has a large buffer.
        using var reader = XmlReader.Create(
            new MemoryStream(bytes),
            new() { DtdProcessing = DtdProcessing.Parse, Async = true }
        );
        XElement root = XDocument.Load(reader, LoadOptions.SetLineInfo).Root;
        IEnumerable<string> elements = root.Elements()
            .Select(
                (element, i) =>
                    $"{i + 1} {root.Attribute("xmlns")?.Value} "
                    + $"{element.AncestorsAndSelf().Attributes(XNamespace.Xml + "lang").FirstOrDefault()?.Value} "
                    + $"{Describe(element)}"
            );
        return string.Join("\n", ["start " + Describe(root, deep: false), .. elements, "end " + root.Name.LocalName]);
    }

    /// <summary>A thread that does what it is told, one call at a time.</summary>
    private sealed class Worker : IDisposable
    {
        private readonly BlockingCollection<Action> _work = [];

        public Worker() =>
            new Thread(() =>
            {
                foreach (Action action in _work.GetConsumingEnumerable())
                {
                    action();
                }
            }).Start();

        public T Run<T>(Func<T> work)
        {
            var task = new Task<T>(work);
            _work.Add(task.RunSynchronously);
            return task.Result;
        }

        public void Dispose() => _work.CompleteAdding();
    }
}
