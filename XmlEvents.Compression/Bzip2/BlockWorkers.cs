using System.Buffers;
using System.Collections.Concurrent;
using XmlEvents.Common.Pool;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Decodes candidates on the ordered pool. A failure only means that the candidate is not used.</summary>
internal sealed class BlockWorkers : IDisposable
{
    private static int s_inUse;

    private readonly ConcurrentQueue<Job> _jobs = [];
    private readonly Gate _submitted = new(0);
    private readonly int _threads;
    private readonly ReadMode _mode;
    private readonly ReadMode _workersMode;
    private readonly CancellationTokenSource _stop;
    private readonly OrderedPool<Outcome> _pool;
    private bool _isDisposed;

    public BlockWorkers(int threads, ReadMode mode)
    {
        Interlocked.Increment(ref s_inUse);
        _threads = threads;
        _mode = mode;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);
        _workersMode = mode with { Cancellation = _stop.Token };

        // What is ahead is bounded by what the caller submits.
        var shape = new PoolShape(Share, MostAhead: int.MaxValue, CallerWorks.Never) { WorkersAwait = mode.IsAsync };
        _pool = new(shape, () => new Worker(this), _stop);
    }

    /// <summary>
    /// The threads that one input should keep busy. Files that are read at the same time share the threads.
    /// </summary>
    public int Share => Math.Max(1, _threads / Math.Max(1, Volatile.Read(ref s_inUse)));

    public void Submit(ReadOnlySpan<byte> packed, int firstBit)
    {
        byte[] copy = ArrayPool<byte>.Shared.Rent(packed.Length);
        packed.CopyTo(copy);
        _jobs.Enqueue(new(copy, packed.Length, firstBit));
        _submitted.Release();
    }

    /// <summary>The block of the earliest candidate that was not yet taken, or null if it is no sound block.</summary>
    public async ValueTask<DecodedBlock?> NextAsync()
    {
        try
        {
            return (await _pool.NextAsync(_mode).ConfigureAwait(false))!.Block;
        }
        catch (OperationCanceledException) when (_mode.Cancellation.IsCancellationRequested)
        {
            // A worker's exception holds the pool's token.
            throw new OperationCanceledException(_mode.Cancellation);
        }
    }

    /// <summary>
    /// Stops the workers after their current blocks. They share no memory with the caller, so it does not wait.
    /// </summary>
    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            Interlocked.Decrement(ref s_inUse);
            _pool.Stop();
            _stop.Dispose();
        }
    }

    private sealed record Job(byte[] Packed, int Length, int FirstBit);

    private sealed record Outcome(DecodedBlock? Block);

    private sealed class Worker(BlockWorkers owner) : IPoolWorker<Outcome>
    {
        private Job? _job;

        public async ValueTask<bool> TakeAsync()
        {
            await owner._submitted.WaitAsync(owner._workersMode).ConfigureAwait(false);
            return owner._jobs.TryDequeue(out _job);
        }

        public ValueTask<Outcome> RunAsync(Action<Outcome> writeOff)
        {
            Job job = _job!;
            try
            {
                return new(new Outcome(BlockDecoder.Decode(job.Packed.AsSpan(0, job.Length), job.FirstBit)));
            }
            catch (PackedDataException)
            {
                // Only the caller knows whether this was a block, and all of it.
                return new(new Outcome(Block: null));
            }
            finally
            {
                ArrayPool<byte>.Shared.Return(job.Packed);
            }
        }
    }
}
