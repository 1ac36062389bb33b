using System.Runtime.ExceptionServices;

namespace XmlEvents;

/// <summary>
/// The reading of one document: it opens the job, hands out values, and closes it. Another thread may read ahead
/// before the caller's takes over.
/// </summary>
internal sealed class DocumentRun<T> : IAsyncDisposable
{
    // How many batches each thread may be ahead of the caller.
    private const int BatchesAhead = 2;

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
    private RecordCutter? _cutter;
    private OrderedPool<Delivery<T>>? _pool;

    /// <param name="setup">The document, and how it is read.</param>
    /// <param name="projection">What to make of each batch.</param>
    /// <param name="mode">How to wait.</param>
    public DocumentRun(RecordSetup setup, Projection<T> projection, ReadMode mode)
    {
        _setup = setup;
        _projection = projection;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);
        _mode = mode with { Cancellation = _stop.Token };
        Context = new(Options.Scanner, setup.Source.Name, _stop.Token) { LeavesLoggingToListener = true };
        Context.WarningLog.HoldForListener();
        if (setup.Query.Keep is { AsksForText: true })
        {
            const string Message =
                "A path ends at an ancestor of the record, whose text is not kept. Name a child or an attribute of it.";
            Context.Warn(XmlErrorCode.OutOfReach, Message);
        }
    }

    public ScanContext Context { get; }

    /// <summary>Whether it is one of several documents, or a member of an archive.</summary>
    public bool IsListed => _setup.Listed is not null;

    /// <summary>Whether it is read from a checkpoint on.</summary>
    public bool Resumes => Options.Resume is not null;

    /// <summary>Whether its source could be opened.</summary>
    public bool IsOpened => _job is not null;

    /// <inheritdoc cref="RecordCutter.Paths"/>
    public SeenPaths Paths => _cutter!.Paths;

    private RecordOptions Options => _setup.Options;

    private int BatchSize => Options.BatchSizeFor(_projection.BuildsTrees);

    /// <summary>Reads a small document, on this thread alone. Nothing of it shows until the caller asks.</summary>
    public async ValueTask ReadAheadAsync()
    {
        _isReadingAhead = true;
        try
        {
            bool goesOn = _setup.Source.KnownLength <= (long)MostBatchesOfSmall * BatchSize;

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
        if (_pool is not null)
        {
            _pool.Stop();
            await _pool.WaitForRunsAsync(_mode).ConfigureAwait(false);

            // The caller may be about to use its stream again. Any other source may have stalled, and is not waited
            // for.
            if (_job!.IsStored)
            {
                await _pool.WaitForTurnAsync(_mode).ConfigureAwait(false);
            }
        }

        _job?.Dispose();
        _stop.Dispose();
    }

    private async ValueTask<Delivery<T>> ReadAsync()
    {
        _pool ??= await OpenAsync().ConfigureAwait(false);
        return (await _pool.NextAsync(_mode).ConfigureAwait(false))!;
    }

    private async ValueTask<OrderedPool<Delivery<T>>> OpenAsync()
    {
        RecordJob job = await RecordJob.OpenAsync(_setup, Context, _mode).ConfigureAwait(false);
        _job = job;
        _cutter = await RecordCutter.OpenAsync(job, BatchSize).ConfigureAwait(false);
        var batches = new BatchChain(_cutter, job.From?.RecordsBefore ?? 0);
        int mostAhead = (int)Math.Min(int.MaxValue, (long)BatchesAhead * Options.Threads + 1);
        CallerWorks caller = job.IsStored && !_mode.IsAsync ? CallerWorks.WhenIdle : CallerWorks.UntilWorkersStart;
        var shape = new PoolShape(Options.Threads, mostAhead, caller)
        {
            WorkersAwait = _mode.IsAsync,
            WantsWorkers = () => !job.IsSequential && !batches.IsNearEnd && !_isReadingAhead,
        };
        return new(shape, () => new RecordWorker<T>(job, batches, _projection), _stop);
    }
}
