namespace XmlEvents.Input.Sources;

/// <summary>A source's bytes, and then the continuation's.</summary>
internal sealed class ContinuedSource(ByteSource source, ScanContext context, ReadMode mode) : ByteSource
{
    private ReadOnlyMemory<byte> _chunk;
    private bool _sourceEnded;
    private bool _ended;

    /// <summary>Ends after the continuation's latest chunk.</summary>
    public void StopAsking() => _ended = true;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        if (!_sourceEnded)
        {
            int read = await source.ReadAsync(buffer).ConfigureAwait(false);
            if (read > 0)
            {
                return read;
            }

            _sourceEnded = true;
        }

        while (_chunk.IsEmpty && !_ended)
        {
            mode.Cancellation.ThrowIfCancellationRequested();
            byte[]? next = await AskAsync().ConfigureAwait(false);
            _chunk = next;
            _ended = next is null;
        }

        int count = Math.Min(_chunk.Length, buffer.Length);
        _chunk[..count].CopyTo(buffer);
        _chunk = _chunk[count..];
        return count;
    }

    public override void Dispose() => source.Dispose();

    private ValueTask<byte[]?> AskAsync() =>
        mode.IsAsync && context.Options.ContinuationAsync is { } continuation
            ? mode.WaitAsync(continuation(context))
            : mode.RunBlockingAsync(() => context.Options.Continuation!(context));
}
