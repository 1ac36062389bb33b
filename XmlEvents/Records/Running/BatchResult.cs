using XmlEvents.Parsing.Dtds;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>A record or a bad one.</summary>
/// <param name="Index">Its number in its batch, from 1.</param>
/// <param name="Record">The record, if it is good and was built.</param>
/// <param name="Bad">The record, if it is bad.</param>
/// <param name="Bytes">Where it lies in the batch, if it was parsed as a segment of its own.</param>
/// <param name="Supplied">If records are marked and an entity supplies this one: the error for changing it.</param>
internal readonly record struct Found(
    long Index,
    RecordNode? Record,
    BadRecord? Bad,
    Range? Bytes = null,
    XmlProblem? Supplied = null
);

/// <summary>What scanning a batch gave.</summary>
internal sealed class BatchResult
{
    /// <summary>The bad records, and the good ones if trees are built or records are marked.</summary>
    public List<Found> Found { get; } = [];

    /// <summary>How many records ended in the batch, good and bad.</summary>
    public long Count { get; set; }

    /// <summary>The selector's branches that its records matched; see <see cref="Selector.BranchesAt"/>.</summary>
    public ulong Branches { get; set; }

    /// <summary>The warning about its first record inside a record, if one is wanted.</summary>
    public XmlProblem? Nested { get; set; }

    /// <summary>The DTD that was in force at its end, if any was.</summary>
    public Dtd? Dtd { get; set; }

    /// <summary>What ends the job after these records.</summary>
    public Exception? Failure { get; set; }

    /// <summary>
    /// The batch's start with the counts that only parsing gives, or null if no reading can start there.
    /// </summary>
    public Bookmark? Start { get; set; }
}
