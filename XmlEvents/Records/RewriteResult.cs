namespace XmlEvents;

/// <summary>
/// What a rewriting did with a document's records. Bad ones that were skipped are in none of the counts.
/// </summary>
public sealed class RewriteResult
{
    internal RewriteResult(long kept, long replaced, long dropped)
    {
        Kept = kept;
        Replaced = replaced;
        Dropped = dropped;
    }

    /// <summary>How many kept their bytes.</summary>
    public long Kept { get; }

    /// <summary>How many gave way to another element.</summary>
    public long Replaced { get; }

    /// <summary>How many were left out.</summary>
    public long Dropped { get; }
}
