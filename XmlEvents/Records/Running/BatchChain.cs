using XmlEvents.Common.Pool;
using XmlEvents.Markup;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>What a batch leaves to the one after it.</summary>
/// <param name="Total">How many records the input has had, up to its end.</param>
/// <param name="Bookmark">The latest start of a batch, up to this one, that lies outside every record.</param>
/// <param name="HasFailed">Whether the job ends in this batch or an earlier one.</param>
/// <param name="Scanner">The scanner that stands at its end, if the next batch needs it.</param>
internal sealed record Handover(long Total, Bookmark? Bookmark, bool HasFailed, BatchScanner? Scanner);

/// <summary>A batch, with where it gets its <see cref="Handover"/> and where it leaves its own.</summary>
internal sealed record LinkedBatch(RecordBatch Batch, PoolSlot<Handover> Previous, PoolSlot<Handover> Own);

/// <summary>Links each of a job's batches to the one before, as it is cut.</summary>
internal sealed class BatchChain : ICutPolicy<LinkedBatch>
{
    private readonly RecordPolicy _policy;
    private PoolSlot<Handover> _latest = new();

    public BatchChain(RecordPolicy policy, long recordsBefore)
    {
        _policy = policy;
        _latest.Answer(new(recordsBefore, null, HasFailed: false, null));
    }

    public bool IsDone => _policy.IsDone;

    public bool NeedsBytes => _policy.NeedsBytes;

    public bool MayFetch => _policy.MayFetch;

    public LinkedBatch? Cut()
    {
        LinkedBatch? linked = _policy.Cut() is { } batch ? new(batch, _latest, new()) : null;
        _latest = linked?.Own ?? _latest;
        return linked;
    }
}
