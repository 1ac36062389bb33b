using System.Runtime.ExceptionServices;

namespace XmlEvents.Input.Sources;

/// <summary>Runs a decompressing <see cref="Stream"/>, and tells its errors from those of the source below.</summary>
/// <param name="source">The compressed bytes.</param>
/// <param name="open">Makes the stream.</param>
/// <param name="openMayBlock">Whether making it may read, as for a header.</param>
/// <param name="mode">How to wait.</param>
internal sealed class StreamUnpacker(ByteSource source, Func<Stream, Stream> open, bool openMayBlock, ReadMode mode)
    : IUnpacker
{
    private readonly CompressedStream _compressed = new(source);
    private Stream? _plain;
    private bool _isAbandoned;

    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        int count;
        try
        {
            _plain ??= openMayBlock
                ? await mode.RunBlockingAsync(() => open(_compressed)).ConfigureAwait(false)
                : open(_compressed);
            count = await StreamSource.ReadAsync(_plain, buffer, mode).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            _isAbandoned = true;
            throw;
        }
        catch (Exception e)
        {
            _compressed.Failure?.Throw();
            throw _compressed.Ended ? PackedDataException.Truncated(e)
            : e is NotSupportedException ? PackedDataException.Unsupported(e.Message, e)
            : PackedDataException.Damaged(e.Message, e);
        }

        _compressed.Failure?.Throw();
        return count;
    }

    public void Dispose()
    {
        // A cancelled wait leaves the stream's own read running.
        if (!_isAbandoned)
        {
            _plain?.Dispose();
        }

        _compressed.Dispose();
    }

    private sealed class CompressedStream(ByteSource source) : ReadOnlyStream
    {
        public bool Ended { get; private set; }

        /// <summary>The source's own exception, which a decompressor may wrap or swallow.</summary>
        public ExceptionDispatchInfo? Failure { get; private set; }

        protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
        {
            try
            {
                int count = buffer.IsEmpty ? 0 : await source.ReadAsync(buffer).ConfigureAwait(false);
                Ended |= count == 0 && !buffer.IsEmpty;
                return count;
            }
            catch (Exception e)
            {
                Failure = ExceptionDispatchInfo.Capture(e);
                throw;
            }
        }
    }
}
