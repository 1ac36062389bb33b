using System.Text;

namespace XmlEvents;

/// <summary>
/// One thread of a records job. It cuts its own batch, so the bytes are in its cache; scans it; learns from the batch
/// before how many records precede it; and projects.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="batches">Its batches.</param>
/// <param name="project">What to make of each record, or null to count them without building trees.</param>
internal sealed class RecordWorker<T>(RecordJob job, BatchChain batches, Func<RecordNode, T>? project)
    : IPoolWorker<Delivery<T>>
{
    private LinkedBatch? _taken;
    private BatchScanner? _scanner;

    // The handover of the batch at whose end that scanner stands.
    private PoolSlot<Handover>? _scannedLast;

    public async ValueTask<bool> TakeAsync()
    {
        _taken = await batches.NextAsync().ConfigureAwait(false);
        return _taken is not null;
    }

    public async ValueTask<Delivery<T>> RunAsync(Action<Delivery<T>> writeOff)
    {
        (Batch batch, PoolSlot<Handover> previous, PoolSlot<Handover> own) = _taken!;
        _taken = null;
        Handover? before = batch.TakesScanner ? await previous.TakeAsync(job.Mode).ConfigureAwait(false) : null;
        BatchScanner scanner = before?.Scanner ?? _scanner ?? new(job, buildsTrees: project is not null);
        bool follows = before?.Scanner is not null || (_scanner is not null && _scannedLast == previous);
        BatchResult result = before is { HasFailed: true }
            ? new()
            : await ScanAsync(scanner, batch, follows, job.RecordsDone - before?.Total ?? 0).ConfigureAwait(false);
        _scanner = batch.GivesScanner ? null : scanner;
        _scannedLast = own;

        before ??= (await previous.TakeAsync(job.Mode).ConfigureAwait(false))!;
        Bookmark? bookmark = result.Start is { } start ? start with { RecordsBefore = before.Total } : before.Bookmark;
        bool hasFailed = before.HasFailed || result.Failure is not null;
        own.Answer(new(before.Total + result.Count, bookmark, hasFailed, batch.GivesScanner ? scanner : null));

        // Nobody will ask for what follows a failure.
        Delivery<T> delivery = Deliver(before.HasFailed ? new() : result, batch, before.Total, bookmark!);
        batch.Bytes.Release();
        if (!batch.IsLast && !hasFailed)
        {
            await batches.WorkAheadAsync().ConfigureAwait(false);
        }

        return delivery;
    }

    /// <summary>A record that an entity supplied has no bytes of its own.</summary>
    private static byte[] BytesOf(Found found, Batch batch) =>
        found.Bytes is { } range ? batch.Bytes.Span[range].ToArray() : Encoding.UTF8.GetBytes($"{found.Record}");

    private ValueTask<BatchResult> ScanAsync(BatchScanner scanner, Batch batch, bool follows, long alreadyDone) =>
        job.Mode.IsAsync && scanner.MayFetch(batch)
            ? ReadMode.Async(default).RunBlockingAsync(() => scanner.Scan(batch, follows, alreadyDone))
            : new(scanner.Scan(batch, follows, alreadyDone));

    private Delivery<T> Deliver(BatchResult result, Batch batch, long before, Bookmark bookmark)
    {
        List<T> values = new(project is null ? 0 : result.Found.Count);
        List<(int, BadRecord Record)> bad = [];
        Exception? failure = result.Failure;
        try
        {
            foreach (Found found in result.Found)
            {
                long number = before + found.Index;
                if (number <= job.RecordsDone)
                {
                    continue;
                }

                job.Mode.Cancellation.ThrowIfCancellationRequested();
                found.Record?.Deliver(number, bookmark);
                if ((found.Bad ?? Project(found, batch, values)) is { } skipped)
                {
                    skipped.Number = number;
                    bad.Add((values.Count, skipped));
                }
            }
        }
        catch (Exception e)
        {
            failure = e;
        }

        long total = before + result.Count;
        long unseen = Math.Max(0, total - Math.Max(before, job.RecordsDone));
        long good = project is null ? unseen - bad.Count(each => !each.Record.IsContinuation) : values.Count;
        return new(values, bad, good, total, result.Branches, failure, batch.IsLast);
    }

    /// <summary>Adds a record's value, or returns the record as a bad one if its values cannot be read.</summary>
    private BadRecord? Project(Found found, Batch batch, List<T> values)
    {
        RecordNode record = found.Record!;
        try
        {
            values.Add(project!(record));
            return null;
        }
        catch (XmlScanException e) when (job.SkipsBad && e.Detail == FaultDetail.UnreadableRecord)
        {
            return new(e.Problem, new(record.Line, record.Column), BytesOf(found, batch), isContinuation: false);
        }
    }
}
