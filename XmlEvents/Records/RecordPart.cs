using XmlEvents.Records.Resuming;

namespace XmlEvents;

/// <summary>
/// One part of a plan: a range of bytes, with the context that it takes to read them alone. Store or send its text.
/// </summary>
public sealed class RecordPart
{
    internal RecordPart(Bookmark bookmark, int index, int count)
    {
        Bookmark = bookmark;
        Index = index;
        Count = count;
    }

    /// <summary>The part's number, from 0.</summary>
    public int Index { get; }

    /// <summary>How many parts the plan has.</summary>
    public int Count { get; }

    /// <summary>The offset of the part's first byte, in the input after decompression and in UTF-8.</summary>
    public long Start => Bookmark.Point.Offset;

    /// <summary>The offset where the next part starts, or null for the last part.</summary>
    public long? End => Bookmark.End;

    internal Bookmark Bookmark { get; }

    /// <summary>Reads a stored part.</summary>
    /// <param name="text">What <see cref="ToString"/> gave, in this release or an earlier one.</param>
    /// <exception cref="XmlScanException">The text is damaged, or from a later release.</exception>
    public static RecordPart Parse(string text)
    {
        (Bookmark bookmark, _, int index, int count) = BookmarkFormat.Read(BookmarkFormat.Part, text);
        return new(bookmark, index, count);
    }

    /// <summary>The part as one line of JSON.</summary>
    public override string ToString() => BookmarkFormat.Write(BookmarkFormat.Part, Bookmark, part: Index, parts: Count);
}
