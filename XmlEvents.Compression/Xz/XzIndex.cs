using System.Runtime.InteropServices;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// Checks a stream's index against the blocks that were read, which shows a lost or moved block. It keeps a checksum of
/// their sizes in place of the list, so that memory stays flat.
/// </summary>
internal sealed class XzIndex
{
    private long _blocks;
    private ulong _sizes;
    private uint _crc;

    public void Add(long packedSize, long plainSize)
    {
        _blocks++;
        _sizes = Fold(Fold(_sizes, packedSize), plainSize);
    }

    /// <summary>Reads the index, and returns its length.</summary>
    public async ValueTask<long> VerifyAsync(PackedInput input)
    {
        long start = input.Offset;
        Consume(input, 1);
        if (await ReadNumberAsync(input).ConfigureAwait(false) != _blocks)
        {
            throw Wrong();
        }

        ulong sizes = 0;
        for (long number = 0; number < 2 * _blocks; number++)
        {
            sizes = Fold(sizes, await ReadNumberAsync(input).ConfigureAwait(false));
        }

        int padding = (int)((start - input.Offset) & 3);
        await input.RequireAsync(padding + sizeof(uint)).ConfigureAwait(false);
        bool isPadded = !input.Span[..padding].ContainsAnyExcept((byte)0);
        Consume(input, padding);
        if (!isPadded || sizes != _sizes || !XzCrc.IsStored(_crc, input.Span))
        {
            throw Wrong();
        }

        input.Consume(sizeof(uint));
        return input.Offset - start;
    }

    private static ulong Fold(ulong sizes, long size) =>
        XzCrc.Append64(sizes, MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in size)));

    private static PackedDataException Wrong() =>
        PackedDataException.Damaged("a stream's index does not fit its blocks");

    private async ValueTask<long> ReadNumberAsync(PackedInput input)
    {
        (long Value, int Length)? number;
        while ((number = XzNumber.Read(input.Span)) is null)
        {
            await input.RequireAsync(input.Length + 1).ConfigureAwait(false);
        }

        Consume(input, number.Value.Length);
        return number.Value.Value;
    }

    private void Consume(PackedInput input, int count)
    {
        _crc = Crc32.Append(_crc, input.Span[..count]);
        input.Consume(count);
    }
}
