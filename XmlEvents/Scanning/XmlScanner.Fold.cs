using XmlEvents.Pipeline;
using XmlEvents.Scanning;

namespace XmlEvents;

public static partial class XmlScanner
{
    /// <summary>Runs a fold over a file.</summary>
    public static FoldResult<TState, TValue> FileSax<TState, TValue>(
        string path,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromFile(path), fold, state, options);

    /// <summary>Runs a fold over a file and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<FoldResult<TState, TValue>> FileSaxAsync<TState, TValue>(
        string path,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceSaxAsync(XmlSource.FromFile(path), fold, state, options, cancellationToken);

    /// <summary>Runs a fold over a stream, which stays open.</summary>
    public static FoldResult<TState, TValue> StreamSax<TState, TValue>(
        Stream stream,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromStream(stream), fold, state, options);

    /// <summary>
    /// Runs a fold over a stream, which stays open, and never blocks. Cancelling interrupts a stalled read.
    /// </summary>
    public static Task<FoldResult<TState, TValue>> StreamSaxAsync<TState, TValue>(
        Stream stream,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SourceSaxAsync(XmlSource.FromStream(stream), fold, state, options, cancellationToken);

    /// <summary>Runs a fold over the XML in a string.</summary>
    public static FoldResult<TState, TValue> StringSax<TState, TValue>(
        string xml,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null
    ) => SourceSax(XmlSource.FromString(xml), fold, state, options);

    /// <summary>Runs a fold over any source, such as an address.</summary>
    /// <param name="source">The document.</param>
    /// <typeparam name="TState">The fold's state.</typeparam>
    /// <typeparam name="TValue">What the fold's functions return.</typeparam>
    /// <param name="fold">The functions.</param>
    /// <param name="state">The state that they start with.</param>
    /// <param name="options">
    /// How to read it. Hook runs before the fold's function; Accumulate is refused, since the fold takes its place.
    /// </param>
    /// <exception cref="XmlScanException">The document cannot be read, or is not what the options demand.</exception>
    public static FoldResult<TState, TValue> SourceSax<TState, TValue>(
        XmlSource source,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null
    ) => ReadMode.Result(RunFoldAsync(source, fold, state, options ?? ScannerOptions.Default, ReadMode.Blocking));

    /// <summary>Runs a fold over any source and never blocks. Cancelling interrupts a stalled read.</summary>
    public static Task<FoldResult<TState, TValue>> SourceSaxAsync<TState, TValue>(
        XmlSource source,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        RunFoldAsync(source, fold, state, options ?? ScannerOptions.Default, ReadMode.Async(cancellationToken))
            .AsTask();

    private static async ValueTask<FoldResult<TState, TValue>> RunFoldAsync<TState, TValue>(
        XmlSource source,
        XmlFold<TState, TValue> fold,
        TState state,
        ScannerOptions options,
        ReadMode mode
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(fold);
        ScannerOptions.Refuse(
            options.Accumulate is not null,
            nameof(options.Accumulate),
            "a fold decides for itself what each parent gets."
        );
        var context = new ScanContext(options, source.Name, mode.Cancellation);
        var sink = new FoldSink<TState, TValue>(fold, state, context);
        ScanOutcome outcome = await DocumentScan.RunAsync(source, context, mode, sink).ConfigureAwait(false);
        return new(outcome, sink.State, sink.Value);
    }
}
