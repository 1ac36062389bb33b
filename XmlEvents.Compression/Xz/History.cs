using System.Buffers;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// The latest plain bytes, which matches copy from, in one array. It grows with the data, so a small file that names a
/// large dictionary costs little.
/// </summary>
internal sealed class History : IDisposable
{
    private const int LargestChunk = 2 << 20;
    private const int LargestStep = 64 << 20;
    private const int LargestWindow = 1536 << 20;

    // LZMA's contexts use the lowest four bits of a position, so sliding must keep those.
    private const int Alignment = 16;

    private byte[] _array = [];
    private int _length;

    /// <summary>How far back a match may reach.</summary>
    public int Window { get; private set; }

    public Span<byte> Span => _array.AsSpan(0, _length);

    public void SetWindow(long window) =>
        Window =
            window <= LargestWindow
                ? (int)window
                : throw PackedDataException.Unsupported("its dictionary is larger than 1.5 GiB");

    public void Clear() => _length = 0;

    /// <summary>Adds room for one chunk at the end.</summary>
    public Memory<byte> Extend(int count)
    {
        if (count > _array.Length - _length)
        {
            MakeRoom(count);
        }

        _length += count;
        return _array.AsMemory(_length - count, count);
    }

    public void Dispose() => Replace([]);

    private void MakeRoom(int count)
    {
        // With a quarter to spare, sliding moves four bytes for each that is decoded.
        int fullSize = Window + (Window / 4) + LargestChunk + Alignment;
        if (_array.Length >= fullSize)
        {
            int dropped = (_length - Window) & -Alignment;
            Span[dropped..].CopyTo(_array);
            _length -= dropped;
            return;
        }

        // Outgrown arrays stay until they are collected, so only small ones are tried before the full size.
        int needed = _length + count;
        int size = needed <= Math.Min(LargestStep, fullSize / 4) / 4 ? 4 * needed : fullSize;
        byte[] larger =
            needed <= LargestChunk ? ArrayPool<byte>.Shared.Rent(needed) : GC.AllocateUninitializedArray<byte>(size);
        Span.CopyTo(larger);
        Replace(larger);
        if (count > _array.Length - _length)
        {
            MakeRoom(count);
        }
    }

    private void Replace(byte[] array)
    {
        if (_array.Length <= LargestChunk)
        {
            ArrayPool<byte>.Shared.Return(_array);
        }

        _array = array;
    }
}
