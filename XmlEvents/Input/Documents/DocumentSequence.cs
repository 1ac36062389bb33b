using System.Runtime.ExceptionServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Documents;

/// <summary>When a source is opened to see whether it is an archive.</summary>
internal enum Unpacking
{
    /// <summary>When the sequence comes to it. Its members then take its place.</summary>
    WhenListed,

    /// <summary>
    /// When it is read, in blocking mode, so that a slow source holds up only its reader. An archive then fails as
    /// <see cref="XmlErrorCode.NotXml"/>, and leaves its <see cref="Document.Members"/> to be read.
    /// </summary>
    WhenRead,

    Never,
}

/// <summary>A source that the caller names, with the schema that it names for that source alone.</summary>
internal sealed record ListedSource(
    XmlSource Source,
    Unpacking Unpacking = Unpacking.WhenListed,
    string? Schema = null
);

/// <summary>
/// The documents of one source after another. If an archive fails, its last document is one that fails the same way.
/// One thread at a time may use it.
/// </summary>
/// <param name="sources">The sources, which are taken as they are needed.</param>
/// <param name="pattern">The members that are wanted from archives; null for the XML files.</param>
/// <param name="options">How archives are read.</param>
internal sealed class DocumentSequence(IEnumerable<ListedSource> sources, string? pattern, ScannerOptions options)
    : IDisposable
{
    private readonly IEnumerator<ListedSource> _sources = sources.GetEnumerator();
    private DocumentWalk? _walk;
    private string? _schema;
    private Document? _peeked;

    /// <summary>Gives each document as the job wants it, or null to pass it over.</summary>
    public Func<Document, Document?> Choose { get; init; } = document => document;

    /// <summary>Whether these are the <see cref="Document.Members"/> of a source that has proved to be an archive.</summary>
    public bool IsArchive => _peeked is { Source.IsMember: true };

    /// <summary>The next document, or null after the last. One that has a loan must have been read.</summary>
    public async ValueTask<Document?> NextAsync(ReadMode mode)
    {
        Document? next = _peeked;
        _peeked = null;
        while (next is null && (_walk is not null || _sources.MoveNext()))
        {
            Document? found = _walk is null ? Start(_sources.Current, mode) : await StepAsync().ConfigureAwait(false);
            next = found is null ? null : Choose(found);
        }

        return next;
    }

    public void Dispose()
    {
        _walk?.Dispose();
        _sources.Dispose();
    }

    /// <summary>The source as one document, or null if it starts a walk.</summary>
    private Document? Start(ListedSource listed, ReadMode mode)
    {
        switch (listed.Unpacking)
        {
            case Unpacking.WhenListed:
                _walk = new(listed.Source, pattern, options, mode);
                _schema = listed.Schema;
                return null;
            case Unpacking.WhenRead:
                var members = new DocumentSequence(
                    [listed with { Unpacking = Unpacking.WhenListed }],
                    pattern,
                    options
                );
                return new(listed.Source.OpenedBy(members.OpenUnlessArchiveAsync), listed.Schema) { Members = members };
            default:
                return new(listed.Source, listed.Schema);
        }
    }

    /// <summary>The walk's next document, or null at its end.</summary>
    private async ValueTask<Document?> StepAsync()
    {
        Document? last = null;
        try
        {
            if (await _walk!.NextAsync().ConfigureAwait(false) is { } source)
            {
                return new(source, _schema);
            }
        }
        catch (XmlScanException e)
        {
            last = new(XmlSource.Failed(e.Problem, e.InnerException), _schema) { Failure = e };
        }

        _walk!.Dispose();
        _walk = null;
        return last;
    }

    private ValueTask<ByteSource> OpenUnlessArchiveAsync(ReadMode mode)
    {
        _peeked ??= ReadMode.Result(NextAsync(mode))!;
        if (_peeked.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return IsArchive
            ? throw new Fault(XmlErrorCode.NotXml, "The input is an archive.")
            : _peeked.Source.OpenAsync(mode);
    }
}
