using XmlEvents.Input.Archives;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>One of a job's documents.</summary>
/// <param name="Source">Its bytes.</param>
/// <param name="Place">Where it stands among the others; null if the call names just this one.</param>
/// <param name="Resumes">Whether the job's checkpoint lies in it.</param>
internal sealed record ListedDocument(XmlSource Source, ListPlace? Place, bool Resumes);

/// <summary>
/// The documents in a job's sources, from the one that its checkpoint lies in. One thread at a time may ask for the
/// next. Any may dispose it, without waiting for that one.
/// </summary>
internal sealed class DocumentList(RecordSources sources, RecordOptions options, ReadMode mode) : IDisposable
{
    private readonly IEnumerator<XmlSource> _sources = sources.All.GetEnumerator();
    private readonly Lock _lock = new();
    private RecordCheckpoint? _sought = options.Resume;
    private long _sourcesBefore = -1;
    private ListHash _earlierSources = ListHash.Empty;

    // The source that is open.
    private EntryWalk? _walk;
    private long _membersBefore;
    private ListHash _earlierDocuments;

    private bool _isInUse;
    private bool _isDisposed;

    /// <summary>The next document, or null after the last. One that is lent must have been read.</summary>
    /// <exception cref="XmlScanException">The documents before the checkpoint are not what they were.</exception>
    public async ValueTask<ListedDocument?> NextAsync()
    {
        if (!TryUse())
        {
            return null;
        }

        try
        {
            while (_walk is not null || OpenNextSource())
            {
                if (await NextOfSourceAsync().ConfigureAwait(false) is { } document && IsWanted(document))
                {
                    _sought = null;
                    return document;
                }
            }

            return _sought is null ? null : throw Changed("it is not among them");
        }
        finally
        {
            EndUse();
        }
    }

    public void Dispose()
    {
        bool closes;
        lock (_lock)
        {
            closes = !_isInUse && !_isDisposed;
            _isDisposed = true;
        }

        if (closes)
        {
            Close();
        }
    }

    private static long? LengthOf(XmlSource source) =>
        source.Location is { IsFile: true } address && new FileInfo(address.LocalPath) is { Exists: true } file
            ? file.Length
            : null;

    private bool TryUse()
    {
        lock (_lock)
        {
            _isInUse = !_isDisposed;
            return _isInUse;
        }
    }

    private void EndUse()
    {
        bool closes;
        lock (_lock)
        {
            closes = _isDisposed;
            _isInUse = false;
        }

        if (closes)
        {
            Close();
        }
    }

    private void Close()
    {
        _walk?.Dispose();
        _sources.Dispose();
    }

    /// <summary>The sources before the checkpoint's are not opened.</summary>
    private bool OpenNextSource()
    {
        while (_sources.MoveNext())
        {
            XmlSource source = _sources.Current ?? throw new InvalidOperationException("One of the sources is null.");
            _sourcesBefore++;
            _membersBefore = 0;
            _earlierDocuments = _earlierSources;
            _earlierSources = _earlierSources.Add(source.Name, LengthOf(source));
            if (_sourcesBefore >= (_sought?.Bookmark.Job.Listed?.Source ?? 0))
            {
                _walk = new(source, options.Entry, options.Scanner, mode);
                return true;
            }
        }

        return false;
    }

    /// <summary>The next document of the open source. If its archive fails, the last is one that fails so.</summary>
    private async ValueTask<ListedDocument?> NextOfSourceAsync()
    {
        XmlSource? entry;
        bool isLast;
        bool isLone = sources.Lone is not null && _membersBefore == 0;
        try
        {
            entry = await _walk!.NextAsync().ConfigureAwait(false);
            isLast = entry is null;
            isLone &= entry?.Name == sources.Name;
        }
        catch (XmlScanException e) when (!isLone && _sought is null)
        {
            entry = XmlSource.Failed(e.Problem, e.InnerException);
            isLast = true;
        }

        if (isLast)
        {
            _walk!.Dispose();
            _walk = null;
        }

        if (entry is null)
        {
            return null;
        }

        if (options.Part is not null && !isLone)
        {
            const string Message =
                "A plan divides one document. Take the archive's member from Entries, and give that.";
            throw new XmlScanException(XmlErrorCode.BadCheckpoint, Message, sources.Name);
        }

        var place = new ListPlace(_sourcesBefore, _membersBefore++, entry.Name, _earlierDocuments);
        _earlierDocuments = _earlierDocuments.Add(entry.Name, entry.KnownLength);
        return new(entry, isLone ? null : place, Resumes: _sought is not null);
    }

    /// <summary>Whether a document is not yet done.</summary>
    private bool IsWanted(ListedDocument document)
    {
        ListPlace? sought = _sought?.Bookmark.Job.Listed;
        ListPlace? place = document.Place;
        if (_sought is null || place == sought)
        {
            return true;
        }

        return place is not null && place.Source == sought?.Source && place.Member < sought.Member
            ? false
            : throw Changed(
                sought is null ? "these are several documents"
                : place?.Name == sought.Name ? "one that came before it was added, removed, renamed or changed"
                : $"{SafeText.Quote(document.Source.Name, 200)} stands in its place"
            );
    }

    private XmlScanException Changed(string how)
    {
        string madeIn = _sought!.Bookmark.Job.Listed is { } place
            ? SafeText.Quote(place.Name, 200)
            : "a single document";
        return new(
            XmlErrorCode.SourceChanged,
            $"These are not the sources that the checkpoint was made for: it lies in {madeIn}, and {how}. "
                + "Start again without it.",
            sources.Name
        );
    }
}
