using XmlEvents.Common.Pool;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>
/// One thread of a records job. It scans a batch, learns from the batch before how many records precede it, and
/// projects.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="projection">What to make of each batch.</param>
internal sealed class RecordWorker<T>(RecordJob job, Projection<T> projection)
{
    private BatchScanner? _scanner;

    // The handover of the batch at whose end that scanner stands.
    private PoolSlot<Handover>? _scannedLast;

    public async ValueTask<Delivery<T>> RunAsync(LinkedBatch linked)
    {
        (RecordBatch batch, PoolSlot<Handover> previous, PoolSlot<Handover> own) = linked;
        Handover? before = batch.TakesScanner ? await previous.TakeAsync(job.Mode).ConfigureAwait(false) : null;
        BatchScanner scanner = before?.Scanner ?? _scanner ?? new(job, projection.BuildsTrees);
        bool follows = before?.Scanner is not null || (_scanner is not null && _scannedLast == previous);
        long unwanted = projection.HasEnough ? long.MaxValue : job.RecordsDone - before?.Total ?? 0;
        BatchResult result = before is { HasFailed: true }
            ? new()
            : await ScanAsync(scanner, batch, follows, unwanted).ConfigureAwait(false);
        _scanner = batch.GivesScanner ? null : scanner;
        _scannedLast = own;

        before ??= (await previous.TakeAsync(job.Mode).ConfigureAwait(false))!;
        Bookmark? bookmark = result.Start is { } start ? start with { RecordsBefore = before.Total } : before.Bookmark;
        bool hasFailed = before.HasFailed || result.Failure is not null;
        own.Answer(new(before.Total + result.Count, bookmark, hasFailed, batch.GivesScanner ? scanner : null));

        // Nobody will ask for what follows a failure.
        return projection.Deliver(new(job, batch, before.HasFailed ? new() : result, before.Total, bookmark!));
    }

    private ValueTask<BatchResult> ScanAsync(BatchScanner scanner, RecordBatch batch, bool follows, long alreadyDone) =>
        job.Mode.IsAsync && scanner.MayFetch(batch)
            ? ReadMode.Async(default).RunBlockingAsync(() => scanner.Scan(batch, follows, alreadyDone))
            : new(scanner.Scan(batch, follows, alreadyDone));
}
