using XmlEvents.Pipeline;
using XmlEvents.Query;

namespace XmlEvents;

/// <summary>How records are read.</summary>
public sealed record RecordOptions
{
    internal static RecordOptions Default { get; } = new();

    /// <summary>
    /// How the document is read. The event, hook and accumulate callbacks see the nodes of records only, and make
    /// reading sequential. Schema validation checks each record against its own declaration.
    /// </summary>
    public ScannerOptions Scanner { get; init; } = ScannerOptions.Default;

    /// <summary>
    /// How many batches are parsed at once; by default one for each core. With 1, everything runs in the caller's loop.
    /// </summary>
    public int Threads
    {
        get;
        init => field = ScanLimits.Positive(value);
    } = Environment.ProcessorCount;

    /// <summary>
    /// Reads any number of roots: a log without a root, or documents that were joined. Each is a root to the selector.
    /// </summary>
    public bool Many { get; init; }

    /// <summary>
    /// Parses only the records and their ancestors' tags. The rest is checked for nesting and nothing more.
    /// </summary>
    public bool Skim { get; init; }

    /// <summary>The most raw bytes in one record. The default is 256 MiB, and the most is 1,000,000,000.</summary>
    public int MaxRecordSize
    {
        get;
        init => field = ScanLimits.Size(value);
    } = 256 << 20;

    /// <summary>
    /// A selector for elements outside the records, such as <c>/shop/name</c>. Each stays a child of its parent, whole,
    /// for the records that come after it inside that parent, which reach it as <c>../name</c>.
    /// </summary>
    public string? Keep { get; init; }

    /// <summary>
    /// The most raw bytes that one ancestor keeps, where each child counts as 256 or more. The default is 1 MiB.
    /// </summary>
    public int MaxKeptSize
    {
        get;
        init => field = ScanLimits.Size(value);
    } = 1 << 20;

    /// <summary>
    /// If set, a record that is malformed, invalid or oversized, or that a projection cannot deserialize, is given to
    /// this and skipped. It is called in the caller's loop, in document order. Otherwise such a record ends the
    /// reading, after every record before it.
    /// </summary>
    public Action<BadRecord>? OnBadRecord { get; init; }

    /// <summary>
    /// If set, a source of a sequence, or a member of an archive, that cannot be read to its end is given to this, and
    /// the reading goes on with the next. It is called in the caller's loop, after the records before the fault.
    /// </summary>
    public Action<XmlProblem>? OnBadSource { get; init; }

    /// <summary>
    /// The members to read from an archive, as a glob for <see cref="XmlSource.Entries"/>. By default they are its XML
    /// files.
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>
    /// Told of each warning, in the caller's loop: a selector that matched nothing, repairs, deviations, unchecked
    /// constraints.
    /// </summary>
    public Action<XmlProblem>? OnWarning { get; init; }

    /// <summary>
    /// Goes on after the record that this checkpoint came from. The selector, the part and the sources up to that
    /// record must be the same.
    /// </summary>
    public RecordCheckpoint? Resume { get; init; }

    /// <summary>Reads one part of a plan from <see cref="XmlRecords.Split"/>.</summary>
    public RecordPart? Part { get; init; }

    /// <summary>What is fed the records of a count on one thread. None is held whole, so any size will do.</summary>
    internal ScanSink? UnbuiltRecords { get; init; }

    /// <summary>
    /// Paths from each record. All that they can reach is kept, besides what <see cref="Keep"/> names.
    /// </summary>
    internal IReadOnlyList<NodePath> KeepFor { get; init; } = [];

    /// <summary>
    /// Whether the place of each record among its batch's bytes is wanted. No record then spans two batches.
    /// </summary>
    internal bool MarksRecords { get; init; }

    /// <summary>Whether a record inside a record is warned of, because a count or a row does not show it.</summary>
    internal bool WarnsOfNested { get; init; }

    /// <summary>About how many bytes a worker gets at a time, if not what suits the job.</summary>
    internal int? BatchSize { get; init; }

    /// <summary>
    /// The trees of the batches in flight are what every garbage collection copies, so those batches are small. Others
    /// are larger, to be handed over less often.
    /// </summary>
    internal int BatchSizeFor(bool buildsTrees) => BatchSize ?? (buildsTrees && !Skim ? 16 << 10 : 256 << 10);

    /// <summary>
    /// A record of this many bytes is handed on in parts, so that a fault in it shows before all of it is buffered.
    /// </summary>
    internal int LargeRecord => MarksRecords ? int.MaxValue : BatchSize * 64 ?? 8 << 20;
}
