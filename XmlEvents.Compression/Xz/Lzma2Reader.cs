using System.Buffers.Binary;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Reads LZMA2's chunks. Each is stored or LZMA, gives its own sizes, and is decoded whole.</summary>
internal sealed class Lzma2Reader(PackedInput input) : IDisposable
{
    // A chunk's first byte. For LZMA, each range also does what those below it do.
    private const int End = 0x00;
    private const int StoredWithNewHistory = 0x01;
    private const int Stored = 0x02;
    private const int Lzma = 0x80;
    private const int NewState = 0xA0;
    private const int NewProperties = 0xC0;
    private const int NewHistory = 0xE0;

    private readonly History _history = new();
    private readonly LzmaDecoder _decoder = new();
    private bool _hasHistory;
    private bool _hasProperties;

    /// <summary>Starts a block whose matches reach back at most <paramref name="window"/> bytes.</summary>
    public void Start(long window)
    {
        _history.SetWindow(window);
        _hasHistory = false;
    }

    /// <summary>The next chunk's plain bytes, which last until the next call; none at the block's end.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> NextAsync()
    {
        await input.RequireAsync(1).ConfigureAwait(false);
        int control = input.Span[0];
        if (control == End)
        {
            input.Consume(1);
            return default;
        }

        if (control is StoredWithNewHistory or >= NewHistory)
        {
            _history.Clear();
            _hasHistory = true;
            _hasProperties = false;
        }

        if (
            !_hasHistory
            || control is > Stored and < Lzma
            || (control is >= Lzma and < NewProperties && !_hasProperties)
        )
        {
            throw PackedDataException.Damaged("a chunk is of a kind that cannot stand there");
        }

        int headerLength =
            control < Lzma ? 3
            : control < NewProperties ? 5
            : 6;
        await input.RequireAsync(headerLength).ConfigureAwait(false);
        int length = headerLength + SizeAt(control < Lzma ? 1 : 3);
        await input.RequireAsync(length).ConfigureAwait(false);
        ReadOnlyMemory<byte> plain =
            control < Lzma ? Copy(input.Span[headerLength..length]) : Decode(control, input.Span[headerLength..length]);
        input.Consume(length);
        return plain;
    }

    public void Dispose() => _history.Dispose();

    private int SizeAt(int offset) => BinaryPrimitives.ReadUInt16BigEndian(input.Span[offset..]) + 1;

    private Memory<byte> Copy(ReadOnlySpan<byte> stored)
    {
        Memory<byte> plain = _history.Extend(stored.Length);
        stored.CopyTo(plain.Span);
        return plain;
    }

    private Memory<byte> Decode(int control, ReadOnlySpan<byte> packed)
    {
        if (control >= NewProperties)
        {
            _decoder.SetProperties(input.Span[5]);
            _hasProperties = true;
        }

        if (control >= NewState)
        {
            _decoder.Reset();
        }

        Memory<byte> plain = _history.Extend(((control & 0x1F) << 16) + SizeAt(1));
        _decoder.Decode(packed, _history.Span, _history.Span.Length - plain.Length, _history.Window);
        return plain;
    }
}
