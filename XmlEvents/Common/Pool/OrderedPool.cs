using System.Collections.Concurrent;

namespace XmlEvents.Common.Pool;

/// <summary>
/// Work goes in by turns, runs on workers, and comes out in order through a bounded number of slots. Every slot is
/// answered, with a result, an exception or the end, so the caller never waits in vain. A blocking caller is woken by
/// the workers themselves, and needs nothing of the .NET thread pool.
/// </summary>
/// <param name="shape">How the work is spread.</param>
/// <param name="newWorker">Makes what one thread does.</param>
/// <param name="stop">Ends the workers' waits. The pool cancels it when it is stopped.</param>
internal sealed class OrderedPool<TResult>(
    PoolShape shape,
    Func<IPoolWorker<TResult>> newWorker,
    CancellationTokenSource stop
)
    where TResult : class
{
    private readonly ReadMode _workersMode = new(shape.WorkersAwait, stop.Token);
    private readonly ConcurrentQueue<PoolSlot<TResult>> _slots = [];
    private readonly Gate _queued = new(0);
    private readonly Gate _room = new(shape.MostAhead);
    private readonly Gate _turn = new(1);
    private readonly BusyCount _busy = new();

    // These two belong to whoever has the turn.
    private int _unstarted = shape.Caller == CallerWorks.WhenIdle ? shape.Threads - 1 : shape.Threads;
    private bool _hasEnded;

    // These belong to the caller.
    private IPoolWorker<TResult>? _callersWorker;
    private bool _hasWorkers;
    private bool _holdsRoom;

    /// <summary>
    /// The next result, or null after the last. It is not to be called after that, or after an exception.
    /// </summary>
    public async ValueTask<TResult?> NextAsync(ReadMode mode)
    {
        if (_holdsRoom)
        {
            _room.Release();
        }

        if (!_hasWorkers && shape.Caller == CallerWorks.Never)
        {
            StartWorkers();
        }

        while (CallerMayWork() && _room.TryPass())
        {
            _callersWorker ??= newWorker();
            if (await TakeAsync(_callersWorker).ConfigureAwait(false) is not { } taken)
            {
                break;
            }

            if (!_hasWorkers && shape.WantsWorkers())
            {
                StartWorkers();
            }

            await RunAsync(_callersWorker, taken).ConfigureAwait(false);
        }

        await _queued.WaitAsync(mode).ConfigureAwait(false);
        _slots.TryDequeue(out PoolSlot<TResult>? slot);
        _holdsRoom = true;
        return await slot!.TakeAsync(mode).ConfigureAwait(false);
    }

    /// <summary>Ends the workers, each at its next wait.</summary>
    public void Stop()
    {
        _busy.Close();
        stop.Cancel();
    }

    /// <summary>Waits, after <see cref="Stop"/>, until no piece is running. A worker may still be taking one.</summary>
    public ValueTask WaitForRunsAsync(ReadMode mode) => _busy.WaitAsync(mode with { Cancellation = default });

    /// <summary>Waits, after <see cref="Stop"/>, until no worker is taking a piece.</summary>
    public ValueTask WaitForTurnAsync(ReadMode mode) => _turn.WaitAsync(mode with { Cancellation = default });

    private bool CallerMayWork() =>
        (!_hasWorkers || shape.Caller == CallerWorks.WhenIdle)
        && !(_slots.TryPeek(out PoolSlot<TResult>? next) && next.IsAnswered);

    /// <summary>Starts the first. Each that finds work starts another, so a short job gets few.</summary>
    private void StartWorkers()
    {
        _hasWorkers = true;
        StartAnother();
    }

    private void StartAnother()
    {
        if (_unstarted > 0)
        {
            _unstarted--;
            Start();
        }
    }

    private void Start()
    {
        if (shape.WorkersAwait)
        {
            _ = Task.Run(WorkAsync);
        }
        else
        {
            new Thread(() => WorkAsync().GetAwaiter().GetResult()) { IsBackground = true, Name = "XmlEvents" }.Start();
        }
    }

    private async Task WorkAsync()
    {
        try
        {
            IPoolWorker<TResult> worker = newWorker();
            bool goesOn = true;
            while (goesOn)
            {
                await _room.WaitAsync(_workersMode).ConfigureAwait(false);
                if (await TakeAsync(worker).ConfigureAwait(false) is not { } slot || !_busy.TryBegin())
                {
                    return;
                }

                goesOn = await RunAsync(worker, slot).ConfigureAwait(false);
                _busy.End();
            }
        }
        catch (OperationCanceledException)
        {
            // The caller has gone, or is told by its own wait.
        }
    }

    /// <summary>Has a worker take a piece, and gives that a slot; null if there is nothing to run.</summary>
    private async ValueTask<PoolSlot<TResult>?> TakeAsync(IPoolWorker<TResult> worker)
    {
        await _turn.WaitAsync(_workersMode).ConfigureAwait(false);
        if (_hasEnded)
        {
            _turn.Release();
            return null;
        }

        var slot = new PoolSlot<TResult>();
        try
        {
            if (await worker.TakeAsync().ConfigureAwait(false))
            {
                if (_hasWorkers)
                {
                    StartAnother();
                }

                return slot;
            }

            _hasEnded = true;
            slot.Answer(null);
        }
        catch (Exception e)
        {
            _hasEnded = true;
            slot.Fail(e);
        }
        finally
        {
            _slots.Enqueue(slot);
            _queued.Release();
            _turn.Release();
        }

        return null;
    }

    /// <summary>Runs a piece and answers its slot; false if the worker was written off.</summary>
    private async ValueTask<bool> RunAsync(IPoolWorker<TResult> worker, PoolSlot<TResult> slot)
    {
        void WriteOff(TResult result)
        {
            if (slot.TryClaim())
            {
                slot.Answer(result);
                Start();
            }
        }

        try
        {
            TResult result = await worker.RunAsync(WriteOff).ConfigureAwait(false);
            if (slot.TryClaim())
            {
                slot.Answer(result);
                return true;
            }
        }
        catch (Exception e)
        {
            if (slot.TryClaim())
            {
                slot.Fail(e);
                return true;
            }
        }

        return false;
    }
}
