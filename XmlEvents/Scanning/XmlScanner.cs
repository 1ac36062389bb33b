using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;

namespace XmlEvents;

/// <summary>
/// Reads one document from a file, a stream, a string or any <see cref="XmlSource"/>: as a tree (DOM), or node by node
/// through a handler or a fold (SAX). Input that cannot be read gives an <see cref="XmlScanException"/>.
/// </summary>
public static partial class XmlScanner
{
    /// <summary>Builds the tree of a file.</summary>
    public static DomResult FileDom(string path, ScannerOptions? options = null) =>
        SourceDom(XmlSource.FromFile(path), options);

    /// <summary>Builds the tree of a file and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<DomResult> FileDomAsync(
        string path,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceDomAsync(XmlSource.FromFile(path), options, cancellationToken);

    /// <summary>Builds the tree of a stream, which stays open.</summary>
    public static DomResult StreamDom(Stream stream, ScannerOptions? options = null) =>
        SourceDom(XmlSource.FromStream(stream), options);

    /// <summary>
    /// Builds the tree of a stream, which stays open, and never blocks. Cancelling interrupts a stalled read.
    /// </summary>
    public static Task<DomResult> StreamDomAsync(
        Stream stream,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceDomAsync(XmlSource.FromStream(stream), options, cancellationToken);

    /// <summary>Builds the tree of the XML in a string.</summary>
    public static DomResult StringDom(string xml, ScannerOptions? options = null) =>
        SourceDom(XmlSource.FromString(xml), options);

    /// <summary>Builds the tree of any source, such as an address.</summary>
    /// <param name="source">The document.</param>
    /// <param name="options">How to read it.</param>
    /// <exception cref="XmlScanException">The document cannot be read, or is not what the options demand.</exception>
    public static DomResult SourceDom(XmlSource source, ScannerOptions? options = null) =>
        ReadMode.Result(RunDomAsync(source, options ?? ScannerOptions.Default, ReadMode.Blocking));

    /// <summary>Builds the tree of any source and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<DomResult> SourceDomAsync(
        XmlSource source,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => RunDomAsync(source, options ?? ScannerOptions.Default, ReadMode.Async(cancellationToken)).AsTask();

    private static async ValueTask<DomResult> RunDomAsync(XmlSource source, ScannerOptions options, ReadMode mode)
    {
        ArgumentNullException.ThrowIfNull(source);
        TreeSink tree = TreeSink.For(options);
        ScanOutcome outcome = await DocumentScan
            .RunAsync(source, new(options, source.Name, mode.Cancellation), mode, tree)
            .ConfigureAwait(false);
        DocumentNode? document = options.Document ? new(tree.TopNodes(), new(new(options.Line, 1))) : null;
        return new(outcome, tree.TakeElement(), document);
    }
}
