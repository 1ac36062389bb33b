using XmlEvents.Markup;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Plain;
using XmlEvents.Parsing.Reader;

namespace XmlEvents.Parsing;

/// <summary>
/// Brings a <see cref="Reader.Scanner"/> its input, as segments that end at safe places (see
/// <see cref="Framer.SafeEnd"/>). On the way it tries the plain lane, refuses a token that is too long, repairs, and
/// hands the DOCTYPE to the DTD's parser. Blocking, async, pushed and parallel reading all drive it alike.
/// </summary>
internal sealed class Feeder
{
    private readonly RowOutput _output;
    private readonly Reminder _reminder;
    private readonly PlainLane? _lane;
    private readonly SegmentRepair? _repair;
    private readonly bool _wraps;
    private EntityReader? _entities;

    /// <inheritdoc cref="Reader.Scanner(ScanJob, RowOutput, Vocabulary, RootRule)"/>
    public Feeder(ScanJob job, RowOutput output, Vocabulary known, RootRule roots)
    {
        Scanner = new(job, output, known, roots);
        _output = output;
        _reminder = new(Scanner.Cursor, roots);
        _lane = job.Options.PlainLane ? new(Scanner, output, known.Written, roots) : null;
        _repair = job.Options.Repair ? new(Scanner) : null;
        _wraps = roots != RootRule.Document;
    }

    public Scanner Scanner { get; }

    public bool IsPastProlog { get; private set; }

    private ScanJob Job => Scanner.Job;

    private Dtd? Dtd => Scanner.Dtd.Dtd;

    /// <summary>Whether scanning a segment may load a resource, and so block.</summary>
    public bool MayFetch(ReadOnlySpan<byte> segment) =>
        IsPastProlog
            ? Dtd is { MayLoadContent: true }
            : Job.SuppliesDtd || Job.Plan.HasSchemas || segment.IndexOf("<!DOCTYPE"u8) >= 0 || Dtd is not null;

    /// <summary>
    /// Scans a segment. One that ends in an unfinished token longer than the limit is refused, which is how a driver
    /// ends such a wait.
    /// </summary>
    public void Scan(ReadOnlyMemory<byte> segment)
    {
        ScanLimits limits = Job.Options.Limits;
        if (segment.Length > limits.MaxValueSize && FindOversize(segment.Span, limits.MaxValueSize) is { } oversize)
        {
            Scan(segment[..oversize]);
            if (!Scanner.IsStopped)
            {
                ReadOnlySpan<byte> token = segment.Span[oversize..];
                string remedy = IsPastProlog
                    ? ""
                    : Scanner.Advice.ForDoctype(token[..limits.MaxValueSize], isInDocument: true, isWhole: false);
                throw Scanner.Cursor.Error(limits.TooLarge($"A {Token.Describe(token)}").With(remedy));
            }
        }

        Read(IsPastProlog ? segment : ScanProlog(segment));
    }

    /// <summary>
    /// Scans what the input ends with: nothing, or the part of a token or a character that never became whole.
    /// </summary>
    public void Finish(ReadOnlyMemory<byte> tail)
    {
        if (!IsPastProlog && tail.Span.StartsWith("<!DOCTYPE"u8))
        {
            ScanDoctype(tail, isCut: true);
        }

        bool isComplete = IsPastProlog && Scanner.Open.Depth == 0 && (_wraps || Scanner.Open.HasRoot);
        if (!isComplete || !XmlBytes.IsBlank(tail.Span))
        {
            _reminder.Prepare([]);
            ReadKnown(tail, isLast: true);
        }
    }

    /// <summary>Gets ready for a root, unless that has been done.</summary>
    public void EndProlog()
    {
        if (IsPastProlog)
        {
            return;
        }

        if (Dtd is null && Job.SuppliesDtd)
        {
            ScanDoctype(null);
        }

        if (_wraps)
        {
            Scanner.Cursor.Reader.Drop(depth: 0);
            _reminder.WrapsRoots = true;
        }

        IsPastProlog = true;
        Scanner.Cursor.Reader.Names.IsInContent = true;
    }

    /// <summary>Takes the DTD that the document has, or that another scanner has read from its prolog.</summary>
    /// <param name="dtd">The DTD.</param>
    /// <param name="loads">Whether external entities are loaded.</param>
    public void UseDtd(Dtd dtd, bool loads = true)
    {
        Scanner.Dtd.Dtd = dtd;
        _entities = new(Scanner, loads);
        _lane?.ForgetNames();
        _reminder.HasPassedBytes = true;
        _output.Target.UseDtd(dtd, Scanner.Dtd.IsStandalone);
    }

