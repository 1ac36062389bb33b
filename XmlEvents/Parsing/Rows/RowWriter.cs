using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Parsing.Rows;

/// <summary>A block that is being written. Its arrays are pooled, and are used again for the next block.</summary>
internal sealed class RowWriter : RowBlock
{
    private const int FullRows = 1 << 15;
    private const int FullValues = 1 << 20;

    // The latest place that was counted. Most are asked for in order, and then need no index.
    private (int Offset, Place Place) _counted;

    // Places that the parser has counted, and how many of them lie before that one.
    private List<(int Offset, Place Place)>? _noted;
    private int _notedPassed;

    /// <summary>The list that numbers the rows' names. Blocks with the same list can be joined.</summary>
    public NameList? NameList { get; private set; }

    /// <summary>The offset of the first byte that the block covers.</summary>
    public int First { get; private set; }

    /// <summary>The offset after the last.</summary>
    public int End { get; private set; }

    public int ExtraCount { get; private set; }

    public int ValuesLength { get; private set; }

    /// <summary>Whether the bytes are a repaired copy, in which columns cannot be counted on into the next block.</summary>
    public bool IsRepaired { get; set; }

    /// <summary>Whether its tags only bring a parser to another point, and were reported when they were first read.</summary>
    public bool IsReplayed { get; set; }

    /// <summary>Whether it should be handed on before the next node.</summary>
    public bool IsFull => Count >= FullRows || ValuesLength >= FullValues;

    /// <summary>The array of bytes, up to the end of the segment that is being parsed.</summary>
    public ReadOnlySpan<byte> Segment => Bytes.AsSpan(0, Counted.End);

    /// <summary>Whether a text's bytes hold its value as it is, or as that follows a first CR.</summary>
    public static bool IsTextAsWritten(ReadOnlySpan<byte> text) =>
        !text[(text.StartsWith("\r\n"u8) ? 1 : 0)..].ContainsAny((byte)'&', (byte)'\r');

    /// <summary>Starts on a segment, whose first byte is at a place.</summary>
    public void Begin(ReadOnlyMemory<byte> segment, Place place)
    {
        MemoryMarshal.TryGetArray(segment, out ArraySegment<byte> bytes);
        Use(bytes.Array ?? [], bytes.Offset, bytes.Offset + bytes.Count, place);
        _counted = (bytes.Offset, place);
        _noted?.Clear();
        _notedPassed = 0;
        End = bytes.Offset;
        IsRepaired = false;
        Clear();
    }

    /// <summary>Forgets the rows. The next block covers the bytes that follow.</summary>
    public void Clear()
    {
        First = End;
        Count = 0;
        ExtraCount = 0;
        ValuesLength = 0;
    }

    /// <summary>Makes the block ready to be read. It covers the bytes up to an offset.</summary>
    public void Finish(int end, NameList? names)
    {
        End = end;
        NameList = names;
        Names = names?.Numbered ?? [];
        Add(default);
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Row row)
    {
        if (Count == Rows.Length)
        {
            Rows = PooledArrays.Grow(Rows, Count, 1);
        }

        Rows[Count++] = row;
    }

    /// <summary>Room for so many rows or more. <see cref="CommitRows"/> says how many were written.</summary>
    public Span<Row> RoomForRows(int count)
    {
        if (Rows.Length - Count < count)
        {
            Rows = PooledArrays.Grow(Rows, Count, count);
        }

        return Rows.AsSpan(Count);
    }

    public void CommitRows(int count) => Count += count;

    public void CommitValue(int length) => ValuesLength += length;

    /// <summary>
    /// The place of an offset after all that were noted before. Whoever reads the rows then need not count up to it again.
    /// </summary>
    public Place NotePlaceOf(int offset)
    {
        (int from, Place place) = _noted is [.., var last] ? last : _counted;
        (_noted ??= []).Add((offset, place.After(Bytes.AsSpan(from..offset))));
        return _noted[^1].Place;
    }

    /// <summary>The row of a node whose bytes hold its value as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row AsWritten(RowKind kind, NodeName? name, int start, int length, RowOrigin? origin = null) =>
        origin is null && length <= Row.MostLength && name is not { Number: < 0 }
            ? new(kind, name?.Number ?? 0, start, length)
            : WithExtra(kind, new(name, start, length, -1, 0, origin));

