namespace XmlEvents.Input.Sources;

/// <summary>Lets a stage look at the first bytes, and change them, before they are read.</summary>
internal sealed class PeekSource(ByteSource source) : ByteSource
{
    private const int PeekSize = 4096;

    private readonly ByteWindow _head = new();
    private bool _ended;

    public Span<byte> Head => _head.Span;

    /// <summary>Whether nothing follows <see cref="Head"/>.</summary>
    public bool HasEnded => _ended;

    /// <summary>Adds what has arrived to <see cref="Head"/>; false at the end of the input.</summary>
    public async ValueTask<bool> PeekAsync()
    {
        int count = _ended ? 0 : await source.ReadAsync(_head.Reserve(PeekSize)).ConfigureAwait(false);
        _head.Commit(count);
        _ended = count == 0;
        return !_ended;
    }

    public async ValueTask PeekAsync(int length)
    {
        while (_head.Length < length && await PeekAsync().ConfigureAwait(false)) { }
    }

    public void Drop(int count) => _head.Consume(count);

    /// <summary>Gives the head's memory back, when no read is under way and none will follow.</summary>
    public void Release() => _head.Release();

    public override ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        if (_head.Length == 0)
        {
            return _ended ? new(0) : source.ReadAsync(buffer);
        }

        int count = Math.Min(_head.Length, buffer.Length);
        _head.Span[..count].CopyTo(buffer.Span);
        _head.Consume(count);
        if (_head.Length == 0)
        {
            _head.Release();
        }

        return new(count);
    }

    public override async ValueTask<bool> TrySkipAsync(long count)
    {
        if (count > _head.Length && !await source.TrySkipAsync(count - _head.Length).ConfigureAwait(false))
        {
            return false;
        }

        _head.Consume((int)Math.Min(count, _head.Length));
        return true;
    }

    public override void Dispose() => source.Dispose();
}
