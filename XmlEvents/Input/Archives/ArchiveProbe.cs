using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives;

/// <summary>
/// What a source proved to be: an archive, which is open, or a document, as a source that lacks no byte.
/// </summary>
/// <param name="Archive">The archive, if it is one.</param>
/// <param name="Document">The document, if it is none.</param>
/// <param name="Held">What stays open for the document's reader, if anything does.</param>
internal readonly record struct Probed(OpenArchive? Archive, XmlSource? Document = null, IDisposable? Held = null);

/// <summary>Opens the sources of one walk to see whether they are archives.</summary>
internal sealed class ArchiveProbe(ScannerOptions options, ExpansionBudget budget, ReadMode mode)
{
    /// <exception cref="Fault">It is a zip, and its directory cannot be had.</exception>
    public async ValueTask<Probed> ProbeAsync(XmlSource source, bool isOutermost)
    {
        if (source.IsText)
        {
            return new(null, source);
        }

        long? streamStart = source.Stream is { CanSeek: true } stream ? stream.Position : null;
        ByteSource? raw = null;
        PeekSource? input = null;
        Fault? failure = null;
        (InputKind Kind, Decompressor[] Layers) found = (InputKind.Document, []);
        try
        {
            try
            {
                raw = await source.OpenAsync(mode).ConfigureAwait(false);
                input = new(raw);
                found = await ArchiveSniffer.SniffAsync(input, options, mode.Cancellation).ConfigureAwait(false);
            }
            catch (Fault fault)
            {
                failure = fault;
            }

            bool canReopen = streamStart is not null || (source.IsStored && (raw is null || raw.Length is not null));
            if (found.Kind != InputKind.Document)
            {
                budget.Earn(isOutermost ? raw!.Length ?? 0 : 0);
                ArchiveBytes? stored =
                    !canReopen ? null
                    : streamStart is { } start ? new SharedStreamBytes(source.Stream!, start, ownsStream: false)
                    : new ReopenedBytes(source, raw!.Length!.Value);
                ByteSource packed =
                    isOutermost && raw!.Length is null ? new CountedSource(input!, budget.Earn) : input!;
                var opener = new ArchiveOpener(source, found.Layers, stored, options, budget);
                if (await opener.OpenAsync(found.Kind, packed, mode).ConfigureAwait(false) is { } archive)
                {
                    return new(archive);
                }
            }

            return canReopen
                ? Reopenable(source, streamStart, raw?.Length, input)
                : Replayed(source, raw, input, failure);
        }
        catch
        {
            raw?.Dispose();
            throw;
        }
    }

    private static Probed Reopenable(XmlSource source, long? streamStart, long? length, PeekSource? input)
    {
        input?.Release();
        input?.Dispose();
        if (streamStart is { } start)
        {
            source.Stream!.Position = start;
        }

        return new(null, source.WithLength(length));
    }

    private static Probed Replayed(XmlSource source, ByteSource? raw, PeekSource? input, Fault? failure)
    {
        var held = new ProbedInput(source, raw, input?.Head.ToArray() ?? [], input?.HasEnded ?? false, failure);
        return new(null, source.LentBy(held.OpenAsync, raw?.Length), held);
    }
}
