using System.Runtime.CompilerServices;
using System.Text.Unicode;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;
using XmlEvents.Validation;

namespace XmlEvents.Pipeline;

/// <summary>
/// The one loop over rows. It takes each through the validators, shapes it as the options say, and gives it to a sink,
/// which asks for the details. It reads a document's blocks in order, whichever parser wrote them.
/// </summary>
internal sealed class RowReader : RowTarget
{
    private readonly ScanSink _main;
    private readonly TextRun _run = new();

    // A bit for each kind of row after which a text may go on.
    private readonly int _insideText;

    // Whether nothing but the sink looks at elements.
    private readonly bool _isPlain;
    private ScanSink _sink;
    private ScanSink? _observer;

    // The current sink's tree, if rows can go straight into it.
    private TreeWriter? _tree;
    private TextMode _textMode;
    private char[]? _chunk;

    // The depth of the element that another sink was handed, or 0.
    private int _divertedAt;

    // How many elements are open from the one on whose content nobody looks at.
    private int _skipped;

    /// <param name="job">The input.</param>
    /// <param name="sink">What is fed.</param>
    /// <param name="plan">What the rows are validated against, if anything.</param>
    /// <param name="observer">A second sink, which sees every node before the first does.</param>
    public RowReader(ScanJob job, ScanSink sink, ValidationPlan? plan = null, ScanSink? observer = null)
    {
        Job = job;
        At = new(job.Context, numbersSiblings: plan?.Problems is not null);
        Validators = plan is { ChecksAnything: true } ? new(job, plan, At) : null;
        _main = _sink = sink;
        _observer = observer;
        _isPlain = Validators is null && observer is null && Options is { Space: Space.Preserve, Rules: null };
        _insideText =
            Bit(RowKind.Text) | Bit(RowKind.Reference) | Bit(RowKind.SpaceReference) | Bit(RowKind.Undeclared);
        _insideText |= Options.Comments ? 0 : Bit(RowKind.Comment);
        Use(sink, depth: 0);
    }

    public ScanJob Job { get; }

    public ScannerOptions Options => Job.Options;

    /// <summary>The current row, and the elements around it.</summary>
    public RowCursor At { get; }

    public Validators? Validators { get; }

    public Dtd? Dtd { get; private set; }

    /// <summary>The current text, if it was joined from the rows before the current one.</summary>
    public TextRun? JoinedText => _run.Length > 0 ? _run : null;

    public bool IsCData => JoinedText is null && At.Block.KindAt(At.Row) == RowKind.CData;

    /// <summary>Where the current node starts.</summary>
    public Place Place => JoinedText?.Origin.Place ?? At.Block.PlaceAt(At.Row);

    /// <summary>The text of the current comment, or the data of the current instruction.</summary>
    public string Value => At.Block.StringAt(At.Row);

    /// <summary>The name of the current instruction.</summary>
    public string Target => At.Block.NameAt(At.Row).Name;

    /// <summary>The entity that supplies the current node, if one does.</summary>
    public EnteredEntity? Entity => At.Block.OriginAt(At.Row)?.Entity;

    public void StartDocument(Place place)
    {
        _observer?.StartDocument(this, place);
        _sink.StartDocument(this, place);
    }

    public void EndDocument(Place place)
    {
        _observer?.EndDocument(this, place);
        _sink.EndDocument(this, place);
    }

    /// <summary>Ends the scan after the current call to the sink.</summary>
    public void Stop()
    {
        IsStopped = true;
        _observer = null;
        Use(ScanSink.Ignore, depth: 0);
    }

    /// <summary>Hands the element that has just started to another sink, until its end.</summary>
    public void Divert(ScanSink sink)
    {
        Use(sink, At.Depth);
        _skipped = sink == ScanSink.Ignore && _isPlain ? 1 : 0;
        sink.StartElement(this);
    }

    public override void UseDtd(Dtd dtd, bool isStandalone)
    {
        Dtd = dtd;
        Validators?.UseDtd(dtd, isStandalone);
    }

    public override void MoveTo(long elementsBefore) => At.Elements = elementsBefore;

    public override void Abandon(int depth)
    {
        while (At.Depth > depth)
        {
            At.Pop();
        }

        _skipped = 0;
        _run.Clear();
        Validators?.Abandon(depth);
        Use(_main, depth: 0);
        _main.Abandon(depth);
    }

    public override void Read(RowWriter rows)
    {
        At.Enter(rows);
        try
        {
            ReadRows(rows);
            _sink.LeaveBlock(this);
            At.Leave();
        }
        catch (Fault fault)
        {
            throw At.ErrorAt(fault, Place);
        }
    }

    private static int Bit(RowKind kind) => 1 << (int)kind;

    private void Use(ScanSink sink, int depth)
    {
        _sink = sink;
        _divertedAt = depth;
        _tree = _isPlain ? sink.Tree : null;
        _textMode = _observer is null ? sink.TextMode : TextMode.Whole;
    }

