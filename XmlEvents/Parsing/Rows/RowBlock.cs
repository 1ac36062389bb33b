using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace XmlEvents.Parsing.Rows;

/// <summary>
/// Rows in document order, with the bytes that they point into. It may start and end at any depth. Values are UTF-8,
/// and lines and columns are counted only when they are asked for.
/// </summary>
internal abstract class RowBlock
{
    /// <summary>The most bytes that are decoded without a call.</summary>
    public const int LongestShort = 32;

    private PlaceIndex? _places;

    /// <summary>The rows. One more follows the last, and is no attribute.</summary>
    public Row[] Rows { get; protected set; } = [];

    public int Count { get; protected set; }

    /// <summary>The array that the rows point into.</summary>
    public byte[] Bytes { get; protected set; } = [];

    public NodeName[] Names { get; protected set; } = [];

    public RowExtra[] Extras { get; protected set; } = [];

    /// <summary>The values that differ from their bytes, as by a reference or a CR LF.</summary>
    public byte[] Values { get; protected set; } = [];

    /// <summary>The bytes in which places are counted.</summary>
    protected (int Start, int End) Counted { get; private set; }

    /// <summary>The place of the first of those.</summary>
    protected Place FirstPlace { get; private set; }

    public RowKind KindAt(int row) => Rows[row].Kind;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeName NameAt(int row) => Rows[row] is { HasExtra: false } plain ? Names[plain.Name] : ExtraAt(row).Name!;

    /// <summary>The offset of a row's first byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(int row) => Rows[row] is { HasExtra: false } plain ? plain.Start : ExtraAt(row).Start;

    /// <summary>The offset after a row's last byte.</summary>
    public int EndOf(int row) => StartOf(row) + (Rows[row].HasExtra ? ExtraAt(row).Length : Rows[row].Length);

    public RowOrigin? OriginAt(int row) => Rows[row].HasExtra ? ExtraAt(row).Origin : null;

    public Place PlaceAt(int row) => OriginAt(row)?.Place ?? PlaceOf(StartOf(row));

    /// <summary>The value of a text, an attribute, a CDATA section or a comment, or the data of an instruction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> ValueAt(int row)
    {
        Row plain = Rows[row];
        if (plain.HasExtra)
        {
            return ValueOfExtra(row);
        }

        var written = new ReadOnlySpan<byte>(Bytes, plain.Start, plain.Length);
        return plain.Kind == RowKind.Text ? InText(written)
            : plain.Kind == RowKind.Attribute ? written[(Names[plain.Name].Utf8.Length + "='".Length)..^1]
            : ValueIn(written, row);
    }

    public string StringAt(int row) => StringOf(ValueAt(row));

    /// <summary>A value of this block, or any other UTF-8, as a string.</summary>
    public string StringOf(ReadOnlySpan<byte> value)
    {
        if (value.Length > LongestShort)
        {
            return XmlText.Decode(value);
        }

        var room = default(ShortText);
        return new(room[..Decode(value, room)]);
    }

    /// <summary>Decodes a value of this block, or any other UTF-8, and says how many characters it has.</summary>
    /// <param name="value">The value.</param>
    /// <param name="room">Has a character for each byte, and no fewer than <see cref="LongestShort"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Decode(ReadOnlySpan<byte> value, Span<char> room)
    {
        // Most values are a few letters of ASCII. Widening them with the bytes that follow costs far less than a call.
        byte[] bytes = Bytes;
        nint start = Unsafe.ByteOffset(
            ref MemoryMarshal.GetArrayDataReference(bytes),
            ref MemoryMarshal.GetReference(value)
        );
        if (value.Length > LongestShort || start < 0 || start > bytes.Length - LongestShort)
        {
            return Encoding.UTF8.GetChars(value, room);
        }

        Span<ushort> units = MemoryMarshal.Cast<char, ushort>(room);
        int done = 0;
        do
        {
            var some = Vector128.Create(new ReadOnlySpan<byte>(bytes, (int)start + done, Vector128<byte>.Count));
            if (
                BitOperations.TrailingZeroCount(some.ExtractMostSignificantBits())
                < Math.Min(value.Length - done, Vector128<byte>.Count)
            )
            {
                return Encoding.UTF8.GetChars(value, room);
            }

            Span<ushort> next = units.Slice(done, Vector128<byte>.Count);
            Vector128.WidenLower(some).CopyTo(next);
            Vector128.WidenUpper(some).CopyTo(next[Vector128<ushort>.Count..]);
            done += Vector128<byte>.Count;
        } while (done < value.Length);

        return value.Length;
    }

    /// <summary>The row after the attributes of the element at a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ContentAfter(int row)
    {
        Row[] rows = Rows;
        do
        {
            row++;
        } while (rows[row].Kind == RowKind.Attribute);

        return row;
    }

    /// <summary>The row of the attribute with a written or an expanded name, of the element at a row; or -1.</summary>
    public int FindAttribute(int row, string name)
    {
        while (Rows[++row].Kind == RowKind.Attribute)
        {
            if (NameAt(row).IsAttributeNamed(name))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>The attributes of the element at a row, as strings.</summary>
    public AttributeData[] AttributesAt(int row)
    {
        int count = ContentAfter(row) - row - 1;
        AttributeData[] attributes = count == 0 ? [] : new AttributeData[count];
        for (int index = 0; index < count; index++)
        {
            attributes[index] = new(NameAt(row + 1 + index), StringAt(row + 1 + index));
        }

        return attributes;
    }

    /// <summary>The place of an offset, as the bytes before it give it. Any thread may ask.</summary>
    public virtual Place PlaceOf(int offset)
    {
        ReadOnlySpan<byte> bytes = Bytes.AsSpan(Counted.Start..Counted.End);
        offset -= Counted.Start;
        return offset <= PlaceIndex.Step
            ? FirstPlace.After(bytes[..offset])
            : (_places ??= new(bytes, FirstPlace)).PlaceOf(bytes, offset);
    }

    /// <summary>Sets the bytes that the rows point into, and the place of the first.</summary>
    protected void Use(byte[] bytes, int start, int end, Place place)
    {
        Bytes = bytes;
        Counted = (start, end);
        FirstPlace = place;
        _places = null;
    }

    /// <summary>A text that starts with the only CR LF in it needs no copy, and most in a Windows file are such.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> InText(ReadOnlySpan<byte> written) =>
        written is [(byte)'\r', .. var rest] ? rest : written;

    private ref readonly RowExtra ExtraAt(int row) => ref Extras[Rows[row].Start];

    private ReadOnlySpan<byte> ValueOfExtra(int row)
    {
        ref readonly RowExtra extra = ref ExtraAt(row);
        return extra.ValueStart >= 0
            ? Values.AsSpan(extra.ValueStart, extra.ValueLength)
            : ValueIn(Bytes.AsSpan(extra.Start, extra.Length), row);
    }

    private ReadOnlySpan<byte> ValueIn(ReadOnlySpan<byte> written, int row) =>
        KindAt(row) switch
        {
            RowKind.Text => InText(written),
            RowKind.Attribute => written[(NameAt(row).Utf8.Length + "='".Length)..^1],
            RowKind.CData => written["<![CDATA[".Length..^"]]>".Length],
            RowKind.Comment => written["<!--".Length..^"-->".Length],
            RowKind.Instruction => written[("<?".Length + NameAt(row).Utf8.Length)..^"?>".Length]
                .TrimStart(XmlBytes.Whitespace),
            _ => written,
        };

    [InlineArray(LongestShort)]
    private struct ShortText
    {
        private char _first;
    }
}
