using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using XmlEvents.Common.Pool;

namespace XmlEvents.Records.Running;

/// <summary>
/// A job's documents in order, with the small ones read ahead on every core. A document that is not stored may share
/// its bytes with the next, so the workers end before it, and others start when the caller is done with it.
/// </summary>
/// <param name="list">The documents.</param>
/// <param name="begin">Makes a document's run, without opening it.</param>
/// <param name="threads">How many documents may be read at once.</param>
/// <param name="mode">How to wait.</param>
[SuppressMessage("Design", "CA1001", Justification = "A source of tokens is disposed with its pool.")]
internal sealed class DocumentQueue<T>(
    DocumentList list,
    Func<ListedDocument, DocumentRun<T>> begin,
    int threads,
    ReadMode mode
) : IAsyncDisposable
{
    // How many documents each thread may be ahead of the caller.
    private const int DocumentsAhead = 8;

    private readonly ConcurrentDictionary<DocumentRun<T>, bool> _unclaimed = [];
    private OrderedPool<DocumentRun<T>>? _pool;
    private CancellationTokenSource? _stopPool;

    // What was taken from the list and is not yet begun. It belongs to the pool's turn while there is a pool.
    private ListedDocument? _waiting;

    /// <summary>The next document's run, which the caller disposes before it asks again; null after the last.</summary>
    public async ValueTask<DocumentRun<T>?> NextAsync()
    {
        if (_pool is null)
        {
            _waiting = await list.NextAsync().ConfigureAwait(false);
            if (threads > 1 && MayBeReadAhead(_waiting))
            {
                StartPool();
            }
        }

        if (_pool is not null)
        {
            if (await _pool.NextAsync(mode).ConfigureAwait(false) is { } run)
            {
                _unclaimed.TryRemove(run, out _);
                return run;
            }

            await EndPoolAsync().ConfigureAwait(false);
        }

        return TakeWaiting() is { } document ? begin(document) : null;
    }

    /// <summary>In blocking mode, this is complete when it returns.</summary>
    public async ValueTask DisposeAsync()
    {
        await EndPoolAsync().ConfigureAwait(false);
        foreach (DocumentRun<T> run in _unclaimed.Keys)
        {
            await run.DisposeAsync().ConfigureAwait(false);
        }

        list.Dispose();
    }

    private static bool MayBeReadAhead(ListedDocument? document) =>
        document is { Place: not null, Source: { IsStored: true, IsLent: false } };

    private ListedDocument? TakeWaiting() => Interlocked.Exchange(ref _waiting, null);

    private void StartPool()
    {
        _stopPool = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);
        int mostAhead = (int)Math.Min(int.MaxValue, (long)DocumentsAhead * threads);
        var shape = new PoolShape(threads, mostAhead, CallerWorks.UntilWorkersStart) { WorkersAwait = mode.IsAsync };
        _pool = new(shape, () => new Worker(this), _stopPool);
    }

    private async ValueTask EndPoolAsync()
    {
        if (_pool is not null)
        {
            _pool.Stop();
            await _pool.WaitForRunsAsync(mode).ConfigureAwait(false);
            _stopPool!.Dispose();
            _pool = null;
        }
    }

    /// <summary>The next document for a worker; null at the end, or before one that must be read alone.</summary>
    private async ValueTask<ListedDocument?> TakeForWorkerAsync()
    {
        _waiting ??= await list.NextAsync().ConfigureAwait(false);
        return MayBeReadAhead(_waiting) ? TakeWaiting() : null;
    }

    private async ValueTask<DocumentRun<T>> ReadAheadAsync(ListedDocument document)
    {
        DocumentRun<T> run = begin(document);
        _unclaimed[run] = true;
        await run.ReadAheadAsync().ConfigureAwait(false);
        return run;
    }

    private sealed class Worker(DocumentQueue<T> queue) : IPoolWorker<DocumentRun<T>>
    {
        private ListedDocument? _taken;

        public async ValueTask<bool> TakeAsync()
        {
            _taken = await queue.TakeForWorkerAsync().ConfigureAwait(false);
            return _taken is not null;
        }

        public ValueTask<DocumentRun<T>> RunAsync(Action<DocumentRun<T>> writeOff) => queue.ReadAheadAsync(_taken!);
    }
}
