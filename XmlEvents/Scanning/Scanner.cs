using System.Runtime.CompilerServices;
using System.Xml;

namespace XmlEvents;

/// <summary>
/// The one loop over XmlReader: it takes each node through the limits and the checks to the sinks, which ask it for the
/// details. It never waits for input; a <see cref="Feeder"/> brings that. After an exception it is dead, unless it is
/// restarted.
/// </summary>
internal sealed class Scanner : NodeSource
{
    private readonly RootRule _roots;
    private readonly ScanLimits _limits;
    private readonly FedReader _reader;
    private readonly ReaderFactory _factory;
    private readonly AttributeView _attributes;
    private readonly TextGatherer _text;

    // Whether nothing stands between the reader and the sink: no declared attributes, validation, normalising, dropped
    // comments or observer.
    private bool _isPlain;

    /// <param name="job">The input that is scanned.</param>
    /// <param name="sink">What is fed.</param>
    /// <param name="roots">How many top-level elements there may be, and how they are checked.</param>
    /// <param name="observer">A second sink, which sees every node before the first does.</param>
    public Scanner(ScanJob job, ScanSink sink, RootRule roots, ScanSink? observer)
        : base(job, new(numbersSiblings: job.Validation.Problems is not null), new(sink, observer))
    {
        _roots = roots;
        _limits = Options.Limits;
        bool isLenient = !Options.NamespaceConformant && job.Validation.Schemas is null;
        _reader = new(job.Encoding, job.Input?.Start ?? Place.First, _limits, isLenient);
        Open.Top.NormalizesSpace = Options.Space == Space.Normalize;
        Cursor = new(job.Context, _reader, Open);
        _attributes = Cursor.Attributes;
        Attributes = _attributes;
        Dtd = new(Cursor);
        Checks = new(job, Cursor, Dtd, seesWholeDocument: roots == RootRule.Document);
        _text = new(this, Sinks, Checks);

        bool feedsSinkAlone = observer is null && !Checks.IsOn;
        _isPlain = feedsSinkAlone && Options is { Space: Space.Preserve, Comments: true };
        _factory = new()
        {
            PassesOverDoctype = true,
            Namespaces = _reader.Namespaces,

            IgnoresWhitespace = feedsSinkAlone && sink.IgnoresAllText,
        };
    }

    public ScanCursor Cursor { get; }

    public ScannerDtd Dtd { get; }

    public DocumentChecks Checks { get; }

    /// <summary>The reader, for a sink to take the current node's value from.</summary>
    public XmlReader Reader => _reader.Xml;

    /// <inheritdoc cref="FedReader.Place"/>
    public Place Place
    {
        get => _reader.Place;
        set => _reader.Place = value;
    }

    /// <summary>Where its repairs are counted, if not with the job's.</summary>
    public RepairLog? Repairs { get; set; }

    /// <summary>
    /// Whether the tags being scanned only restore a context, and were reported by whoever read them first.
    /// </summary>
    public bool IsReplaying { get; set; }

    /// <summary>How many characters the largest of its buffers may have grown to.</summary>
    public int LargestBuffer => Math.Max(_reader.Feed.LargestSegment, _text.Capacity);

    public ReaderErrors Errors => new(Cursor, Job.Input, Advice);

    public DamageAdvice Advice => new(this);

    public override string Value => Reader.Value;

    public override string Target => Reader.LocalName;

    /// <inheritdoc cref="ScanCursor.NodePlace"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override Place NodePlace(int delimiter) => Cursor.NodePlace(delimiter);

    public void StartDocument()
    {
        Sinks.Observer?.StartDocument(this);
        Sinks.Current.StartDocument(this);
    }

    public void EndDocument()
    {
        Sinks.Observer?.EndDocument(this);
        Sinks.Current.EndDocument(this);
    }

    /// <summary>Reads whole tokens and text or, if nothing follows, whatever the input ends with.</summary>
    /// <param name="bytes">What the reader gets.</param>
    /// <param name="isLast">Whether nothing follows.</param>
    /// <param name="written">The last bytes as they were written, for the place of the input's end.</param>
    public void Read(ReadOnlyMemory<byte> bytes, bool isLast = false, ReadOnlyMemory<byte> written = default)
    {
        if (IsStopped || (bytes.IsEmpty && !isLast))
        {
            _reader.Places.PassTo(_reader.Places.RepairedStart);
            return;
        }

        _isPlain &= Dtd.Dtd is not { ChangesAttributes: true };
        _text.IsComplete = bytes.Span.StartsWith((byte)'<');
        try
        {
            ReadNodes(_reader.Load(bytes, isLast, _factory));
        }
        catch (Exception e) when (Errors.IsOurs(e))
        {
            _text.EndBeforeFault();
            if (!IsStopped)
            {
                throw Errors.Explain(e, written.Span);
            }
        }
    }

    /// <inheritdoc cref="FedReader.Remind"/>
    public void Remind(ReadOnlyMemory<byte> startTags) => _reader.Remind(startTags, _factory);