    /// <summary>The row of a node whose value is all that has been appended from an offset of the values on.</summary>
    public Row WithValue(RowKind kind, NodeName? name, int start, int length, int valueStart, RowOrigin? origin) =>
        WithExtra(kind, new(name, start, length, valueStart, ValuesLength - valueStart, origin));

    /// <summary>The same for a value that is appended here.</summary>
    public Row WithValue(RowKind kind, NodeName? name, int start, int length, string value, RowOrigin? origin)
    {
        int valueStart = ValuesLength;
        AppendValue(value);
        return WithValue(kind, name, start, length, valueStart, origin);
    }

    /// <summary>A row of another block as one of this, where its bytes lie so much further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row CopyOf(RowBlock source, int row, int distance) =>
        source.Rows[row] is { HasExtra: false } plain ? plain.Moved(distance) : CopyWithExtra(source, row, distance);

    public void AppendValue(ReadOnlySpan<char> text) =>
        ValuesLength += Encoding.UTF8.GetBytes(text, RoomForValue(Encoding.UTF8.GetByteCount(text)));

    public void AppendValue(ReadOnlySpan<byte> text)
    {
        text.CopyTo(RoomForValue(text.Length));
        ValuesLength += text.Length;
    }

    /// <summary>Makes an array the values of a block that has none yet.</summary>
    public void UseValues(byte[] values)
    {
        PooledArrays.Return(Values);
        Values = values;
        ValuesLength = values.Length;
    }

    /// <summary>The values in an array that fits, for the caller to keep.</summary>
    public byte[] TakeValues()
    {
        byte[] values = ValuesLength == Values.Length ? Values : Values.AsSpan(0, ValuesLength).ToArray();
        Values = values == Values ? [] : Values;
        return values;
    }

    public override Place PlaceOf(int offset)
    {
        if (offset < _counted.Offset)
        {
            return base.PlaceOf(offset);
        }

        while (_notedPassed < _noted?.Count && _noted[_notedPassed].Offset <= offset)
        {
            _counted = _noted[_notedPassed++];
        }

        _counted = (offset, _counted.Place.After(Bytes.AsSpan(_counted.Offset..offset)));
        return _counted.Place;
    }

    /// <summary>Moves the finished block to a new object, for another thread to read and release.</summary>
    public RowWriter Detach()
    {
        var moved = (RowWriter)MemberwiseClone();

        // The next repair writes over these bytes.
        moved.Bytes = IsRepaired ? Segment.ToArray() : Bytes;
        _noted = null;
        Rows = [];
        Extras = [];
        Values = [];
        return moved;
    }

    /// <summary>Gives its arrays back. It takes new ones if it is used again.</summary>
    public void Release()
    {
        Clear();
        Bytes = [];
        Rows = PooledArrays.Return(Rows);
        Extras = PooledArrays.Return(Extras);
        Values = PooledArrays.Return(Values);
    }

    private Row CopyWithExtra(RowBlock source, int row, int distance)
    {
        RowExtra extra = source.Extras[source.Rows[row].Start];
        if (extra.ValueStart >= 0)
        {
            extra = extra with { ValueStart = ValuesLength };
            AppendValue(source.ValueAt(row));
        }

        return WithExtra(source.KindAt(row), extra with { Start = extra.Start + distance });
    }

    public Row WithExtra(RowKind kind, in RowExtra extra)
    {
        if (ExtraCount == Extras.Length)
        {
            Extras = PooledArrays.Grow(Extras, ExtraCount, 1);
        }

        Extras[ExtraCount] = extra;
        return Row.WithExtra(kind, ExtraCount++);
    }

    /// <summary>Room for a value of up to so many bytes. <see cref="CommitValue"/> says how many it has.</summary>
    public Span<byte> RoomForValue(int length)
    {
        if (Values.Length - ValuesLength < length)
        {
            Values = PooledArrays.Grow(Values, ValuesLength, length);
        }

        return Values.AsSpan(ValuesLength);
    }
}
