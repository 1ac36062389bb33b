using XmlEvents.Records.Resuming;

namespace XmlEvents;

/// <summary>
/// A place between two records, from which reading can resume, also in another process. Store its text.
/// </summary>
public sealed class RecordCheckpoint
{
    internal RecordCheckpoint(Bookmark bookmark, long recordNumber)
    {
        Bookmark = bookmark;
        RecordNumber = recordNumber;
    }

    /// <summary>The number of the last record that is done, in its document.</summary>
    public long RecordNumber { get; }

    internal Bookmark Bookmark { get; }

    /// <summary>Reads a stored checkpoint.</summary>
    /// <param name="text">What <see cref="ToString"/> gave, in this release or an earlier one.</param>
    /// <exception cref="XmlScanException">The text is damaged, or from a later release.</exception>
    public static RecordCheckpoint Parse(string text)
    {
        (Bookmark bookmark, long recordsDone, _, _) = BookmarkFormat.Read(BookmarkFormat.Checkpoint, text);
        return new(bookmark, recordsDone);
    }

    /// <summary>The checkpoint as one line of JSON.</summary>
    public override string ToString() => BookmarkFormat.Write(BookmarkFormat.Checkpoint, Bookmark, RecordNumber);
}
