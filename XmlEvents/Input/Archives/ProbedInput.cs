using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives;

/// <summary>
/// A pipe or a download that proved to be no archive. Its first reader gets the bytes that the probe took, and then
/// the rest.
/// </summary>
/// <param name="source">Where the bytes come from.</param>
/// <param name="raw">The open source, or null if it could not be opened.</param>
/// <param name="head">What was read of it.</param>
/// <param name="hasEnded">Whether that was all.</param>
/// <param name="failure">What the opening, or the read after the head, failed with.</param>
internal sealed class ProbedInput(XmlSource source, ByteSource? raw, byte[] head, bool hasEnded, Fault? failure)
    : IDisposable
{
    private int _isTaken;
    private volatile bool _isLost;

    public async ValueTask<ByteSource> OpenAsync(ReadMode mode)
    {
        if (Interlocked.Exchange(ref _isTaken, 1) == 0)
        {
            // A caller's stream holds its own position, so it can wait as this reader does.
            ByteSource rest = source.Stream is null
                ? raw ?? throw failure!
                : await source.OpenAsync(mode).ConfigureAwait(false);
            return new Replay(head, hasEnded, failure, rest, mode);
        }

        return _isLost
            ? throw new Fault(
                XmlErrorCode.ReadFailed,
                "The pipe has been closed. Read it before the next entry is asked for."
            )
            : await source.OpenAsync(mode).ConfigureAwait(false);
    }

    /// <summary>Closes the source if nobody has opened it. An address is then asked again if someone does.</summary>
    public void Dispose()
    {
        if (raw is not null && source.Stream is null && Interlocked.Exchange(ref _isTaken, 1) == 0)
        {
            _isLost = source.Location is { IsFile: true };
            raw.Dispose();
        }
    }

    private sealed class Replay(
        ReadOnlyMemory<byte> head,
        bool hasEnded,
        Fault? failure,
        ByteSource rest,
        ReadMode mode
    ) : ByteSource
    {
        public override long? Length => rest.Length;

        public override string? Charset => rest.Charset;

        public override bool CharsetYields => rest.CharsetYields;

        public override string? Validator => rest.Validator;

        public override Uri? Location => rest.Location;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer)
        {
            mode.Cancellation.ThrowIfCancellationRequested();
            if (head.IsEmpty)
            {
                return failure is not null ? throw failure
                    : hasEnded ? new(0)
                    : mode.WaitAsync(rest.ReadAsync(buffer));
            }

            int count = Math.Min(head.Length, buffer.Length);
            head[..count].CopyTo(buffer);
            head = head[count..];
            return new(count);
        }

        public override async ValueTask<bool> TrySkipAsync(long count)
        {
            if (
                count > head.Length
                && !await mode.WaitAsync(rest.TrySkipAsync(count - head.Length)).ConfigureAwait(false)
            )
            {
                return false;
            }

            head = head[(int)Math.Min(count, head.Length)..];
            return true;
        }

        public override void Dispose() => rest.Dispose();
    }
}
