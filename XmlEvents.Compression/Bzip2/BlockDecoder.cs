using System.Buffers;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Takes one bzip2 block through its stages, in the reverse of the compressor's order.</summary>
internal static class BlockDecoder
{
    /// <summary>The most bytes that a block sorts.</summary>
    public const int LargestSize = 900_000;

    /// <summary>More than a block takes whose every symbol has the longest code, with its tables.</summary>
    public const int LongestPacked = 2_400_000;

    /// <summary>Decodes the block whose magic stands at a bit, and verifies its checksum.</summary>
    public static DecodedBlock Decode(ReadOnlySpan<byte> packed, int firstBit)
    {
        var bits = new BitReader(packed, firstBit + Magic.Bits);
        uint crc = bits.Read(32);
        bool isRandomised = bits.ReadFlag();
        int origin = (int)bits.Read(24);
        using BlockTables tables = BlockTables.Read(ref bits);

        uint[] column = ArrayPool<uint>.Shared.Rent(LargestSize + SymbolDecoder.Slack);
        try
        {
            Span<uint> counts = stackalloc uint[256];
            (int size, int endBit) = SymbolDecoder.Decode(bits, tables, column, counts);
            if (origin >= size)
            {
                throw PackedDataException.Damaged("a block's text starts outside it");
            }

            byte[] text = ArrayPool<byte>.Shared.Rent(size);
            BlockSort.Undo(column.AsSpan(0, size), counts, origin, text.AsSpan(0, size));
            if (isRandomised)
            {
                Randomising.Undo(text.AsSpan(0, size));
            }

            var block = new DecodedBlock(text, size, endBit);
            return block.Crc == crc ? block : throw PackedDataException.Damaged("a block's checksum is wrong");
        }
        finally
        {
            ArrayPool<uint>.Shared.Return(column);
        }
    }
}
