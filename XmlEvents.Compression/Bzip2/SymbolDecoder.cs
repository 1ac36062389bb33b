using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// Turns a block's symbols into the last column of its sorted rotations. A symbol is a digit of a run of the latest
/// byte, or the place of the next byte in a list whose latest is in front.
/// </summary>
internal static class SymbolDecoder
{
    /// <summary>How far past the column's end a run may write.</summary>
    public const int Slack = 8;

    private const int GroupSize = 50;
    private const int LastRunDigit = 1;
    private const int VectorBytes = 16;

    /// <param name="bits">Stands at the first symbol.</param>
    /// <param name="tables">The block's codes.</param>
    /// <param name="column">Gets each byte, below 24 bits that say how often it came before.</param>
    /// <param name="counts">Zeros, and then how often each byte came.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Size, int EndBit) Decode(
        BitReader bits,
        BlockTables tables,
        Span<uint> column,
        Span<uint> counts
    )
    {
        Span<byte> recent = stackalloc byte[256];
        tables.UsedBytes.CopyTo(recent);
        Vector128<byte> front = Vector128.Create<byte>(recent);
        counts = counts[..256];
        int endSymbol = tables.UsedBytes.Length + 1;
        int size = 0;
        int digit = 0;
        foreach (byte selector in tables.Selectors)
        {
            HuffmanCode code = tables.Codes[selector];
            for (int left = GroupSize; left > 0; left--)
            {
                int entry = code.Find(bits.Peek());
                if (entry == 0)
                {
                    throw Wrong(bits.Left - HuffmanCode.LongestCode, "a block holds bits that are no code");
                }

                bits.Position += entry & ((1 << HuffmanCode.LengthBits) - 1);
                int symbol = entry >> HuffmanCode.LengthBits;
                if (symbol == endSymbol)
                {
                    return bits.Left >= 0 ? (size, bits.Position) : throw PackedDataException.Truncated();
                }

                // Which kind of symbol comes is hard to predict, so both take one path: a digit moves place 0.
                int isDigit = (symbol - LastRunDigit - 1) >> 31;
                int place = (symbol - 1) & ~isDigit;
                int count = ((symbol & isDigit) + 1) << (digit & isDigit);
                digit = (digit + 1) & isDigit;
                front = place < VectorBytes ? MoveNear(front, place) : MoveFar(front, recent, place);
                if (count > BlockDecoder.LargestSize - size)
                {
                    throw Wrong(bits.Left, "a block is too large");
                }

                byte value = front.ToScalar();
                uint before = counts[value];
                counts[value] = before + (uint)count;
                Fill(column, size, count, (before << 8) | value);
                size += count;
            }

            if (bits.Left < 0)
            {
                break;
            }
        }

        throw Wrong(bits.Left, "a block does not end");
    }

    /// <summary>Past the end of the input, an error means truncation and not damage.</summary>
    private static PackedDataException Wrong(int bitsLeft, string why) =>
        bitsLeft < 0 ? PackedDataException.Truncated() : PackedDataException.Damaged(why);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> MoveNear(Vector128<byte> front, int place)
    {
        // A comparison gives -1, so each index up to the place steps back by one.
        Vector128<sbyte> indices = Vector128<sbyte>.Indices;
        Vector128<sbyte> places = Vector128.Create((sbyte)place);
        Vector128<sbyte> order = Vector128.ConditionalSelect(
            Vector128.Equals(indices, Vector128<sbyte>.Zero),
            places,
            indices + Vector128.GreaterThan(places, indices - Vector128<sbyte>.One)
        );
        return Vector128.ShuffleNative(front, order.AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> MoveFar(Vector128<byte> front, Span<byte> recent, int place)
    {
        byte value = recent[place];
        int at = place & -VectorBytes;
        Vector128<byte> later = Vector128.Create<byte>(recent[at..]);
        Vector128<byte> moves = Vector128.LessThanOrEqual(
            Vector128<byte>.Indices,
            Vector128.Create((byte)(place - at))
        );
        for (; at > VectorBytes; at -= VectorBytes)
        {
            Vector128<byte> earlier = Vector128.Create<byte>(recent[(at - VectorBytes)..]);
            Vector128.ConditionalSelect(moves, StepBack(earlier, later), later).CopyTo(recent[at..]);
            later = earlier;
            moves = Vector128<byte>.AllBitsSet;
        }

        Vector128.ConditionalSelect(moves, StepBack(front, later), later).CopyTo(recent[VectorBytes..]);
        return StepBack(Vector128.Create(value), front);
    }

    /// <summary>The last byte of one vector, and then all but the last of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> StepBack(Vector128<byte> earlier, Vector128<byte> later) =>
        Vector128.Shuffle(
            earlier,
            Vector128.Create(15, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, (byte)16)
        ) | Vector128.Shuffle(later, Vector128.Create(16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, (byte)14));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(Span<uint> column, int at, int count, uint first)
    {
        Vector128<uint> cells = Vector128.Create(first) + Vector128.Create(0u, 1 << 8, 2 << 8, 3 << 8);
        int end = at + count;
        do
        {
            Span<uint> eight = column.Slice(at, Slack);
            cells.CopyTo(eight);
            (cells + Vector128.Create(4u << 8)).CopyTo(eight[4..]);
            cells += Vector128.Create(8u << 8);
            at += Slack;
        } while (at < end);
    }
}
