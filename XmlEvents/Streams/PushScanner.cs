using XmlEvents.Parsing;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;

namespace XmlEvents.Streams;

/// <summary>
/// A scanner that turns whole tokens into stream events. A reader is several times larger than an idle stream may be,
/// so the streams that a thread serves take turns with one.
/// </summary>
internal sealed class PushScanner : ScanSink
{
    public const string SourceName = "<stream>";

    // The reader keeps every name that it meets, and a name may be long.
    private const int MostBytesScanned = 4 << 20;

    // One is kept for each set of options that a thread meets, up to this many.
    private const int MostIdle = 8;

    [ThreadStatic]
    private static List<PushScanner>? t_idle;

    private readonly BatchParser _parser;
    private readonly RowReader _reader;
    private readonly TreeBuilder _builder = new();
    private ElementNode? _opening;
    private StreamContext? _context;
    private long _turn;
    private long _bytesScanned;
    private List<StreamEvent>? _events;
    private bool _hasMetReference;

    public PushScanner(ScanJob job)
        : base(TextMode.Whole)
    {
        _reader = new(job, this);
        _parser = new(job, _reader, RootRule.Many);
        GuardedNameTable names = _parser.Names;

        // A peer's odd xml:space must not end a stream that goes on for days.
        names.HidesXmlPrefix = true;

        names.OnReference = () => _hasMetReference = true;
    }

    public ScanJob Job => _parser.Job;

    public bool IsBloated => _parser.IsBloated || _bytesScanned > MostBytesScanned;

    /// <summary>The job of bytes that come from no reader.</summary>
    public static ScanJob JobFor(PushParserOptions options)
    {
        var reading = new ScannerOptions
        {
            NamespaceConformant = options.NamespaceConformant,
            Limits = options.Limits,
            PlainLane = options.PlainLane,
            CannotRepair = true,
        };
        return new(new(reading, SourceName), null, null);
    }

    public static PushScanner Borrow(PushParserOptions options)
    {
        List<PushScanner> idle = t_idle ??= [];
        for (int index = idle.Count - 1; index >= 0; index--)
        {
            PushScanner candidate = idle[index];
            ScannerOptions made = candidate.Job.Options;
            if (
                made.Limits == options.Limits
                && made.NamespaceConformant == options.NamespaceConformant
                && made.PlainLane == options.PlainLane
            )
            {
                idle.RemoveAt(index);
                return candidate;
            }
        }

        // It starts past its prolog, as a used one is, so that no result depends on what the thread did before.
        var fresh = new PushScanner(JobFor(options));
        fresh._parser.Enter(default, null, elementsBefore: 1, Place.First);
        return fresh;
    }

    public void GiveBack()
    {
        if (IsBloated)
        {
            return;
        }

        if (t_idle!.Count == MostIdle)
        {
            t_idle.RemoveAt(0);
        }

        t_idle.Add(this);
    }

    /// <summary>Scans whole tokens of a stream, adds their events, and moves the stream's place past them.</summary>
    public void Scan(StreamContext context, ReadOnlyMemory<byte> bytes, List<StreamEvent> events)
    {
        if (_context != context || _turn != context.Turn)
        {
            _context = context;
            _parser.Enter(context.Doctype, context.Innermost, context.ElementsBefore, context.Place);
        }

        _parser.Place = context.Place;
        _events = events;
        try
        {
            _parser.Parse(bytes);
        }
        catch (XmlScanException e) when (context.Options.Restricted && _hasMetReference)
        {
            // Without a DTD, the reader ends at the first reference to an entity.
            const string Message = "A restricted stream cannot refer to entities other than the five predefined.";
            throw new XmlScanException(
                e.Problem with
                {
                    Code = XmlErrorCode.Restricted,
                    Message = Message,
                },
                e.InnerException
            );
        }

        _events = null;
        _bytesScanned += bytes.Length;
        _turn = ++context.Turn;
        context.Place = _parser.Place;
        context.ElementsBefore = _reader.At.Elements;
    }

    public override void StartElement(RowReader reader)
    {
        if (reader.At.Depth > _context!.Options.OpenLevels)
        {
            _builder.Build(reader, _opening);
            return;
        }

        _opening = TreeSink.Ancestor(reader, _opening);
        _events?.Add(new StreamStart(_opening));
    }

    public override void EndElement(RowReader reader)
    {
        _events?.Add(new StreamEnd(_opening!));
        _opening = _opening!.Parent;
    }

    public override void Text(RowReader reader, ReadOnlySpan<byte> text, bool isFinal) =>
        _events!.Add(new StreamText(XmlText.Decode(text)));

    public override void Resume(RowReader reader) => _events!.Add(new StreamElement(_builder.TakeElement()));
}
