using System.Runtime.CompilerServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// Decodes LZMA's packets: a literal byte, a match at a new distance, or a match at one of the last four. What it has
/// learnt lasts from one chunk to the next.
/// </summary>
internal sealed class LzmaDecoder
{
    // A state sums up the last few packets. Those below this one follow a literal.
    private const int FirstAfterMatch = 7;
    private const int States = 12;
    private const int Positions = 16;
    private const int ShortestMatch = 2;

    // Two choices, then a tree of short and one of middle lengths for each position, and one of long lengths.
    private const int ShortLengths = 2;
    private const int MiddleLengths = ShortLengths + (8 * Positions);
    private const int LongLengths = MiddleLengths + (8 * Positions);
    private const int LengthModel = LongLengths + 256;

    // A distance's slot gives its highest two bits and how many follow. From this slot on, only four of those learn.
    private const int FirstFarSlot = 14;
    private const int Slots = 64;
    private const int AlignBits = 4;

    // One tree for a plain literal, and two for one that agrees so far with the byte at the last distance.
    private const int LiteralModel = 3 * 256;

    // Where each model's probabilities start.
    private const int IsMatch = 0;
    private const int IsRepeat = IsMatch + (States * Positions);
    private const int IsOlder = IsRepeat + States;
    private const int IsThirdOrFourth = IsOlder + States;
    private const int IsFourth = IsThirdOrFourth + States;
    private const int IsLongRepeat = IsFourth + States;
    private const int SlotTrees = IsLongRepeat + (States * Positions);
    private const int NearDistances = SlotTrees + (4 * Slots);
    private const int Alignments = NearDistances + 128;
    private const int MatchLengths = Alignments + (1 << AlignBits);
    private const int RepeatLengths = MatchLengths + LengthModel;
    private const int Literals = RepeatLengths + LengthModel;

    private ushort[] _probabilities = [];
    private int _contextBits;
    private int _literalPositionMask;
    private int _positionMask;
    private int _state;

    // The last four distances, each less one.
    private uint _latest;
    private uint _second;
    private uint _third;
    private uint _fourth;

    private static ReadOnlySpan<byte> StateAfterLiteral => [0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5];

    public void SetProperties(byte properties)
    {
        _contextBits = properties % 9;
        int literalPositionBits = properties / 9 % 5;
        int positionBits = properties / 45;
        if (_contextBits + literalPositionBits > 4 || positionBits > 4)
        {
            throw PackedDataException.Damaged("a chunk's settings are wrong");
        }

        _literalPositionMask = (1 << literalPositionBits) - 1;
        _positionMask = (1 << positionBits) - 1;
        Array.Resize(ref _probabilities, Literals + (LiteralModel << (_contextBits + literalPositionBits)));
    }

    public void Reset()
    {
        Array.Fill(_probabilities, RangeDecoder.Even);
        _state = 0;
        _latest = _second = _third = _fourth = 0;
    }

