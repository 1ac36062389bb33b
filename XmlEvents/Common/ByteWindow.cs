namespace XmlEvents.Common;

/// <summary>The bytes that were read and not yet used, in a pooled array that grows as needed.</summary>
internal sealed class ByteWindow
{
    /// <summary>So many bytes of the array follow the window, so that vectors can read past its end without a copy.</summary>
    public const int Slack = 64;

    private byte[] _array = [];
    private int _start;

    public int Length { get; private set; }

    public Memory<byte> Memory => _array.AsMemory(_start, Length);

    public Span<byte> Span => _array.AsSpan(_start, Length);

    /// <summary>Room for <paramref name="size"/> more bytes. Offsets into <see cref="Span"/> stay good.</summary>
    public Memory<byte> Reserve(int size)
    {
        long needed = (long)Length + size + Slack;
        if (_array.Length - _start < needed)
        {
            // Sliding is worth it only if it frees as much as it moves; otherwise growing keeps the cost linear.
            byte[] target =
                _array.Length >= needed && _start >= Length
                    ? _array
                    : PooledArrays.Rent<byte>(Math.Max(needed, 2L * Length));
            Span.CopyTo(target);
            if (target != _array)
            {
                PooledArrays.Return(_array);
            }

            _array = target;
            _start = 0;
        }

        return _array.AsMemory(_start + Length, size);
    }

    public void Commit(int count) => Length += count;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length).Span);
        Length += bytes.Length;
    }

    public void Consume(int count)
    {
        Length -= count;
        _start = Length == 0 ? 0 : _start + count;
    }

    /// <summary>Keeps only the first <paramref name="length"/> bytes.</summary>
    public void Truncate(int length) => Length = length;

    /// <summary>
    /// Empties the window and gives its array back. Never call it while an abandoned read may still write there.
    /// </summary>
    public void Release()
    {
        _array = PooledArrays.Return(_array);
        _start = 0;
        Length = 0;
    }
}
