namespace XmlEvents.Compression;

/// <summary>
/// Has the blocks that come next decoded on other cores. Only the caller reads the input, so no worker can be blocked
/// in a read when it is disposed.
/// </summary>
internal sealed class BlockPrefetcher(PackedInput input, int threads, ReadMode mode) : IDisposable
{
    private const int BlocksForEachThread = 2;

    // Real blocks come near this only on very many cores. It keeps the bits of the input countable in an int.
    private const int MostBytesAhead = 64 << 20;

    private readonly BlockFinder _finder = new(input);
    private readonly Queue<Candidate> _ahead = [];
    private BlockWorkers? _workers;
    private long _taken;

    /// <summary>
    /// The block that starts at a bit, if a worker could decode it. Otherwise the caller must, and the input holds
    /// what is probably all of it.
    /// </summary>
    public async ValueTask<DecodedBlock?> TakeAsync(long start)
    {
        // These began at false magics, inside the block before.
        while (_ahead.TryPeek(out Candidate stale) && stale.Start < start)
        {
            (await NextAsync().ConfigureAwait(false))?.Dispose();
        }

        _finder.SkipTo(start);
        await LookAheadAsync().ConfigureAwait(false);
        _taken++;
        return _ahead.TryPeek(out Candidate next) && next.Start == start
            ? await NextAsync().ConfigureAwait(false)
            : null;
    }

    public void Dispose() => _workers?.Dispose();

    private async ValueTask LookAheadAsync()
    {
        // The depth grows with the blocks that were taken, so that a small file or a look at the first records starts
        // no thread.
        long depth = threads == 1 ? 1 : Math.Min(_taken, BlocksForEachThread * (long)(_workers?.Share ?? 1)) + 1;
        while (
            _ahead.Count < depth
            && (_ahead.Count == 0 || input.Length < MostBytesAhead)
            && await _finder.NextAsync().ConfigureAwait(false) is { } candidate
        )
        {
            if (_workers is null && _ahead.TryPeek(out Candidate first))
            {
                _workers = new(threads, mode);
                Submit(first, _workers);
            }

            _ahead.Enqueue(candidate);
            if (_workers is not null)
            {
                Submit(candidate, _workers);
            }
        }
    }

    private void Submit(Candidate candidate, BlockWorkers workers)
    {
        int from = (int)((candidate.Start / 8) - input.Offset);
        int to = (int)(((candidate.End + 7) / 8) - input.Offset);
        workers.Submit(input.Span[from..Math.Min(to, from + BlockDecoder.LongestPacked)], (int)(candidate.Start % 8));
    }

    private ValueTask<DecodedBlock?> NextAsync()
    {
        _ahead.Dequeue();
        return _workers?.NextAsync() ?? default;
    }
}