    private void ReadRows(RowWriter block)
    {
        RowCursor at = At;
        ReadOnlySpan<Row> rows = block.Rows.AsSpan(0, block.Count);
        int row = Skip(rows, 0);
        while (row < rows.Length && !IsStopped)
        {
            if (_tree is not null && _run.Length == 0)
            {
                row = _tree.CopyRows(at, row);
            }

            at.Row = row;
            RowKind kind = rows[row++].Kind;
            if (_run.Length > 0 && (_insideText & Bit(kind)) == 0 && !EndText())
            {
                return;
            }

            if (kind == RowKind.Text)
            {
                bool isWhole = row < rows.Length && (_insideText & Bit(rows[row].Kind)) == 0;
                Text(block, isWhole);
            }
            else if (kind == RowKind.Element)
            {
                row = StartElement();
                row = _skipped > 0 ? Skip(rows, row) : row;
            }
            else if (kind == RowKind.End)
            {
                EndElement();
            }
            else
            {
                ReadRareRow(block, kind);
            }
        }
    }

    /// <summary>Passes over the content of an element that is skipped, and returns the row of its end, if that is here.</summary>
    private int Skip(ReadOnlySpan<Row> rows, int row)
    {
        int open = _skipped;
        for (; open > 0 && row < rows.Length; row++)
        {
            RowKind kind = rows[row].Kind;
            open += (kind == RowKind.Element ? 1 : 0) - (kind == RowKind.End ? 1 : 0);
        }

        bool hasEnded = _skipped > 0 && open == 0;
        _skipped = open;
        return hasEnded ? row - 1 : row;
    }

    /// <summary>Returns the row after the attributes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartElement()
    {
        At.Push();
        int content = At.Attributes.Begin();
        if (!_isPlain)
        {
            PrepareElement();
        }

        _sink.StartElement(this);
        return content;
    }

    /// <summary>What the options and validation do with an element before the sink sees it.</summary>
    private void PrepareElement()
    {
        if (
            Options.Rules is { } rules
            && Dtd?.FindElement(At.Name.Name) is { Id: { } id } type
            && At.Attributes.Find(id.Name) is { } value
        )
        {
            rules.Add(new IdRule(value, type.Name, Job.Context.SourceName, At.Place.Line, At.Place.Column));
        }

        Validators?.StartElement();
        if (Options.Space == Space.Normalize && At.Attributes.Find("xml:space") is { } space)
        {
            At.NormalizesSpace = space.Trim() != "preserve";
        }

        _observer?.StartElement(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndElement()
    {
        if (!_isPlain)
        {
            Validators?.EndElement();
            _observer?.EndElement(this);
        }

        _sink.EndElement(this);
        if (_divertedAt == At.Depth)
        {
            Use(_main, depth: 0);
            _main.Resume(this);
        }

        At.Pop();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Text(RowBlock block, bool isWhole)
    {
        Validators?.Text(block.ValueAt(At.Row), isEscaped: false);
        if (_textMode == TextMode.None)
        {
            return;
        }

        if (isWhole && _run.Length == 0 && !At.NormalizesSpace)
        {
            Deliver(block.ValueAt(At.Row));
        }
        else
        {
            JoinText();
        }
    }

    private void JoinText()
    {
        _run.Add(At);
        if (_textMode == TextMode.Whole)
        {
            _run.Hold();
        }
        else if (_run.Characters > TextRun.ChunkSize)
        {
            _run.Consume(DeliverChunks(_run.Span));
        }
    }

    /// <summary>Delivers the text that has been joined; false if that stopped the scan.</summary>
    private bool EndText()
    {
        Deliver(_run.Span);
        _run.Clear();
        return !IsStopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(ReadOnlySpan<byte> text)
    {
        if (text.Length > TextRun.ChunkSize && _textMode == TextMode.Chunks)
        {
            text = text[DeliverChunks(text)..];
        }

        _observer?.Text(this, text, isFinal: true);
        _sink.Text(this, text, isFinal: true);
    }

    /// <summary>Delivers the full chunks that more of the text follows, and says how many bytes they have.</summary>
    private int DeliverChunks(ReadOnlySpan<byte> text)
    {
        _chunk ??= new char[TextRun.ChunkSize];
        int done = 0;
        while (true)
        {
            Utf8.ToUtf16(text[done..], _chunk, out int length, out _);
            if (done + length == text.Length)
            {
                return done;
            }

            _sink.Text(this, text.Slice(done, length), isFinal: false);
            done += length;
        }
    }

    private void ReadRareRow(RowBlock block, RowKind kind)
    {
        Validators? validators = At.Depth > 0 ? Validators : null;
        if (kind is RowKind.Comment or RowKind.Instruction or RowKind.Reference)
        {
            validators?.Markup();
        }

        switch (kind)
        {
            case RowKind.CData when At.Depth > 0:
                ReadOnlySpan<byte> text = block.ValueAt(At.Row);
                validators?.Text(text, isEscaped: true);
                if (!text.IsEmpty && _textMode != TextMode.None)
                {
                    Deliver(text);
                }

                break;
            case RowKind.Comment when Options.Comments:
                _observer?.Comment(this);
                _sink.Comment(this);
                break;
            case RowKind.Instruction:
                _observer?.Instruction(this);
                _sink.Instruction(this);
                break;
            case RowKind.Declaration:
                _observer?.Declaration(this);
                _sink.Declaration(this);
                break;
            case RowKind.SpaceReference:
                validators?.Text([], isEscaped: true);
                break;
            case RowKind.Undeclared:
                Validators?.Problems.Report(
                    XmlErrorCode.InvalidContent,
                    $"The entity &{Value}; is not declared.",
                    block.PlaceAt(At.Row)
                );
                break;
        }
    }
}