    /// <summary>
    /// Gives up all that is open below a depth, and the reader with it. The next reader knows of no open element until
    /// it is reminded.
    /// </summary>
    public void Restart(int depth)
    {
        Open.PopTo(depth);
        _text.Discard();
        Checks.Abandon();
        Cursor.Entity = null;
        Dtd.Budget.Forgive();
        Sinks.ReturnToMain();
        Sinks.Main.Abandon(depth);
        _reader.Restart(scopes: _roots == RootRule.Document ? depth : depth + 1);
    }

    /// <summary>Reads up to the pause, the end or a stop.</summary>
    private void ReadNodes(XmlReader reader)
    {
        GuardedNameTable names = _reader.Names;

        while (!IsStopped)
        {
            names.BeginNode();
            if (!reader.Read())
            {
                return;
            }

            XmlNodeType type = reader.NodeType;
            if (type == XmlNodeType.Element)
            {
                StartElement(reader);
                continue;
            }

            switch (type)
            {
                case XmlNodeType.Text or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace:
                    ReadText(reader);
                    break;
                case XmlNodeType.EndElement:
                    _text.End();
                    EndElement();
                    break;
                case XmlNodeType.ProcessingInstruction when _reader.IsAtOwnNode:
                    _text.IsComplete = false;
                    if (_reader.PassPause())
                    {
                        return;
                    }

                    break;
                default:
                    ReadRareNode(reader, type);
                    break;
            }
        }
    }

    /// <summary>Text that is short and plain goes straight from the reader to the sink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadText(XmlReader reader)
    {
        if (!_isPlain || !_reader.Feed.HasWholeTexts || !_text.IsEmpty || Open.Depth == 0)
        {
            _text.Gather(reader, isCData: false);
        }
        else if (Sinks.TextMode != TextMode.None)
        {
            Sinks.Current.ShortText(this);
        }
    }

    private void StartElement(XmlReader reader)
    {
        _text.End();
        if (IsStopped || (Open.Depth == 0 && !BeginTopLevel()))
        {
            return;
        }

        bool isEmpty = reader.IsEmptyElement;
        int attributeCount = reader.AttributeCount;
        Open.Push(_reader.NodeName, NodePlace("<".Length));
        if (Open.Depth > _limits.MaxDepth || attributeCount > _limits.MaxAttributes)
        {
            Fault fault = Open.Depth > _limits.MaxDepth ? _limits.TooDeep() : _limits.TooManyAttributes();
            throw Cursor.ErrorAt(fault, Open.Top.Place);
        }

        _attributes.Reset(attributeCount);
        if (!_isPlain)
        {
            PrepareElement();
        }

        Sinks.Current.StartElement(this);
        if (isEmpty && !IsStopped)
        {
            EndElement();
        }
    }

    /// <summary>Checks an element at the top level; false if it is the feeder's wrapper.</summary>
    private bool BeginTopLevel()
    {
        if (_reader.IsAtOwnNode)
        {
            return false;
        }

        if (_roots == RootRule.One && Open.Top.Elements > 0)
        {
            throw Cursor.ErrorAt(new(XmlErrorCode.Malformed, ReaderMessages.SecondRoot), NodePlace("<".Length));
        }

        return true;
    }

    /// <summary>What a DTD, validation and the options do to an element before the sink sees it.</summary>
    private void PrepareElement()
    {
        Dtd.ShapeAttributes();
        if (Checks.IsOn)
        {
            Checks.StartElement();
        }

        if (Options.Space == Space.Normalize && Attributes.Find("xml:space") is { } space)
        {
            Open.Top.NormalizesSpace = space.Trim() != "preserve";
        }

        Sinks.Observer?.StartElement(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndElement()
    {
        // At depth 0, this is the end of the wrapper.
        if (Open.Depth == 0 || IsStopped)
        {
            return;
        }

        if (!_isPlain)
        {
            Checks.EndElement();

            Sinks.Observer?.EndElement(this);
        }

        Leave();
    }

    private void ReadRareNode(XmlReader reader, XmlNodeType type)
    {
        if (type is XmlNodeType.Comment or XmlNodeType.ProcessingInstruction)
        {
            Checks.DtdCheck?.Markup();
        }

        switch (type)
        {
            case XmlNodeType.CDATA:
                _text.End();
                Checks.DtdCheck?.CharacterData();
                _text.Gather(reader, isCData: true);
                _text.End(isCData: true);
                break;
            case XmlNodeType.Comment when Options.Comments:
                _text.End();
                Sinks.Observer?.Comment(this);
                Sinks.Current.Comment(this);
                break;
            case XmlNodeType.ProcessingInstruction:
                _text.End();
                Sinks.Observer?.Instruction(this);
                Sinks.Current.Instruction(this);
                break;
            case XmlNodeType.XmlDeclaration:
                Dtd.ClaimsStandalone = reader.GetAttribute("standalone") == "yes";
                Sinks.Observer?.Declaration(this);
                Sinks.Current.Declaration(this);
                break;
        }
    }
}
