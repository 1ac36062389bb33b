using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// LZMA's arithmetic decoder. A probability is the chance of a 0 in 2,048ths, and learns from each bit. Everything is
/// inlined, so that the state stays in registers.
/// </summary>
internal ref struct RangeDecoder
{
    public const ushort Even = Whole / 2;

    private const int ProbabilityBits = 11;
    private const int Whole = 1 << ProbabilityBits;
    private const int LearningShift = 5;
    private const uint LeastRange = 1 << 24;
    private const int StartLength = 5;

    private readonly ReadOnlySpan<byte> _packed;
    private int _at;
    private uint _range;
    private uint _code;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RangeDecoder(ReadOnlySpan<byte> packed)
    {
        if (packed.Length < StartLength || packed[0] != 0)
        {
            throw Wrong();
        }

        _packed = packed;
        _at = StartLength;
        _range = uint.MaxValue;
        _code = BinaryPrimitives.ReadUInt32BigEndian(packed[1..]);
    }

    /// <summary>Whether the bytes were used exactly, as an encoder leaves them.</summary>
    public readonly bool IsFinished => _at == _packed.Length && _code == 0;

    public static PackedDataException Wrong() => PackedDataException.Damaged("a chunk's data is wrong");

    /// <summary>A bit that decides what comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSet(ref ushort probability)
    {
        uint chance = probability;
        uint bound = (_range >> ProbabilityBits) * chance;
        if (_code < bound)
        {
            _range = bound;
            probability = (ushort)(chance + ((Whole - chance) >> LearningShift));
            Refill();
            return false;
        }

        _range -= bound;
        _code -= bound;
        probability = (ushort)(chance - (chance >> LearningShift));
        Refill();
        return true;
    }

    /// <summary>A bit of a number. These are hard to predict, so it does not branch on them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadBit(ref ushort probability)
    {
        uint chance = probability;
        uint bound = (_range >> ProbabilityBits) * chance;
        uint ifZero = (uint)(((long)_code - bound) >> 63);
        _range = (bound & ifZero) | ((_range - bound) & ~ifZero);
        _code -= bound & ~ifZero;

        // A shift rounds down, so a target that is 31 short makes the step up come out as it does in IsSet.
        uint target = ifZero & (Whole - (1 << LearningShift) + 1);
        probability = (ushort)(chance - ((int)(chance - target) >> LearningShift));
        Refill();
        return (int)ifZero + 1;
    }

    /// <summary>A number below the tree's length, a power of two, with the highest bit first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadTree(Span<ushort> tree)
    {
        int node = 1;
        while ((uint)node < (uint)tree.Length)
        {
            node = (2 * node) + ReadBit(ref tree[node]);
        }

        return node - tree.Length;
    }

    /// <summary>A number with the lowest bit first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadReversedTree(Span<ushort> tree, int bits)
    {
        int value = 0;
        for (int place = 0, node = 1; place < bits; place++)
        {
            int bit = ReadBit(ref tree[node]);
            node = (2 * node) + bit;
            value |= bit << place;
        }

        return (uint)value;
    }

    /// <summary>A number whose bits all have even chances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadEven(int bits)
    {
        uint value = 0;
        for (; bits > 0; bits--)
        {
            _range >>= 1;
            uint ifZero = (uint)(((long)_code - _range) >> 63);
            _code -= _range & ~ifZero;
            value = (2 * value) + ifZero + 1;
            Refill();
        }

        return value;
    }

    /// <summary>Past the end it takes zeros, and <see cref="IsFinished"/> tells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill()
    {
        if (_range < LeastRange)
        {
            _range <<= 8;
            _code = (_code << 8) | ((uint)_at < (uint)_packed.Length ? _packed[_at] : 0u);
            _at++;
        }
    }
}