    private static int? FindOversize(ReadOnlySpan<byte> segment, int mostBytes)
    {
        var tokens = new TokenList();
        var framer = default(Framer);
        framer.Frame(segment, tokens);
        for (int i = 0; i < tokens.Count; i++)
        {
            Token token = tokens.At(i, segment);
            if (token.Length > mostBytes)
            {
                return token.Start;
            }
        }

        return framer.InToken && segment.Length - framer.TokenStart > mostBytes ? framer.TokenStart : null;
    }

    /// <summary>Scans up to the root's start tag, and returns the rest.</summary>
    private ReadOnlyMemory<byte> ScanProlog(ReadOnlyMemory<byte> segment)
    {
        if (segment.Span is [(byte)'<', >= (byte)'A', ..])
        {
            EndProlog();
            return segment;
        }

        var tokens = new TokenList();
        var framer = default(Framer);
        int done = 0;
        int framed = 0;
        while (framed < segment.Length && !Scanner.IsStopped)
        {
            // A prolog is short, and the segment may not be.
            framed = (int)Math.Min(segment.Length, 2L * framed + 256);
            tokens.Clear();
            framer.Frame(segment.Span[..framed], tokens);
            for (int i = 0; i < tokens.Count; i++)
            {
                Token token = tokens.At(i, segment.Span);
                if (token.OpensElement)
                {
                    Read(segment[done..token.Start]);
                    EndProlog();
                    return segment[token.Start..];
                }

                if (token.Kind == TokenKind.Doctype)
                {
                    Read(segment[done..token.Start]);
                    ScanDoctype(segment[token.Start..token.End]);
                    done = token.End;
                }
            }
        }

        return segment[done..];
    }

    /// <param name="written">The document's DOCTYPE, or null for the one that the options supply.</param>
    /// <param name="isCut">Whether the input ends inside it.</param>
    private void ScanDoctype(ReadOnlyMemory<byte>? written, bool isCut = false)
    {
        if (Scanner.IsStopped)
        {
            return;
        }

        if (Dtd is not null)
        {
            throw Scanner.Cursor.Error(new(XmlErrorCode.Malformed, "A document can have only one DOCTYPE."));
        }

        Place start = Scanner.Place;
        ReadOnlySpan<byte> bytes = written.GetValueOrDefault().Span;
        UseDtd(
            Job.Options.IgnoreDtd && written is not null
                ? DoctypeReader.Ignore(Scanner, bytes, isCut)
                : DoctypeReader.Read(Scanner, written is { } own ? Repair(own) : written, bytes, isCut)
        );
        Scanner.Cursor.Reader.Places.EndRepairs();
        Scanner.Place = start.After(bytes);
    }

    /// <summary>Offers a segment to the plain lane. The scanner reads all that is left of it.</summary>
    private void Read(ReadOnlyMemory<byte> segment)
    {
        while (
            !segment.IsEmpty
            && !Scanner.IsStopped
            && _lane?.TryRead(segment, isAtStart: !IsPastProlog && _reminder.IsAtStart, IsPastProlog)
                is > 0
                    and var length
        )
        {
            _reminder.HasPassedBytes = true;
            segment = segment[length..];
        }

        while (!segment.IsEmpty && !Scanner.IsStopped)
        {
            int length = _reminder.Prepare(segment.Span);
            ReadKnown(segment[..length], isLast: false);
            segment = segment[length..];
        }
    }

    /// <summary>Reads bytes that close no element which the reader does not know, and hands on their rows.</summary>
    private void ReadKnown(ReadOnlyMemory<byte> written, bool isLast)
    {
        ReadOnlyMemory<byte> bytes = Repair(written);
        Scanner.Nodes.Begin(bytes, isRepaired: !bytes.Equals(written));
        try
        {
            if (_entities is not null && IsPastProlog && !isLast)
            {
                _entities.Read(bytes);
            }
            else
            {
                Scanner.Read(bytes, isLast, written);
            }
        }
        catch (Exception e) when (e is XmlScanException or Fault)
        {
            // The rows before a fault come first, and one of them may stop the scan.
            Scanner.Nodes.Flush();
            if (!Scanner.IsStopped)
            {
                throw;
            }
        }

        Scanner.Cursor.Reader.Places.EndRepairs();
        Scanner.Nodes.End();
    }

    private ReadOnlyMemory<byte> Repair(ReadOnlyMemory<byte> segment) => _repair?.Apply(segment) ?? segment;
}
