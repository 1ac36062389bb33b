using XmlEvents.Common.Pool;

namespace XmlEvents.Input.Documents;

/// <summary>Reads a document, beside others. See <see cref="IPoolWorker{TResult}.RunAsync"/>.</summary>
internal delegate ValueTask<TResult> DocumentReader<TResult>(Document document, Action<TResult> writeOff);

/// <summary>
/// Reads the documents of a sequence side by side, and gives the results in their order. After a document that has a
/// loan, the sequence stands still until the job gives that back.
/// </summary>
internal sealed class DocumentQueue<TResult> : IDisposable, IAsyncDisposable
    where TResult : class
{
    private readonly DocumentSequence _documents;
    private readonly DocumentReader<TResult> _read;
    private readonly OrderedPool<TResult> _pool;
    private readonly ReadMode _mode;
    private readonly Lock _lock = new();
    private volatile Loan? _loan;
    private bool _isTaking;
    private bool _isDisposed;

    /// <param name="documents">The sequence, which is disposed with the queue.</param>
    /// <param name="shape">How the work is spread.</param>
    /// <param name="read">What is done with each document.</param>
    /// <param name="stop">Ends the work. The queue cancels it when it is disposed.</param>
    public DocumentQueue(
        DocumentSequence documents,
        PoolShape shape,
        DocumentReader<TResult> read,
        CancellationTokenSource stop
    )
    {
        _documents = documents;
        _read = read;
        _mode = new(shape.WorkersAwait, stop.Token);
        _pool = new(shape with { WantsWorkers = () => _loan is null }, () => new Worker(this), stop);
    }

    /// <inheritdoc cref="OrderedPool{TResult}.NextAsync"/>
    public ValueTask<TResult?> NextAsync(ReadMode mode) => _pool.NextAsync(mode);

    /// <summary>Ends the workers, each at its next read. One may be stuck, so they are not waited for.</summary>
    public void Dispose()
    {
        _pool.Stop();
        Close();
    }

    /// <summary>Ends the workers, and waits until no document is being read.</summary>
    public async ValueTask DisposeAsync()
    {
        _pool.Stop();
        await _pool.WaitForRunsAsync(_mode).ConfigureAwait(false);
        Close();
    }

    /// <summary>Disposes the sequence, unless a worker is waiting in it: that one does so when it returns.</summary>
    private void Close()
    {
        Loan? loan = _loan;
        loan?.GiveBack();
        loan?.WaitForRead();
        lock (_lock)
        {
            if (!_isTaking && !_isDisposed)
            {
                _documents.Dispose();
            }

            _isDisposed = true;
        }
    }

    private async ValueTask<Document?> TakeAsync()
    {
        if (_loan is { } loan)
        {
            await loan.WaitAsync(_mode).ConfigureAwait(false);
        }

        lock (_lock)
        {
            if (_isDisposed)
            {
                return null;
            }

            _isTaking = true;
        }

        try
        {
            Document? document = await _documents.NextAsync(_mode).ConfigureAwait(false);
            _loan = document?.Loan;
            return document;
        }
        finally
        {
            lock (_lock)
            {
                _isTaking = false;
                if (_isDisposed)
                {
                    _documents.Dispose();
                }
            }
        }
    }

    private sealed class Worker(DocumentQueue<TResult> queue) : IPoolWorker<TResult>
    {
        private Document? _taken;

        public async ValueTask<bool> TakeAsync()
        {
            _taken = await queue.TakeAsync().ConfigureAwait(false);
            return _taken is not null;
        }

        public ValueTask<TResult> RunAsync(Action<TResult> writeOff) => queue._read(_taken!, writeOff);
    }
}
