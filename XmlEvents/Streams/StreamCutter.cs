using XmlEvents.Markup;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Reader;
using XmlEvents.Pipeline;

namespace XmlEvents.Streams;

/// <summary>
/// Divides one pushed stream. It has each piece scanned as soon as it is whole, or as soon as its nesting shows that it
/// never will be.
/// </summary>
internal sealed class StreamCutter
{
    // A shared scanner reads the open tags again whenever the thread has served another stream in between.
    private const int MostBytesReplayed = 1024;

    private readonly StreamContext _context;
    private readonly StreamWindow _window;
    private readonly ArrivingElement _element = new();

    // The name of the first top-level element.
    private byte[]? _root;

    // A stream with a DOCTYPE, with a source and its options, or with long open tags, does not share a reader.
    private PushScanner? _ownScanner;

    /// <inheritdoc cref="StreamContext"/>
    public StreamCutter(PushParserOptions options, ScanJob? source = null)
    {
        _context = new(options, source);
        _window = new(_context);
        _ownScanner = source is null ? null : new(source);
    }

    public bool IsPaused { get; private set; }

    private PushParserOptions Options => _context.Options;

    private StreamRules Rules => new(_context, _window);

    private ReadOnlySpan<byte> Data => _window.Data;

    /// <summary>Whether text is delivered here. Next to the stream's elements only keepalives are allowed.</summary>
    private bool TakesText => _context.Depth >= 2;

    /// <exception cref="XmlScanException">The input is at fault. The events before the fault were added.</exception>
    public void Push(ReadOnlySpan<byte> bytes, List<StreamEvent> events)
    {
        _window.Append(bytes);
        if (IsPaused || !_window.SkipByteOrderMark())
        {
            return;
        }

        try
        {
            TokenList tokens = _window.Frame();
            for (int i = 0; i < tokens.Count && !IsPaused; i++)
            {
                Take(tokens.At(i, Data), events);
            }

            if (!IsPaused)
            {
                CheckUnfinished();
            }
        }
        finally
        {
            _element.Shift(_window.DropUsed());
        }
    }

    /// <exception cref="XmlScanException">The stream is not finished.</exception>
    public void Complete() => Rules.CheckComplete(_element, hasRoot: _root is not null);

    /// <summary>An error after the last byte that has come.</summary>
    public XmlScanException Error(Fault fault) => _window.Error(fault, Data.Length);

    public byte[] TakeUnread()
    {
        byte[] unread = Data.ToArray();
        Release();
        return unread;
    }

    /// <summary>Forgets the bytes that follow a pause, without ending it, and says how many there were.</summary>
    public int DropUnread()
    {
        int count = Data.Length;
        _window.Release();
        return count;
    }

    /// <summary>Forgets the bytes that are waiting, and goes on as if they had never come.</summary>
    public void Release()
    {
        _window.Release();
        _element.Forget();
        IsPaused = false;
    }

    private void Take(Token token, List<StreamEvent> events)
    {
        bool isBetweenElements = !_element.IsOpen;
        if (isBetweenElements)
        {
            TakeText(token.Start);
            _element.Start = token.Start;
        }

        if (_root is null && token.Bytes(Data) is [_, 0, ..])
        {
            // UTF-16 or UTF-32 without a mark.
            throw Rules.StrayByte(token.Start + 1);
        }

        Rules.CheckSize(_element.Start, token.End);
        if (isBetweenElements && XmlBytes.StartsWithDeclaration(token.Bytes(Data)))
        {
            TakeDeclaration(token, events);
            return;
        }

        Rules.CheckRestricted(token);
        if (isBetweenElements)
        {
            TakeBetweenElements(token, events);
        }
        else if (_element.Take(token, Data, Options.Limits.MaxDepth - _context.Depth))
        {
            Scan(token.End, events);
        }
    }

