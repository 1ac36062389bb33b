using System.Collections.Concurrent;
using XmlEvents.Common.Pool;
using XmlEvents.Input;
using XmlEvents.Markup;

namespace XmlEvents.Pipeline;

/// <summary>
/// The cutter's input. Workers that would have to wait for the cutter read and frame it ahead, so that only the
/// following of tokens is left for the cutter's turn. The cutter reads by itself whatever they have not.
/// </summary>
/// <param name="input">Where the bytes come from.</param>
/// <param name="step">How many bytes are framed at a time.</param>
/// <param name="readSize">How many bytes are asked for at a time.</param>
/// <param name="threads">Who reads. Nobody reads ahead of one thread, or in a source whose reads may stall.</param>
/// <param name="mode">How to wait.</param>
internal sealed class ReadAhead(CleanInput input, int step, int readSize, ThreadChoice threads, ReadMode mode)
{
    // A short input is not worth the chunks.
    private const int ReadsBeforeFirstChunk = 4;

    private readonly Chunks? _chunks = threads is { IsStored: true, Count: > 1 } ? new() : null;

    // These change only while the chunks' gate is held.
    private long _bytesRead;
    private int _reads;
    private bool _hasEnded;

    public ReadMode Mode => mode;

    /// <summary>How many bytes the job is expected to need. No chunk starts past them.</summary>
    public long BytesWanted { get; init; } = long.MaxValue;

    /// <summary>
    /// Adds a chunk; false if enough are waiting, or another thread is reading. Any thread may call it.
    /// </summary>
    public async ValueTask<bool> TryWorkAheadAsync()
    {
        if (
            _chunks is null
            || _reads < ReadsBeforeFirstChunk
            || _chunks.Waiting.Count >= threads.Count
            || !_chunks.Reading.TryPass()
        )
        {
            return false;
        }

        if (_hasEnded || _bytesRead >= BytesWanted)
        {
            _chunks.Reading.Release();
            return false;
        }

        var slot = new PoolSlot<FramedChunk>();
        FramedChunk chunk = _chunks.Spare.TryDequeue(out FramedChunk? spare) ? spare : new(step);
        _chunks.Waiting.Enqueue(slot);
        try
        {
            await ReadAndLetGoAsync(chunk.Bytes).ConfigureAwait(false);
            chunk.Frame();
            slot.Answer(chunk);
        }
        catch (Exception e)
        {
            slot.Fail(e);
        }

        return true;
    }

    /// <summary>Gives a cutter the next bytes, or tells it that there are none, and why.</summary>
    public async ValueTask FillAsync(Cutter cutter)
    {
        try
        {
            int count = _chunks is null
                ? await ReadAndLetGoAsync(cutter.Bytes).ConfigureAwait(false)
                : await TakeChunkAsync(_chunks, cutter).ConfigureAwait(false);
            if (count == 0)
            {
                cutter.EndInput();
            }
        }
        catch (Exception e)
        {
            cutter.Failure = e;
        }
    }

    private async ValueTask<int> TakeChunkAsync(Chunks chunks, Cutter cutter)
    {
        if (cutter.FramedAhead is { } used)
        {
            cutter.FramedAhead = null;
            used.Bytes.Release();
            chunks.Spare.Enqueue(used);
        }

        if (!chunks.Waiting.TryDequeue(out PoolSlot<FramedChunk>? slot))
        {
            await chunks.Reading.WaitAsync(mode).ConfigureAwait(false);
            if (!chunks.Waiting.TryDequeue(out slot))
            {
                return await ReadAndLetGoAsync(cutter.Bytes).ConfigureAwait(false);
            }

            chunks.Reading.Release();
        }

        FramedChunk chunk = (await slot.TakeAsync(mode).ConfigureAwait(false))!;
        cutter.Bytes.Append(chunk.Bytes.Span);
        cutter.FramedAhead = chunk;
        return chunk.Bytes.Length;
    }

    /// <summary>Reads once, and then lets another thread read.</summary>
    private async ValueTask<int> ReadAndLetGoAsync(ByteWindow window)
    {
        int count = 0;
        try
        {
            count = await input.ReadAsync(window.Reserve(readSize)).ConfigureAwait(false);
            window.Commit(count);
            return count;
        }
        finally
        {
            _bytesRead += count;
            _hasEnded = count == 0;
            _reads = Math.Min(_reads + 1, ReadsBeforeFirstChunk);
            _chunks?.Reading.Release();
        }
    }

    private sealed class Chunks
    {
        public ConcurrentQueue<PoolSlot<FramedChunk>> Waiting { get; } = [];

        public ConcurrentQueue<FramedChunk> Spare { get; } = [];

        public Gate Reading { get; } = new(1);
    }
}
