using XmlEvents.Pipeline;
using XmlEvents.Pipeline.Trees;
using XmlEvents.Scanning;

namespace XmlEvents;

public static partial class XmlScanner
{
    /// <summary>Runs a handler over a file.</summary>
    public static SaxResult<TState> FileSax<TState>(
        string path,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromFile(path), handler, state, options);

    /// <summary>Runs a handler over a file and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<SaxResult<TState>> FileSaxAsync<TState>(
        string path,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceSaxAsync(XmlSource.FromFile(path), handler, state, options, cancellationToken);

    /// <summary>Runs a handler over a stream, which stays open.</summary>
    public static SaxResult<TState> StreamSax<TState>(
        Stream stream,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromStream(stream), handler, state, options);

    /// <summary>
    /// Runs a handler over a stream, which stays open, and never blocks. Cancelling interrupts a stalled read.
    /// </summary>
    public static Task<SaxResult<TState>> StreamSaxAsync<TState>(
        Stream stream,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceSaxAsync(XmlSource.FromStream(stream), handler, state, options, cancellationToken);

    /// <summary>Runs a handler over the XML in a string.</summary>
    public static SaxResult<TState> StringSax<TState>(
        string xml,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromString(xml), handler, state, options);

    /// <summary>Runs a handler over any source, such as an address.</summary>
    /// <param name="source">The document.</param>
    /// <typeparam name="TState">The handler's state.</typeparam>
    /// <param name="handler">What receives the nodes.</param>
    /// <param name="state">The state that the handler starts with.</param>
    /// <param name="options">
    /// How to read it. Hook and Accumulate are refused, since there are no nodes; with Event, text comes whole.
    /// </param>
    /// <exception cref="XmlScanException">The document cannot be read, or is not what the options demand.</exception>
    public static SaxResult<TState> SourceSax<TState>(
        XmlSource source,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null
    ) => ReadMode.Result(RunSaxAsync(source, handler, state, options ?? ScannerOptions.Default, ReadMode.Blocking));

    /// <summary>Runs a handler over any source and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<SaxResult<TState>> SourceSaxAsync<TState>(
        XmlSource source,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        RunSaxAsync(source, handler, state, options ?? ScannerOptions.Default, ReadMode.Async(cancellationToken))
            .AsTask();

    /// <summary>
    /// Runs a handler over any number of roots, on one thread. Only a records job can tell joined documents apart, so
    /// each root is a record of one.
    /// </summary>
    internal static TState ManyRootsSax<TState>(
        XmlSource source,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions options
    )
    {
        var sink = new HandlerSink<TState>(handler, state);
        XmlRecords.Count(
            source,
            "/*",
            new()
            {
                Scanner = options,
                Many = true,
                Threads = 1,
                UnbuiltRecords = sink,
            }
        );
        return sink.State;
    }

    private static async ValueTask<SaxResult<TState>> RunSaxAsync<TState>(
        XmlSource source,
        SaxHandler<TState> handler,
        TState state,
        ScannerOptions options,
        ReadMode mode
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(handler);
        const string NoNodes = "a handler builds no nodes. Use a fold, or a DOM entry point.";
        ScannerOptions.Refuse(options.Hook is not null, nameof(options.Hook), NoNodes);
        ScannerOptions.Refuse(options.Accumulate is not null, nameof(options.Accumulate), NoNodes);
        var sink = new HandlerSink<TState>(handler, state);
        CallbackTreeBuilder? events = options.Event is null ? null : new() { KeepsNothing = true };
        ScanOutcome outcome = await DocumentScan
            .RunAsync(source, new(options, source.Name, mode.Cancellation), mode, sink, events)
            .ConfigureAwait(false);
        return new(outcome, sink.State);
    }
}
