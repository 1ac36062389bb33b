using System.Runtime.ExceptionServices;
using XmlEvents.Input.Documents;
using XmlEvents.Pipeline;
using XmlEvents.Records.Cutting;

namespace XmlEvents.Records.Running;

/// <summary>
/// The reading of one document: it opens the job, hands out values, and closes it. Another thread may read ahead
/// before the caller's takes over.
/// </summary>
internal sealed class DocumentRun<T> : IAsyncDisposable
{
    // A document of more batches than this has enough of them to keep every core busy by itself.
    private const int MostBatchesOfSmall = 32;

    private readonly RecordSetup _setup;
    private readonly Projection<T> _projection;
    private readonly CancellationTokenSource _stop;
    private readonly ReadMode _mode;
    private readonly Queue<Delivery<T>> _ahead = [];
    private ExceptionDispatchInfo? _failureAhead;
    private bool _isReadingAhead;
    private RecordJob? _job;
    private RecordPolicy? _policy;
    private BatchRunner<LinkedBatch, Delivery<T>>? _runner;

    /// <param name="setup">The document, and how it is read.</param>
    /// <param name="projection">What to make of each batch.</param>
    /// <param name="mode">How to wait.</param>
    public DocumentRun(RecordSetup setup, Projection<T> projection, ReadMode mode)
    {
        _setup = setup;
        _projection = projection;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);
        _mode = mode with { Cancellation = _stop.Token };
        Context = new(Options.Scanner, setup.Document.Name, _stop.Token) { LeavesLoggingToListener = true };
        Context.WarningLog.HoldForListener();
        if (setup.Query.Keep is { AsksForText: true })
        {
            const string Message =
                "A path ends at an ancestor of the record, whose text is not kept. Name a child or an attribute of it.";
            Context.Warn(XmlErrorCode.OutOfReach, Message);
        }
    }

    public Document Document => _setup.Document;

    public ScanContext Context { get; }

    /// <summary>Whether it is one of several documents, or a member of an archive.</summary>
    public bool IsListed => Document.Place is not null;

    /// <summary>Whether it is read from a checkpoint on.</summary>
    public bool Resumes => Options.Resume is not null;

    /// <summary>Whether its source could be opened.</summary>
    public bool IsOpened => _job is not null;

    /// <inheritdoc cref="RecordPolicy.Paths"/>
    public SeenPaths Paths => _policy!.Paths;

    private RecordOptions Options => _setup.Options;

    private int BatchSize => Options.BatchSizeFor(_projection.BuildsTrees);

    /// <summary>Reads a small document, on this thread alone. Nothing of it shows until the caller asks.</summary>
    public async ValueTask ReadAheadAsync()
    {
        _isReadingAhead = true;
        try
        {
            bool goesOn = Document.Source.KnownLength <= (long)MostBatchesOfSmall * BatchSize;

            // A small source may be a large document, compressed.
            while (goesOn && _ahead.Count < 2 * MostBatchesOfSmall)
            {
                Delivery<T> delivery = await ReadAsync().ConfigureAwait(false);
                _ahead.Enqueue(delivery);
                goesOn = delivery is { IsLast: false, Failure: null };
            }
        }
        catch (Exception e)
        {
            _failureAhead = ExceptionDispatchInfo.Capture(e);
        }

        _isReadingAhead = false;
    }

    /// <summary>The next batch. It is not to be called after the last, or after one with a failure.</summary>
    public ValueTask<Delivery<T>> NextAsync()
    {
        if (_ahead.TryDequeue(out Delivery<T>? delivery))
        {
            return new(delivery);
        }

        _failureAhead?.Throw();
        return ReadAsync();
    }

    /// <summary>Adds the counts of repairs to the warnings.</summary>
    public void ReportRepairs() => _job?.Scan.Repairs.Report(Context);

    /// <summary>In blocking mode, this is complete when it returns.</summary>
    public async ValueTask DisposeAsync()
    {
        _stop.Cancel();
        if (_runner is not null)
        {
            await _runner.DisposeAsync().ConfigureAwait(false);
        }

        _job?.Dispose();
        _stop.Dispose();
    }

    private async ValueTask<Delivery<T>> ReadAsync()
    {
        _runner ??= await OpenAsync().ConfigureAwait(false);
        return (await _runner.NextAsync().ConfigureAwait(false))!;
    }

    private async ValueTask<BatchRunner<LinkedBatch, Delivery<T>>> OpenAsync()
    {
        RecordJob job = await RecordJob.OpenAsync(_setup, Context, _mode).ConfigureAwait(false);
        _job = job;
        RecordPolicy policy = _policy = await RecordPolicy.OpenAsync(job, BatchSize).ConfigureAwait(false);
        var chain = new BatchChain(policy, job.From?.RecordsBefore ?? 0);
        return new(policy.Batches(chain), () => new RecordWorker<T>(job, _projection).RunAsync, job.Threads, _mode)
        {
            WantsWorkers = () => !policy.IsNearEnd && !_isReadingAhead,
        };
    }
}
