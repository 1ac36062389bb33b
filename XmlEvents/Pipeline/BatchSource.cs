using XmlEvents.Markup;

namespace XmlEvents.Pipeline;

/// <summary>Reads an input into a cutter, for as long as it takes the policy to cut the next batch.</summary>
/// <param name="reads">The input.</param>
/// <param name="cutter">What holds its bytes.</param>
/// <param name="policy">Where it is cut.</param>
internal sealed class BatchSource<TBatch>(ReadAhead reads, Cutter cutter, ICutPolicy<TBatch> policy)
    where TBatch : class
{
    private volatile bool _isCutting;

    /// <summary>
    /// The next batch, as soon as there are bytes for one, or null after the last. A failure to read travels in the last
    /// batch. One thread at a time may call it.
    /// </summary>
    public async ValueTask<TBatch?> NextAsync()
    {
        _isCutting = true;
        TBatch? batch = null;
        while (batch is null && !policy.IsDone)
        {
            while (cutter.IsOpen && policy.NeedsBytes)
            {
                await reads.FillAsync(cutter).ConfigureAwait(false);
            }

            batch =
                reads.Mode.IsAsync && policy.MayFetch
                    ? await reads.Mode.RunBlockingAsync(policy.Cut).ConfigureAwait(false)
                    : policy.Cut();
        }

        _isCutting = false;
        return batch;
    }

    /// <summary>
    /// Reads and frames ahead, for as long as the next batch could not be had anyway. At other times it is cheaper to
    /// leave that to the thread that will parse the bytes, in whose cache they then are. Any thread may call it.
    /// </summary>
    public async ValueTask WorkAheadAsync()
    {
        while (_isCutting && await reads.TryWorkAheadAsync().ConfigureAwait(false)) { }
    }
}