    private void TakeBetweenElements(Token token, List<StreamEvent> events)
    {
        switch (token.Kind)
        {
            case TokenKind.StartTag:
                BeginElement(token);
                TakeStartTag(token, events);
                break;
            case TokenKind.EmptyTag:
                BeginElement(token);
                Scan(token.End, events);
                break;
            case TokenKind.EndTag:
                Scan(token.End, events);
                _context.Innermost = _context.Innermost!.Parent;
                break;
            case TokenKind.Doctype when _root is null:
                _ownScanner ??= new(PushScanner.JobFor(Options));
                Scan(token.End, events);
                _context.Doctype = token.Bytes(Data).ToArray();
                break;
            case TokenKind.CData when !TakesText:
                throw Rules.StrayByte(token.Start);
            case TokenKind.Comment when TakesText && _context.Source is { Options.Comments: false }:
                // A comment that is left out does not end the text around it.
                break;
            default:
                Scan(token.End, events);
                break;
        }
    }

    private void TakeStartTag(Token tag, List<StreamEvent> events)
    {
        if (_context.Depth >= Options.OpenLevels)
        {
            _element.Open();
            return;
        }

        long position = _context.ElementsBefore + 1;
        var opened = new OpenTag(tag.Bytes(Data).ToArray(), _window.PlaceOf(tag.Start), position, _context.Innermost);
        Scan(tag.End, events);
        _context.Innermost = opened;
        if (opened.ChainLength > MostBytesReplayed)
        {
            _ownScanner ??= new(PushScanner.JobFor(Options));
        }
    }

    /// <summary>Notes a first root or a restart, and refuses any other element outside the stream.</summary>
    private void BeginElement(Token tag)
    {
        if (_root is null)
        {
            _root = tag.Name(Data).ToArray();
            return;
        }

        bool mayRestart = Options.OpenLevels == 1 || (Options.OpenLevels > 1 && _context.Depth == 0);
        if (mayRestart && tag.Kind == TokenKind.StartTag && tag.Name(Data).SequenceEqual(_root))
        {
            _context.Restart();
        }
        else if (_context.Depth == 0 && !Options.Infinite)
        {
            throw Rules.ElementAfterEnd(tag);
        }
    }

    private void TakeDeclaration(Token token, List<StreamEvent> events)
    {
        if (_window.Done < token.Start)
        {
            // It stands in the text of an element.
            Scan(token.End, events);
        }

        Rules.CheckEncoding(token);

        // A reader takes a declaration only at its very start.
        ScanJob job = _context.Source ?? PushScanner.JobFor(Options);
        var checker = new BatchParser(job, new RowReader(job, ScanSink.Ignore), RootRule.Many)
        {
            Place = _context.Place,
        };
        checker.Parse(_window.Memory[token.Start..token.End]);
        _window.Skip(token.End);
    }

    /// <summary>Takes the text up to an offset. Keepalives are dropped.</summary>
    private void TakeText(int end)
    {
        int start = _window.Done;
        if (TakesText)
        {
            Rules.CheckTextSize(end);
        }
        else if (end > start)
        {
            int stray = Data[start..end].IndexOfAnyExcept(XmlBytes.Whitespace);
            _window.Skip(stray < 0 ? end : throw Rules.StrayByte(start + stray));
        }
    }

    private void CheckUnfinished()
    {
        if (!_element.IsOpen)
        {
            // A CR waits for its LF, so that the two count as one line.
            _element.Start = _window.UnfinishedStart;
            TakeText(!_window.InToken && Data.EndsWith((byte)'\r') ? Data.Length - 1 : _element.Start);
        }

        if (_element.IsOpen || _window.InToken)
        {
            Rules.CheckSize(_element.Start, Data.Length + 1);
        }
    }

    private void Scan(int end, List<StreamEvent> events)
    {
        if (_ownScanner is { IsBloated: true })
        {
            _ownScanner = new(_ownScanner.Job);
        }

        PushScanner scanner = _ownScanner ?? PushScanner.Borrow(Options);
        int before = events.Count;
        scanner.Scan(_context, _window.Memory[_window.Done..end], events);
        _window.MarkScanned(end);
        if (_ownScanner is null)
        {
            scanner.GiveBack();
        }

        if (Options.PauseAfter is { } pauses && events.Count > before && events[^1] is StreamElement completed)
        {
            // If the callback throws, what follows the element is kept.
            IsPaused = true;
            IsPaused = pauses(completed.Element);
        }
    }
}
