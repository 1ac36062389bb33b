using System.Runtime.ExceptionServices;
using XmlEvents.Input.Documents;

namespace XmlEvents.Records.Running;

/// <summary>Gives each of a job's documents its place, and passes over those before the job's checkpoint.</summary>
internal sealed class DocumentPlaces(RecordSources sources, RecordOptions options)
{
    private readonly ListPlace? _sought = options.Resume?.Bookmark.Job.Listed;
    private bool _isSeeking = options.Resume is not null;
    private long _sourcesBefore = -1;
    private long _membersBefore;
    private ListHash _earlierDocuments;

    /// <summary>The sources from the checkpoint's on. Those before it are not opened.</summary>
    /// <exception cref="XmlScanException">The checkpoint lies in none of them.</exception>
    public IEnumerable<ListedSource> Sources()
    {
        ListHash earlierSources = ListHash.Empty;
        foreach (XmlSource? each in sources.All)
        {
            XmlSource source = each ?? throw new InvalidOperationException("One of the sources is null.");
            _sourcesBefore++;
            _membersBefore = 0;
            _earlierDocuments = earlierSources;
            earlierSources = earlierSources.Add(source.Name, LengthOf(source));
            if (_sourcesBefore >= (_sought?.Source ?? 0))
            {
                yield return new(source);
            }
        }

        if (_isSeeking)
        {
            throw Changed("it is not among them");
        }
    }

    /// <summary>The next document of the latest source, with its place; null if an earlier run has read it.</summary>
    /// <exception cref="XmlScanException">The documents before the checkpoint are not what they were.</exception>
    public Document? Place(Document document)
    {
        bool isFirstOfLone = sources.Lone is not null && _membersBefore == 0;
        if (document.Failure is { } failure && (isFirstOfLone || _isSeeking))
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        bool isLone = isFirstOfLone && document.Name == sources.Name;
        if (options.Part is not null && !isLone)
        {
            const string Message =
                "A plan divides one document. Take the archive's member from Entries, and give that.";
            throw new XmlScanException(XmlErrorCode.BadCheckpoint, Message, sources.Name);
        }

        ListPlace? place = isLone ? null : new(_sourcesBefore, _membersBefore, document.Name, _earlierDocuments);
        _membersBefore++;
        _earlierDocuments = _earlierDocuments.Add(document.Name, document.Source.KnownLength);
        if (!_isSeeking || place == _sought)
        {
            _isSeeking = false;
            return document with { Place = place };
        }

        return place is not null && place.Source == _sought?.Source && place.Member < _sought.Member
            ? null
            : throw Changed(
                _sought is null ? "these are several documents"
                : place?.Name == _sought.Name ? "one that came before it was added, removed, renamed or changed"
                : $"{SafeText.Quote(document.Name, 200)} stands in its place"
            );
    }

    private static long? LengthOf(XmlSource source) =>
        source.Location is { IsFile: true } address && new FileInfo(address.LocalPath) is { Exists: true } file
            ? file.Length
            : null;

    private XmlScanException Changed(string how)
    {
        string madeIn = _sought is null ? "a single document" : SafeText.Quote(_sought.Name, 200);
        return new(
            XmlErrorCode.SourceChanged,
            $"These are not the sources that the checkpoint was made for: it lies in {madeIn}, and {how}. "
                + "Start again without it.",
            sources.Name
        );
    }
}
