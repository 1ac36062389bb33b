namespace XmlEvents.Input.Sources;

/// <summary>Runs a <see cref="Decompressor"/> over the source below it.</summary>
internal sealed class DecompressedSource(ByteSource source, Decompressor format, ReadMode mode) : ByteSource
{
    private readonly IUnpacker _unpacker = format.Open(source, mode);
    private readonly Lock _lock = new();
    private bool _isReading;
    private bool _isDisposed;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        BeginRead();
        try
        {
            return buffer.IsEmpty ? 0 : await _unpacker.ReadAsync(buffer).ConfigureAwait(false);
        }
        catch (PackedDataException e)
        {
            throw e.In(format);
        }
        finally
        {
            EndRead();
        }
    }

    public override void Dispose()
    {
        lock (_lock)
        {
            // A read that was given up on may still be inside the unpacker, and disposes it on its way out.
            if (!_isReading && !_isDisposed)
            {
                _unpacker.Dispose();
            }

            _isDisposed = true;
        }

        source.Dispose();
    }

    private void BeginRead()
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _isReading = true;
        }
    }

    private void EndRead()
    {
        lock (_lock)
        {
            _isReading = false;
            if (_isDisposed)
            {
                _unpacker.Dispose();
            }
        }
    }
}
