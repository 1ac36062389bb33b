using System.Numerics;
using System.Runtime.CompilerServices;

namespace XmlEvents.Markup;

/// <summary>What a run of tokens does to the elements that are open.</summary>
/// <param name="Followed">The index after the tokens that were followed: all of them, unless the root ends earlier.</param>
/// <param name="Lowest">How many of the elements that were open stay so.</param>
/// <param name="Unclosed">The indexes of the start tags that stay open, outermost first.</param>
internal readonly record struct Nesting(int Followed, int Lowest, ArraySegment<int> Unclosed);

/// <summary>The tokens that a <see cref="Framer"/> found, kept as the offsets of their first and last bytes.</summary>
internal sealed class TokenList
{
    private int[] _marks = new int[256];
    private int _length;
    private int[] _openAt = [];

    public int Count => _length >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Token At(int index, ReadOnlySpan<byte> data)
    {
        int first = _marks[2 * index];
        int last = _marks[2 * index + 1];
        if (last < 0)
        {
            return new(TokenKind.Broken, first, ~last + 1);
        }

        TokenKind kind = data[first + 1] switch
        {
            (byte)'/' => TokenKind.EndTag,
            (byte)'?' => TokenKind.Instruction,
            (byte)'!' => data[first + 2] switch
            {
                (byte)'-' => TokenKind.Comment,
                (byte)'[' => TokenKind.CData,
                _ => TokenKind.Doctype,
            },
            _ => data[last - 1] == '/' ? TokenKind.EmptyTag : TokenKind.StartTag,
        };
        return new(kind, first, last + 1);
    }

    /// <summary>
    /// Follows the depth from a token on, until it is 0 or the tokens end, and returns the index of the next token.
    /// </summary>
    public int SkipToClose(int index, ReadOnlySpan<byte> data, ref int depth)
    {
        ReadOnlySpan<int> marks = _marks.AsSpan(0, _length);
        int open = depth;
        int at = 2 * index;

        for (; at + 1 < marks.Length && open > 0; at += 2)
        {
            open += DepthChange(marks[at], marks[at + 1], data);
        }

        depth = open;
        return at >> 1;
    }

    /// <summary>Follows the tokens from an index on, at least one, from a depth. The result is good until the next call.</summary>
    public Nesting FollowNesting(int index, ReadOnlySpan<byte> data, int depth)
    {
        int count = Count;
        if (_openAt.Length < 2 * count + 2)
        {
            _openAt = new int[3 * count + 2];
        }

        // Every token is noted for the level below it. The last that was noted for an open level is its start tag.
        ReadOnlySpan<int> marks = _marks.AsSpan(0, 2 * count);
        int[] openAt = _openAt;
        int level = count;
        int lowest = level;
        int top = level - depth;
        int at = 2 * index;
        do
        {
            openAt[level] = at >> 1;
            level += DepthChange(marks[at], marks[at + 1], data);
            lowest = Math.Min(lowest, level);
            at += 2;
        } while (at + 1 < marks.Length && level > top);

        return new(at >> 1, lowest - top, new(openAt, lowest, level - lowest));
    }

    public void Clear() => _length = 0;

    /// <summary>Adds the offset of a first or a last byte; that of a broken token's last byte is inverted.</summary>
    public void Add(int mark)
    {
        Reserve();
        _marks[_length++] = mark;
    }

    /// <summary>Adds the offset of each set bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int blockStart, ulong bits)
    {
        Reserve();
        int at = _length;
        _length += BitOperations.PopCount(bits);

        // A loop that ends with the bits is mispredicted in every block. This one writes past them, where nothing is
        // kept.
        do
        {
            Span<int> marks = _marks.AsSpan(at, 12);
            marks[0] = Next(ref bits);
            marks[1] = Next(ref bits);
            marks[2] = Next(ref bits);
            marks[3] = Next(ref bits);
            marks[4] = Next(ref bits);
            marks[5] = Next(ref bits);
            marks[6] = Next(ref bits);
            marks[7] = Next(ref bits);
            marks[8] = Next(ref bits);
            marks[9] = Next(ref bits);
            marks[10] = Next(ref bits);
            marks[11] = Next(ref bits);
            at += marks.Length;
        } while (bits != 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Next(ref ulong bits)
        {
            int offset = blockStart + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return offset;
        }
    }

    /// <summary>Adds the tokens of bytes that lie so much further on here.</summary>
    public void AddAll(TokenList others, int shift)
    {
        if (_marks.Length - _length < others._marks.Length)
        {
            Array.Resize(ref _marks, 2 * (_length + others._marks.Length));
        }

        // A list always has room to spare after its marks. An inverted mark moves the other way.
        var by = new Vector<int>(shift);
        for (int at = 0; at < others._length; at += Vector<int>.Count)
        {
            var marks = new Vector<int>(others._marks, at);
            Vector<int> sign = marks >> 31;
            (marks + ((by ^ sign) - sign)).CopyTo(_marks, _length + at);
        }

        _length += others._length;
    }

    /// <summary>Forgets the start of a token that has not ended.</summary>
    public void DropUnfinished() => _length &= ~1;

    /// <summary>
    /// Start tags and end tags follow no pattern that a processor could predict, so no branch tells them apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DepthChange(int first, int last, ReadOnlySpan<byte> data)
    {
        if (last < 0)
        {
            return 0;
        }

        byte second = data[first + 1];
        return (second == '/' ? -1 : 0)
            + ((second != '/') & (second != '!') & (second != '?') & (data[last - 1] != '/') ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve()
    {
        if (_marks.Length - _length < 2 * Block.Size)
        {
            Array.Resize(ref _marks, 2 * _marks.Length);
        }
    }
}
