namespace XmlEvents.Input.Archives.Members;

/// <summary>Holds all that comes out of one archive, and of those inside it, to a multiple of its own size.</summary>
internal sealed class ExpansionBudget(ScanLimits limits)
{
    private readonly Lock _lock = new();
    private long _packed;
    private long _unpacked;

    /// <summary>Whether the limit was passed, which ends the whole walk.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>Counts bytes of the outermost archive.</summary>
    public void Earn(long count) => _packed += count;

    /// <summary>Counts unpacked bytes, from any thread.</summary>
    /// <exception cref="Fault">Too much has been unpacked.</exception>
    public void Spend(long count)
    {
        lock (_lock)
        {
            double allowed = (double)limits.MaxArchiveExpansion * Math.Max(_packed, ScanLimits.SmallestArchive);
            IsSpent |= (double)_unpacked + count > allowed;
            _unpacked += IsSpent ? throw limits.TooMuchUnpacked() : count;
        }
    }
}
