namespace XmlEvents;

/// <summary>How an <see cref="XmlPushParser"/> divides its input. Pushed bytes are always UTF-8.</summary>
public sealed record PushParserOptions
{
    internal static PushParserOptions Default { get; } = new();

    /// <summary>
    /// No element encloses the stream: every top-level element is delivered whole. <see cref="RootDepth"/> is then
    /// ignored.
    /// </summary>
    public bool Infinite { get; init; }

    /// <summary>
    /// The most raw bytes in one element, from its first '&lt;' to its last '&gt;'; of a stream's start, only the
    /// opening tag counts. A larger one is refused as its bytes arrive. The default is 10 MiB, and null lifts the limit
    /// to 1,000,000,000.
    /// </summary>
    public int? MaxElementSize
    {
        get;
        init => field = value is { } size ? ScanLimits.Size(size) : null;
    } = 10 << 20;

    /// <summary>
    /// How many levels lie above the elements that are delivered whole; those levels give a start and an end. The
    /// default is 1. With 0 the input is one element, and with <see cref="int.MaxValue"/> no tree is built.
    /// </summary>
    public int RootDepth
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    } = 1;

    /// <summary>
    /// Refuses comments, instructions, DTDs and entities other than the five predefined, as XMPP does.
    /// </summary>
    public bool Restricted { get; init; }

    /// <summary>Whether an undeclared prefix is an error. On by default.</summary>
    public bool NamespaceConformant { get; init; } = true;

    /// <summary>
    /// Asked about each complete element. True pauses the parser right after it, so that
    /// <see cref="XmlPushParser.TakeUnread"/> can hand what follows to something else, such as TLS. If it throws, the
    /// parser pauses too, and the next call that gives events starts with those of the call that failed.
    /// </summary>
    public Func<ElementNode, bool>? PauseAfter { get; init; }

    /// <summary>
    /// Bounds on depth, attributes and entities. Names are not counted over the whole stream, which may never end.
    /// </summary>
    public ScanLimits Limits { get; init; } = new();

    /// <inheritdoc cref="ScannerOptions.PlainLane"/>
    public bool PlainLane { get; init; } = true;

    internal int OpenLevels => Infinite ? 0 : RootDepth;
}
