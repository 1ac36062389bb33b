using System.Text;

namespace XmlEvents.Parsing.Rows;

/// <summary>
/// Joins the pieces of one text, which cuts, entities and dropped comments divide, so that what a sink gets does not
/// depend on them.
/// </summary>
internal sealed class TextRun
{
    /// <summary>The most characters in one chunk.</summary>
    public const int ChunkSize = 16 << 10;

    // A buffer that doubles would hold a long text up to three times over, so such a text waits in parts of this size.
    private const int PartSize = 1 << 20;

    private readonly ByteWindow _bytes = new();
    private readonly List<byte[]> _parts = [];
    private byte[]? _joined;
    private bool _endsInSpace;

    /// <summary>How many bytes it holds.</summary>
    public long Length { get; private set; }

    /// <summary>How many UTF-16 units those are.</summary>
    public int Characters { get; private set; }

    /// <summary>Where the text starts.</summary>
    public RowOrigin Origin { get; private set; } = null!;

    /// <summary>The bytes that it was read from, by their distance. None if it says something else than they do.</summary>
    public (long Start, long Length) Written { get; private set; }

    public ReadOnlySpan<byte> Span => _parts.Count == 0 && _joined is null ? _bytes.Span : TakeArray();

    /// <summary>Adds the text at the cursor's row.</summary>
    public void Add(RowCursor at)
    {
        ReadOnlySpan<byte> text = at.Block.ValueAt(at.Row);
        long start = at.Distance(at.Block.StartOf(at.Row));
        long end = at.Distance(at.Block.EndOf(at.Row));
        if (Length == 0)
        {
            Origin = at.Block.OriginAt(at.Row) ?? new(at.Block.PlaceAt(at.Row));
            Written = (start, 0);
        }

        Span<byte> added = _bytes.Reserve(text.Length).Span;
        text.CopyTo(added);
        added = at.NormalizesSpace ? Collapse(added) : added;
        _bytes.Commit(added.Length);

        // A dropped comment leaves a gap between the pieces.
        bool goesOn = Length == 0 || (Written.Length > 0 && start <= Written.Start + Written.Length);
        bool isChanged = at.NormalizesSpace && !added.SequenceEqual(text);
        Written = (Written.Start, goesOn && !isChanged ? Math.Max(end - Written.Start, Written.Length) : 0);
        Length += added.Length;
        Characters += Encoding.UTF8.GetCharCount(added);
        if (Characters > ScanLimits.LargestSize || Length > Array.MaxLength)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                "A text is too long for one string. Read it with a SAX handler, which gets it in chunks."
            );
        }
    }

    /// <summary>Says that all of the text will be wanted at once.</summary>
    public void Hold()
    {
        if (_bytes.Length >= PartSize)
        {
            _parts.Add(_bytes.Span.ToArray());
            _bytes.Truncate(0);
        }
    }

    /// <summary>Forgets the first bytes of a text that is not held.</summary>
    public void Consume(int count)
    {
        Characters -= Encoding.UTF8.GetCharCount(_bytes.Span[..count]);
        Length -= count;
        _bytes.Consume(count);
    }

    /// <summary>All of the text, in an array that the caller may keep.</summary>
    public byte[] TakeArray()
    {
        if (_joined is null)
        {
            _joined = PooledArrays.Allocate<byte>((int)Length);
            int length = 0;
            foreach (byte[] part in _parts)
            {
                part.CopyTo(_joined, length);
                length += part.Length;
            }

            _bytes.Span.CopyTo(_joined.AsSpan(length));
            _parts.Clear();
        }

        return _joined;
    }

    /// <summary>Ends the text.</summary>
    public void Clear()
    {
        _bytes.Release();
        _parts.Clear();
        _joined = null;
        _endsInSpace = false;
        Length = 0;
        Characters = 0;
    }

    private Span<byte> Collapse(Span<byte> text)
    {
        int kept = 0;
        foreach (byte b in text)
        {
            bool isSpace = XmlBytes.IsWhitespace(b);
            if (!(isSpace && _endsInSpace))
            {
                text[kept++] = isSpace ? (byte)' ' : b;
            }

            _endsInSpace = isSpace;
        }

        return text[..kept];
    }
}
