using System.Xml;
using XmlEvents.Input.Encodings;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// The one loop over XmlReader: it takes each node through the limits and the DTD, and has it written as rows. It never
/// waits for input; a <see cref="Feeder"/> brings that. After an exception it is dead, unless it is restarted.
/// </summary>
internal sealed class Scanner
{
    private readonly RootRule _roots;
    private readonly FedReader _reader;
    private readonly RowOutput _output;

    // Whether markup of the input's own follows the latest text, as far as is known.
    private bool _isTextComplete;

    /// <param name="job">The input that is scanned.</param>
    /// <param name="output">Where the rows go.</param>
    /// <param name="known">The names that it has met.</param>
    /// <param name="roots">How many top-level elements there may be, and how they are checked.</param>
    public Scanner(ScanJob job, RowOutput output, Vocabulary known, RootRule roots)
    {
        Job = job;
        _output = output;
        _roots = roots;
        bool isLenient = !Options.NamespaceConformant && !job.Plan.HasSchemas;
        _reader = new(job.Encoding, job.Input?.Start ?? Place.First, isLenient, known);
        Cursor = new(job.Context, _reader);
        Dtd = new(Cursor);
        Nodes = new(Cursor, Dtd, output, writesDefaults: job.WantsDefaults);
    }

    public ScanJob Job { get; }

    public ScannerOptions Options => Job.Options;

    public ScanCursor Cursor { get; }

    public OpenElements Open => Cursor.Open;

    public ScannerDtd Dtd { get; }

    public NodeWriter Nodes { get; }

    /// <summary>Whether the rows are validated against the DTD, which must then be told of some references.</summary>
    public bool ServesDtdValidation => Job.Plan.ChecksDtd && _roots == RootRule.Document;

    public bool IsStopped => _output.Target.IsStopped;

    /// <inheritdoc cref="FedReader.Place"/>
    public Place Place
    {
        get => _reader.Place;
        set => _reader.Place = value;
    }

    /// <summary>Where its repairs are counted, if not with the job's.</summary>
    public RepairLog? Repairs { get; set; }

    /// <inheritdoc cref="RowWriter.IsReplayed"/>
    public bool IsReplaying => _output.Rows.IsReplayed;

    public ReaderErrors Errors => new(Cursor, Job.Input, Advice);

    public DamageAdvice Advice => new(this);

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

        _isTextComplete = bytes.Span.StartsWith((byte)'<');
        try
        {
            ReadNodes(_reader.Load(bytes, isLast));
        }
        catch (Exception e) when (Errors.IsOurs(e))
        {
            throw AfterText(Errors.Explain(e, isLast ? written.Span : default));
        }

        // The next reference may call the user, who must have had all that comes before it.
        if (Dtd.Dtd is { MayLoadContent: true })
        {
            Nodes.Flush();
        }
    }

    /// <summary>Gives up all that is open below a depth, and the reader with it.</summary>
    public void Restart(int depth)
    {
        Open.PopTo(depth);
        Cursor.Entity = null;
        Dtd.Budget.Forgive();
        _reader.Drop(depth);
    }

    /// <summary>Reads up to the pause, the end or a stop.</summary>
    private void ReadNodes(XmlReader reader)
    {
        GuardedNameTable names = _reader.Names;
        RowWriter rows = _output.Rows;
        while (!IsStopped)
        {
            names.BeginNode();
            if (!reader.Read())
            {
                return;
            }

            switch (reader.NodeType)
            {
                case XmlNodeType.Element:
                    StartElement(reader);
                    break;
                case XmlNodeType.EndElement:
                    Nodes.EndElement();
                    Open.Pop();
                    break;
                case XmlNodeType.Text
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace when Open.Depth > 0:
                    _isTextComplete = false;
                    Nodes.Text();
                    _isTextComplete = true;
                    break;
                case XmlNodeType.ProcessingInstruction when _reader.IsAtOwnNode:
                    _isTextComplete = false;
                    if (_reader.PassPause())
                    {
                        return;
                    }

                    break;
                case XmlNodeType.ProcessingInstruction:
                    Nodes.Leaf(RowKind.Instruction, _output.Names.Get("", reader.LocalName, ""), "<?"u8, "?>"u8);
                    break;
                case XmlNodeType.CDATA:
                    Nodes.Leaf(RowKind.CData, null, "<![CDATA["u8, "]]>"u8);
                    break;
                case XmlNodeType.Comment:
                    Nodes.Leaf(RowKind.Comment, null, "<!--"u8, "-->"u8);
                    break;
                case XmlNodeType.XmlDeclaration:
                    Dtd.ClaimsStandalone = reader.GetAttribute("standalone") == "yes";
                    Nodes.Leaf(RowKind.Declaration, null, "<?"u8, "?>"u8);
                    break;
            }

            if (rows.IsFull)
            {
                Nodes.Flush();
            }
        }
    }

    private void StartElement(XmlReader reader)
    {
        Place place = Cursor.NodePlace("<".Length);
        if (Open is { Depth: 0, HasRoot: true } && _roots == RootRule.One)
        {
            throw Cursor.ErrorAt(new(XmlErrorCode.Malformed, ReaderMessages.SecondRoot), place);
        }

        ScanLimits limits = Options.Limits;
        bool isEmpty = reader.IsEmptyElement;
        int attributeCount = reader.AttributeCount;
        Open.Push(_reader.NodeName, place);
        if (Open.Depth > limits.MaxDepth || attributeCount > limits.MaxAttributes)
        {
            Fault fault = Open.Depth > limits.MaxDepth ? limits.TooDeep() : limits.TooManyAttributes();
            throw AfterText(Cursor.ErrorAt(fault, place));
        }

        Cursor.Attributes.Reset(attributeCount);
        Dtd.ShapeAttributes();
        Nodes.StartElement(isEmpty);
        if (isEmpty)
        {
            Open.Pop();
        }
    }

    /// <summary>A text that is complete is delivered, even if the node after it fails.</summary>
    private XmlScanException AfterText(XmlScanException error)
    {
        if (_isTextComplete)
        {
            Nodes.Note(RowKind.TextEnd);
        }

        return error;
    }
}
