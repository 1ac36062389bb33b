using System.Diagnostics.CodeAnalysis;
using XmlEvents.Common.Pool;

namespace XmlEvents.Pipeline;

/// <summary>
/// Runs a document's batches, and gives the results in order. The caller's thread runs them alone, until workers are
/// wanted. Each worker cuts its own batch, so that the bytes are in its cache.
/// </summary>
/// <param name="batches">The batches.</param>
/// <param name="newWorker">Makes what one thread does with each of its batches.</param>
/// <param name="threads">How many threads there may be.</param>
/// <param name="mode">How to wait.</param>
[SuppressMessage("Design", "CA1001", Justification = "A source of tokens is disposed with its pool.")]
internal sealed class BatchRunner<TBatch, TResult>(
    BatchSource<TBatch> batches,
    Func<Func<TBatch, ValueTask<TResult>>> newWorker,
    ThreadChoice threads,
    ReadMode mode
) : IAsyncDisposable
    where TBatch : class
    where TResult : class
{
    // How many batches each thread may be ahead of the caller.
    private const int BatchesAhead = 3;

    private Func<TBatch, ValueTask<TResult>>? _callersWorker;
    private OrderedPool<TResult>? _pool;
    private CancellationTokenSource? _stop;

    /// <summary>Asked before and after the caller cuts a batch alone: whether the rest is worth starting workers.</summary>
    public required Func<bool> WantsWorkers { get; init; }

    /// <summary>The next result, or null after the last. It is not to be called after an exception.</summary>
    public async ValueTask<TResult?> NextAsync()
    {
        if (_pool is null && threads.Count > 1 && WantsWorkers())
        {
            StartPool();
        }

        if (_pool is not null)
        {
            return await _pool.NextAsync(mode).ConfigureAwait(false);
        }

        mode.Cancellation.ThrowIfCancellationRequested();
        return await batches.NextAsync().ConfigureAwait(false) is { } batch
            ? await (_callersWorker ??= newWorker())(batch).ConfigureAwait(false)
            : null;
    }

    /// <summary>Ends the workers. In blocking mode, this is complete when it returns.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_pool is null)
        {
            return;
        }

        _pool.Stop();
        await _pool.WaitForRunsAsync(mode).ConfigureAwait(false);

        // The caller may be about to use its stream again. Any other source may have stalled, and is not waited for.
        if (threads.IsStored)
        {
            await _pool.WaitForTurnAsync(mode).ConfigureAwait(false);
        }

        _stop!.Dispose();
    }

    private void StartPool()
    {
        int mostAhead = (int)Math.Min(int.MaxValue, (long)BatchesAhead * threads.Count);
        CallerWorks caller = threads.IsStored && !mode.IsAsync ? CallerWorks.WhenIdle : CallerWorks.UntilWorkersStart;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);

        // The pool's first worker is the caller's.
        _pool = new(
            new(threads.Count, mostAhead, caller) { WorkersAwait = mode.IsAsync, WantsWorkers = WantsWorkers },
            () => new Worker(batches, Interlocked.Exchange(ref _callersWorker, null) ?? newWorker()),
            _stop
        );
    }

    private sealed class Worker(BatchSource<TBatch> batches, Func<TBatch, ValueTask<TResult>> run)
        : IPoolWorker<TResult>
    {
        private TBatch? _taken;

        public async ValueTask<bool> TakeAsync()
        {
            _taken = await batches.NextAsync().ConfigureAwait(false);
            return _taken is not null;
        }

        public async ValueTask<TResult> RunAsync(Action<TResult> writeOff)
        {
            TResult result = await run(Interlocked.Exchange(ref _taken, null)!).ConfigureAwait(false);
            await batches.WorkAheadAsync().ConfigureAwait(false);
            return result;
        }
    }
}
