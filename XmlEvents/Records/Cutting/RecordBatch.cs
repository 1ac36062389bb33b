using XmlEvents.Markup;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>How a worker treats a <see cref="Piece"/>.</summary>
internal enum PieceKind
{
    /// <summary>Whole tokens and text. A fault in them ends the job.</summary>
    Run,

    /// <summary>The same, at the start of another document.</summary>
    Document,

    /// <summary>No bytes, but a move to a point whose open tags an earlier batch passed over.</summary>
    Entry,

    /// <summary>No bytes, but a point that says what the ancestors keep from here on.</summary>
    Kept,

    /// <summary>The same with one element, to add to those that the scanner has met in entities.</summary>
    KeptMore,

    /// <summary>One record, which is skipped if it is bad.</summary>
    Record,

    /// <summary>The start of a record that is too large, and is skipped unread.</summary>
    Oversize,

    /// <summary>More of such a record.</summary>
    Overflow,
}

/// <summary>Bytes of a batch that are to be scanned. What lies between pieces is passed over.</summary>
/// <param name="Kind">How they are treated.</param>
/// <param name="Start">Where they start in the batch.</param>
/// <param name="End">Where they end.</param>
/// <param name="ElementsBefore">
/// How many child elements their parent has had, if bytes were passed over before them.
/// </param>
/// <param name="Parent">
/// For a piece without bytes, its point. For a record, a point with the same open elements, from which the scan goes on
/// if the record is bad.
/// </param>
internal readonly record struct Piece(
    PieceKind Kind,
    int Start,
    int End,
    long? ElementsBefore,
    DocumentPoint? Parent = null
);

/// <summary>A batch of a records job, with the point where it starts.</summary>
/// <param name="Bytes">Its bytes, which the worker releases.</param>
/// <param name="Place">Where they start.</param>
/// <param name="Pieces">What to scan of them.</param>
/// <param name="Start">The point where it starts, without its record count; null if it starts inside a record.</param>
internal sealed record RecordBatch(ByteWindow Bytes, Place Place, List<Piece> Pieces, Bookmark? Start)
    : Batch(Bytes, Place)
{
    /// <summary>
    /// How many of the elements that are open at its start a scanner must be inside. Skimming passes over the others.
    /// </summary>
    public int ScannedDepth { get; init; }

    /// <summary>Whether it starts inside an element that may be kept, so that no reading can start there.</summary>
    public bool StartsInKept { get; init; }

    /// <summary>Where its records lie, if the job asks. Those that entities supply are not among them.</summary>
    public List<Range>? Records { get; init; }

    /// <summary>Whether it needs the scanner of the batch before it.</summary>
    public bool TakesScanner { get; init; }

    /// <summary>Whether the batch after it needs its scanner.</summary>
    public bool GivesScanner { get; init; }

    /// <summary>Whether entities may bring elements that the cutter did not count.</summary>
    public bool HasHiddenElements { get; init; }
}
