using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Xml;
using XmlEvents.Input.Encodings;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// An XmlReader that is fed segments, with the names, the namespaces and the places that go with it. Between segments
/// the reader stands on a pause, and <see cref="Place"/> is that of the next byte.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SegmentReader holds nothing to release.")]
internal sealed class FedReader
{
    // The DOCTYPE is ours to read, so the reader only refuses one that is out of place. With no resolver it opens nothing.
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        MaxCharactersFromEntities = 0,
    };

    private readonly NodeNames _nodeNames;
    private readonly bool _isLenient;
    private NamespaceScopes? _namespaces;
    private XmlReader? _xml;

    // How many elements are open where the next reader starts.
    private int _depthAtStart;
    private IXmlLineInfo? _lineInfo;

    /// <param name="encoding">What the input was decoded from, for the message about a bad byte.</param>
    /// <param name="start">The place of the first byte.</param>
    /// <param name="isLenient">Whether an undeclared prefix is accepted.</param>
    /// <param name="known">The names and the namespaces.</param>
    public FedReader(InputEncoding encoding, Place start, bool isLenient, Vocabulary known)
    {
        _nodeNames = new(known.Resolved);
        Feed = new(encoding, known.StandIns);
        Places = new(start);
        Names = known.Counted;
        Bindings = known.Bindings;
        _isLenient = isLenient;
    }

    public SegmentReader Feed { get; }

    public PlaceMap Places { get; }

    public GuardedNameTable Names { get; }

    public Bindings Bindings { get; }

    /// <summary>The declarations as the reader sees them.</summary>
    public NamespaceScopes Namespaces => _namespaces ??= new(Names, Bindings, _depthAtStart, _isLenient);

    /// <summary>The reader, once a segment has been loaded.</summary>
    public XmlReader Xml => _xml!;

    public bool HasStarted => _xml is not null;

    /// <summary>The place where the current segment starts, or the next one will.</summary>
    public Place Place
    {
        get => Places.Start;
        set => Places.Start = value;
    }

    /// <summary>The place after the bytes that the reader has been given so far.</summary>
    public Place PlaceOfGiven => Places.Undo(Places.RepairedStart.After(Feed.Given));

    /// <summary>Whether the reader is on a node of ours: a pause, or the mark before a DTD's namespaces.</summary>
    public bool IsAtOwnNode => ReferenceEquals(Xml.LocalName, SegmentReader.PauseName);

    /// <summary>The name of the element or attribute that the reader is on.</summary>
    public NodeName NodeName
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _nodeNames.Current(Xml);
    }

    /// <summary>Gives the reader a segment. It is made at the first, because it starts reading at once.</summary>
    public XmlReader Load(ReadOnlyMemory<byte> segment, bool isLast)
    {
        Feed.Load(segment, isLast);
        _xml ??= XmlReader.Create(Feed, Settings, new XmlParserContext(null, Namespaces, null, XmlSpace.None));
        _lineInfo ??= (IXmlLineInfo)_xml;
        return _xml;
    }

    /// <summary>The place of the reader's node, less its opening delimiter. Unknown inside an entity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place NodePlace(int delimiter) => Places.MapNode(_lineInfo!.LineNumber, _lineInfo.LinePosition - delimiter);

    /// <summary>Notes where the pause that the reader is on stands; true if the segment is used up.</summary>
    public bool PassPause()
    {
        bool isEarly = Feed.PausedEarly;
        int line = _lineInfo!.LineNumber;
        Places.Resume(
            line,
            isEarly
                ? Places.RepairedStart.After(Feed.Given)
                : Places.InPiece(line, _lineInfo.LinePosition - "<?".Length)
        );
        if (isEarly)
        {
            Feed.Continue();
        }

        return !isEarly;
    }

    /// <summary>Drops the reader. The next gets the names, and the declarations down to a depth.</summary>
    public void Drop(int depth)
    {
        _xml = null;
        _lineInfo = null;
        Feed.Reset();
        Places.Restart();
        Bindings.CloseDownTo(depth);
        _namespaces = null;
        _depthAtStart = depth;
    }

    /// <summary>Shows the reader start tags that an earlier reader has read. Nothing else learns of them.</summary>
    public void Remind(ReadOnlyMemory<byte> startTags)
    {
        Place place = Place;
        Namespaces.IsFrozen = true;
        XmlReader xml = Load(startTags, isLast: false);
        do
        {
            Names.BeginNode();
        } while (xml.Read() && xml.NodeType != XmlNodeType.ProcessingInstruction);

        Namespaces.IsFrozen = false;
        Places.Resume(_lineInfo!.LineNumber, place);
    }
}
