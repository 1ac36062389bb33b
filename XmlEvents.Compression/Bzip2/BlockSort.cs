using System.Buffers;
using System.Runtime.CompilerServices;

namespace XmlEvents.Compression;

/// <summary>
/// Undoes the Burrows-Wheeler transform. Each row of the column leads to the row of the byte before it in the text,
/// and a single walk would wait for memory at every step. So every 1,024th row starts a piece, which ends at the next
/// such row. Many pieces are walked side by side, and then joined.
/// </summary>
internal readonly ref struct BlockSort
{
    private const int SpacingBits = 10;
    private const int SpacingMask = (1 << SpacingBits) - 1;
    private const int Lanes = 16;

    private readonly ReadOnlySpan<uint> _column;
    private readonly ReadOnlySpan<uint> _firstRows;
    private readonly Span<byte> _walked;
    private readonly Span<Piece> _pieces;

    // Where in its 1,024 rows each piece starts, so that the text's own end is the start of one.
    private readonly int _phase;

    private BlockSort(
        ReadOnlySpan<uint> column,
        ReadOnlySpan<uint> firstRows,
        Span<byte> walked,
        Span<Piece> pieces,
        int phase
    )
    {
        _column = column;
        _firstRows = firstRows;
        _walked = walked;
        _pieces = pieces;
        _phase = phase;
    }

    /// <param name="column">As <see cref="SymbolDecoder"/> gives it.</param>
    /// <param name="counts">How often each byte occurs. It is overwritten.</param>
    /// <param name="origin">The row that is the text itself.</param>
    /// <param name="text">As long as the column.</param>
    public static void Undo(ReadOnlySpan<uint> column, Span<uint> counts, int origin, Span<byte> text)
    {
        uint rows = 0;
        foreach (ref uint count in counts)
        {
            (count, rows) = (rows, rows + count);
        }

        int phase = origin & SpacingMask;
        Span<Piece> pieces = stackalloc Piece[(column.Length - phase + SpacingMask) >> SpacingBits];

        // The first half is for the lanes in step. The second is for the pieces that they then finish alone.
        byte[] walked = ArrayPool<byte>.Shared.Rent(2 * column.Length);
        var sort = new BlockSort(column, counts, walked, pieces, phase);
        sort.Walk();
        sort.Join(origin >> SpacingBits, text);
        ArrayPool<byte>.Shared.Return(walked);
    }

    private int FirstRow(int piece) => (piece << SpacingBits) + _phase;

    private void Walk()
    {
        Span<Lane> lanes = stackalloc Lane[Math.Min(Lanes, _pieces.Length)];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            int start = lane * (_column.Length / lanes.Length);
            lanes[lane] = new()
            {
                Row = FirstRow(lane),
                Piece = lane,
                At = start,
            };
            _pieces[lane].Start = start;
        }

        WalkSideBySide(lanes);
        int at = _column.Length;
        foreach (Lane lane in lanes)
        {
            if (lane.Piece < _pieces.Length)
            {
                at = Finish(lane, at);
            }
        }
    }

    /// <summary>Moves all lanes in step, until one finds no piece to start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkSideBySide(Span<Lane> lanes)
    {
        ReadOnlySpan<uint> column = _column;
        ReadOnlySpan<uint> firstRows = _firstRows[..256];
        Span<byte> walked = _walked;
        int phase = _phase;
        int started = lanes.Length;
        while (started <= _pieces.Length)
        {
            foreach (ref Lane lane in lanes)
            {
                uint cell = column[lane.Row];
                int row = (int)(firstRows[(byte)cell] + (cell >> 8));
                walked[lane.At++] = (byte)cell;
                lane.Row = row;
                if ((row & SpacingMask) == phase)
                {
                    _pieces[lane.Piece].End = lane.At;
                    _pieces[lane.Piece].Next = row >> SpacingBits;
                    lane.Piece = started++;
                    lane.Row = (lane.Piece << SpacingBits) + phase;
                    if (lane.Piece < _pieces.Length)
                    {
                        _pieces[lane.Piece].Start = lane.At;
                    }
                }
            }
        }
    }

    /// <summary>Moves a lane's piece to free room, and walks the rest of it alone. Returns where it ends.</summary>
    private int Finish(Lane lane, int at)
    {
        ref Piece piece = ref _pieces[lane.Piece];
        _walked[piece.Start..lane.At].CopyTo(_walked[at..]);
        (piece.Start, at) = (at, at + lane.At - piece.Start);
        int row = lane.Row;
        do
        {
            uint cell = _column[row];
            row = (int)(_firstRows[(byte)cell] + (cell >> 8));
            _walked[at++] = (byte)cell;
        } while ((row & SpacingMask) != _phase);

        piece.End = at;
        piece.Next = row >> SpacingBits;
        return at;
    }

    private void Join(int first, Span<byte> text)
    {
        int length = 0;
        int index = first;
        do
        {
            Piece piece = _pieces[index];
            _walked[piece.Start..piece.End].CopyTo(text[length..]);
            length += piece.End - piece.Start;
            index = piece.Next;
        } while (index != first);

        text[..length].Reverse();

        // The walk through a text that repeats itself comes round after one period.
        for (; length < text.Length; length *= 2)
        {
            text[..Math.Min(length, text.Length - length)].CopyTo(text[length..]);
        }
    }

    private struct Lane
    {
        public int Row;
        public int Piece;
        public int At;
    }

    private struct Piece
    {
        public int Start;
        public int End;
        public int Next;
    }
}
