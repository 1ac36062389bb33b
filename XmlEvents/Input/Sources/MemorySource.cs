namespace XmlEvents.Input.Sources;

/// <summary>Bytes that are all at hand.</summary>
internal class MemorySource(
    ReadOnlyMemory<byte> bytes,
    ReadMode mode,
    string? charset = null,
    bool charsetYields = false
) : ByteSource
{
    private int _position;

    public override long? Length => bytes.Length;

    public override string? Charset => charset;

    public override bool CharsetYields => charsetYields;

    protected ReadOnlySpan<byte> Bytes => bytes.Span;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        int count = Math.Min(buffer.Length, bytes.Length - _position);
        bytes.Slice(_position, count).CopyTo(buffer);
        _position += count;
        return new(count);
    }

    public override ValueTask<bool> TrySkipAsync(long count)
    {
        _position += (int)Math.Min(count, bytes.Length - _position);
        return new(true);
    }

    public override void Dispose() { }
}