    /// <summary>Fills <paramref name="plain"/> from <paramref name="at"/> on. What is before is history.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<byte> packed, Span<byte> plain, int at, int window)
    {
        var bits = new RangeDecoder(packed);
        Span<ushort> model = _probabilities;
        int state = _state;
        while (at < plain.Length)
        {
            int position = at & _positionMask;
            if (!bits.IsSet(ref model[IsMatch + (state * Positions) + position]))
            {
                int previous = at == 0 ? 0 : plain[at - 1];
                int context = ((at & _literalPositionMask) << _contextBits) + (previous >> (8 - _contextBits));
                Span<ushort> trees = model.Slice(Literals + (LiteralModel * context), LiteralModel);
                plain[at] =
                    state < FirstAfterMatch
                        ? (byte)bits.ReadTree(trees[..256])
                        : ReadLiteralAfterMatch(ref bits, trees, plain[at - 1 - (int)_latest]);
                state = StateAfterLiteral[state];
                at++;
                continue;
            }

            bool isNew = !bits.IsSet(ref model[IsRepeat + state]);
            int length = 1;
            if (isNew || ChooseRepeat(ref bits, model, state, position))
            {
                length = ReadLength(ref bits, model.Slice(isNew ? MatchLengths : RepeatLengths, LengthModel), position);
            }

            if (isNew)
            {
                (_fourth, _third, _second) = (_third, _second, _latest);
                _latest = ReadDistance(ref bits, model, length);
            }

            state = StateAfterMatch(state, isNew, length);
            if (_latest >= (uint)Math.Min(at, window) || length > plain.Length - at)
            {
                throw RangeDecoder.Wrong();
            }

            Copy(plain, at, (int)_latest + 1, length);
            at += length;
        }

        _state = bits.IsFinished ? state : throw RangeDecoder.Wrong();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StateAfterMatch(int state, bool isNew, int length) =>
        state >= FirstAfterMatch ? (isNew ? 10 : 11)
        : isNew ? 7
        : length > 1 ? 8
        : 9;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte ReadLiteralAfterMatch(ref RangeDecoder bits, Span<ushort> trees, int matched)
    {
        int node = 1;

        // This is 256 while the bits agree, and then 0.
        int agrees = 256;
        while (node < 256)
        {
            matched <<= 1;
            int expected = matched & agrees;
            int bit = bits.ReadBit(ref trees[agrees + expected + node]);
            node = (2 * node) + bit;
            agrees &= ~(expected ^ (bit << 8));
        }

        return (byte)node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadLength(ref RangeDecoder bits, Span<ushort> model, int position)
    {
        (int least, int tree, int size) =
            !bits.IsSet(ref model[0]) ? (0, ShortLengths + (8 * position), 8)
            : !bits.IsSet(ref model[1]) ? (8, MiddleLengths + (8 * position), 8)
            : (16, LongLengths, 256);
        return ShortestMatch + least + bits.ReadTree(model.Slice(tree, size));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ReadDistance(ref RangeDecoder bits, Span<ushort> model, int length)
    {
        int slot = bits.ReadTree(model.Slice(SlotTrees + (Slots * Math.Min(length - ShortestMatch, 3)), Slots));
        if (slot < 4)
        {
            return (uint)slot;
        }

        int lowBits = (slot >> 1) - 1;
        uint distance = (uint)(2 | (slot & 1)) << lowBits;
        int tree = NearDistances + (int)distance - slot;
        if (slot >= FirstFarSlot)
        {
            distance += bits.ReadEven(lowBits - AlignBits) << AlignBits;
            (tree, lowBits) = (Alignments, AlignBits);
        }

        return distance + bits.ReadReversedTree(model[tree..], lowBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(Span<byte> plain, int at, int distance, int length)
    {
        const int Width = 16;
        int end = at + length;
        if (distance >= Width && end <= plain.Length - Width)
        {
            // What this writes past the match is written again by later packets.
            for (; at < end; at += Width)
            {
                plain.Slice(at - distance, Width).CopyTo(plain.Slice(at, Width));
            }
        }

        for (; at < end; at++)
        {
            plain[at] = plain[at - distance];
        }
    }

    /// <summary>Makes one of the last four distances the latest. False if the match is one byte long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ChooseRepeat(ref RangeDecoder bits, Span<ushort> model, int state, int position)
    {
        if (!bits.IsSet(ref model[IsOlder + state]))
        {
            return bits.IsSet(ref model[IsLongRepeat + (state * Positions) + position]);
        }

        if (!bits.IsSet(ref model[IsThirdOrFourth + state]))
        {
            (_latest, _second) = (_second, _latest);
        }
        else if (!bits.IsSet(ref model[IsFourth + state]))
        {
            (_latest, _second, _third) = (_third, _latest, _second);
        }
        else
        {
            (_latest, _second, _third, _fourth) = (_fourth, _latest, _second, _third);
        }

        return true;
    }
}
