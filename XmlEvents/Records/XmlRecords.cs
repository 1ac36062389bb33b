using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using XmlEvents.Records;
using XmlEvents.Records.Rewriting;
using XmlEvents.Records.Running;
using XmlEvents.Records.Tables;
using XmlEvents.Tree.Bridges;

namespace XmlEvents;

/// <summary>
/// Reads the selected elements of an input of any size, in document order, in flat memory and on every core. A selector
/// is a name at any depth (the outermost match), a path such as <c>/feed/item</c>, <c>*</c>, <c>{uri}name</c>,
/// <c>name[@type='x']</c>, or several of these joined by <c>|</c>. Nothing is opened until the result is enumerated,
/// and leaving the loop ends the work. A source may be an archive, whose members are read in turn.
/// </summary>
public static class XmlRecords
{
    /// <summary>Yields each record as a tree.</summary>
    /// <param name="source">The source.</param>
    /// <param name="selector">Which elements are records.</param>
    /// <param name="options">How they are read.</param>
    /// <exception cref="XmlScanException">
    /// The selector cannot be understood; or, in the loop and after the records before it, the input is at fault.
    /// </exception>
    public static IEnumerable<RecordNode> Read(XmlSource source, string selector, RecordOptions? options = null) =>
        Read(source, selector, record => record, options);

    /// <summary>Yields what a function makes of each record.</summary>
    /// <typeparam name="T">What the function returns.</typeparam>
    /// <param name="source">The source.</param>
    /// <param name="selector">Which elements are records.</param>
    /// <param name="project">Runs on the workers: on several records at once, and a little ahead of the loop.</param>
    /// <param name="options">How they are read.</param>
    public static IEnumerable<T> Read<T>(
        XmlSource source,
        string selector,
        Func<RecordNode, T> project,
        RecordOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(project);
        return Enumerate(RecordSources.One(source, options), new(selector, options), project);
    }

    /// <summary>Yields each record as a tree, and never blocks. Cancelling interrupts a stalled read.</summary>
    public static IAsyncEnumerable<RecordNode> ReadAsync(
        XmlSource source,
        string selector,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadAsync(source, selector, record => record, options, cancellationToken);

    /// <summary>Yields what a function, run on the workers, makes of each record, and never blocks.</summary>
    public static IAsyncEnumerable<T> ReadAsync<T>(
        XmlSource source,
        string selector,
        Func<RecordNode, T> project,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(project);
        return EnumerateAsync(RecordSources.One(source, options), new(selector, options), project, cancellationToken);
    }

    /// <summary>
    /// Yields the records of one source after another. Small sources are read side by side, a little ahead of the loop.
    /// </summary>
    /// <param name="sources">The sources. The sequence is advanced as it is needed, and by any thread.</param>
    /// <param name="selector">Which elements are records.</param>
    /// <param name="options">How they are read.</param>
    public static IEnumerable<RecordNode> Read(
        IEnumerable<XmlSource> sources,
        string selector,
        RecordOptions? options = null
    ) => Read(sources, selector, record => record, options);

    /// <summary>Yields what a function, run on the workers, makes of each record of one source after another.</summary>
    public static IEnumerable<T> Read<T>(
        IEnumerable<XmlSource> sources,
        string selector,
        Func<RecordNode, T> project,
        RecordOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(project);
        return Enumerate(RecordSources.Many(sources, options), new(selector, options), project);
    }

    /// <summary>Yields the records of one source after another, and never blocks unless the sequence does.</summary>
    public static IAsyncEnumerable<RecordNode> ReadAsync(
        IEnumerable<XmlSource> sources,
        string selector,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadAsync(sources, selector, record => record, options, cancellationToken);

    /// <summary>
    /// Yields what a function, run on the workers, makes of each record of one source after another, and never blocks
    /// unless the sequence does.
    /// </summary>
    public static IAsyncEnumerable<T> ReadAsync<T>(
        IEnumerable<XmlSource> sources,
        string selector,
        Func<RecordNode, T> project,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(project);
        return EnumerateAsync(RecordSources.Many(sources, options), new(selector, options), project, cancellationToken);
    }

    /// <summary>Yields each record as <see cref="RecordNode.Deserialize{T}"/> reads it, on the workers.</summary>
    [RequiresUnreferencedCode(SerializerBridge.NeedsReflection)]
    [RequiresDynamicCode(SerializerBridge.NeedsReflection)]
    public static IEnumerable<T> Deserialize<T>(XmlSource source, string selector, RecordOptions? options = null) =>
        Read(source, selector, record => record.Deserialize<T>()!, options);

    /// <summary>
    /// Yields each record as <see cref="RecordNode.Deserialize{T}"/> reads it, on the workers, and never blocks.
    /// </summary>
    [RequiresUnreferencedCode(SerializerBridge.NeedsReflection)]
    [RequiresDynamicCode(SerializerBridge.NeedsReflection)]
    public static IAsyncEnumerable<T> DeserializeAsync<T>(
        XmlSource source,
        string selector,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadAsync(source, selector, record => record.Deserialize<T>()!, options, cancellationToken);

    /// <summary>
    /// Opens the records as the rows of a table, for DataTable.Load, a bulk copy or Dapper. The values are read on the
    /// workers. It returns once the first row is known, and disposing the reader ends the work.
    /// </summary>
    /// <param name="source">The source.</param>
    /// <param name="selector">Which elements are rows.</param>
    /// <param name="columns">The columns, in order.</param>
    /// <param name="options">How the records are read.</param>
    /// <exception cref="XmlScanException">
    /// The selector cannot be understood, or the input is at fault before its first row. Later faults come from Read.
    /// </exception>
    public static DbDataReader OpenTable(
        XmlSource source,
        string selector,
        IEnumerable<RecordColumn> columns,
        RecordOptions? options = null
    ) =>
        ReadMode.Result(
            RecordTable.OpenAsync(RecordSources.One(source, options), selector, columns, options, ReadMode.Blocking)
        );

    /// <summary>Opens the records of one source after another as one table.</summary>
    public static DbDataReader OpenTable(
        IEnumerable<XmlSource> sources,
        string selector,
        IEnumerable<RecordColumn> columns,
        RecordOptions? options = null
    ) =>
        ReadMode.Result(
            RecordTable.OpenAsync(RecordSources.Many(sources, options), selector, columns, options, ReadMode.Blocking)
        );

    /// <summary>
    /// Opens the records as a table whose ReadAsync never blocks. The token is for the opening alone.
    /// </summary>
    public static Task<DbDataReader> OpenTableAsync(
        XmlSource source,
        string selector,
        IEnumerable<RecordColumn> columns,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        RecordTable
            .OpenAsync(
                RecordSources.One(source, options),
                selector,
                columns,
                options,
                ReadMode.Async(cancellationToken)
            )
            .AsTask();

    /// <summary>Opens the records of many sources as one table, which never blocks unless the sequence does.</summary>
    public static Task<DbDataReader> OpenTableAsync(
        IEnumerable<XmlSource> sources,
        string selector,
        IEnumerable<RecordColumn> columns,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        RecordTable
            .OpenAsync(
                RecordSources.Many(sources, options),
                selector,
                columns,
                options,
                ReadMode.Async(cancellationToken)
            )
            .AsTask();

    /// <summary>
    /// Counts the records that <see cref="Read(XmlSource, string, RecordOptions)"/> would yield, with the same checks
    /// and without building them.
    /// </summary>
    public static long Count(XmlSource source, string selector, RecordOptions? options = null) =>
        ReadMode.Result(CountAsync(RecordSources.One(source, options), selector, options, ReadMode.Blocking));

    /// <summary>
    /// Counts the records that <see cref="Read(XmlSource, string, RecordOptions)"/> would yield, and never blocks.
    /// </summary>
    public static Task<long> CountAsync(
        XmlSource source,
        string selector,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => CountAsync(RecordSources.One(source, options), selector, options, ReadMode.Async(cancellationToken)).AsTask();

    /// <summary>Counts the records of many sources.</summary>
    public static long Count(IEnumerable<XmlSource> sources, string selector, RecordOptions? options = null) =>
        ReadMode.Result(CountAsync(RecordSources.Many(sources, options), selector, options, ReadMode.Blocking));

    /// <summary>Counts the records of many sources, and never blocks unless the sequence does.</summary>
    public static Task<long> CountAsync(
        IEnumerable<XmlSource> sources,
        string selector,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        CountAsync(RecordSources.Many(sources, options), selector, options, ReadMode.Async(cancellationToken)).AsTask();

    /// <summary>
    /// Divides the input into parts of about one size, for <see cref="RecordOptions.Part"/>. Read with the same
    /// selector and options, the parts together give what the whole does. It reads all of the input once, at the
    /// framer's speed.
    /// </summary>
    /// <param name="source">The source.</param>
    /// <param name="selector">Which elements are records.</param>
    /// <param name="parts">How many parts to make. Some are empty if there are too few records.</param>
    /// <param name="options">How the parts will be read.</param>
    public static IReadOnlyList<RecordPart> Split(
        XmlSource source,
        string selector,
        int parts,
        RecordOptions? options = null
    ) => ReadMode.Result(SplitAsync(source, selector, parts, options, ReadMode.Blocking));

    /// <summary>Divides the input as <see cref="Split"/> does, and never blocks.</summary>
    public static Task<IReadOnlyList<RecordPart>> SplitAsync(
        XmlSource source,
        string selector,
        int parts,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SplitAsync(source, selector, parts, options, ReadMode.Async(cancellationToken)).AsTask();

    /// <summary>
    /// Copies a document, and lets a function keep, replace or drop each record. All else keeps its bytes, and the copy
    /// has the document's own encoding where the document names that.
    /// </summary>
    /// <param name="source">The source.</param>
    /// <param name="output">Where the copy goes. It stays open.</param>
    /// <param name="selector">Which elements are records.</param>
    /// <param name="rewrite">
    /// Returns the same record to keep its bytes, another element to replace it, or null to drop it, with its line if
    /// it stood alone there. It runs on the workers: on several records at once.
    /// </param>
    /// <param name="options">How the records are read. A bad record that is skipped is left out.</param>
    /// <exception cref="XmlScanException">
    /// The input is at fault, or a change cannot be written. The output then has only a start of the copy.
    /// </exception>
    public static RewriteResult Rewrite(
        XmlSource source,
        Stream output,
        string selector,
        Func<RecordNode, ElementNode?> rewrite,
        RecordOptions? options = null
    )
    {
        RewriteResult result = CopyFor(source, output, selector, rewrite, options).Run();
        output.Flush();
        return result;
    }

    /// <summary>Copies a document as <see cref="Rewrite"/> does, and never blocks.</summary>
    public static Task<RewriteResult> RewriteAsync(
        XmlSource source,
        Stream output,
        string selector,
        Func<RecordNode, ElementNode?> rewrite,
        RecordOptions? options = null,
        CancellationToken cancellationToken = default
    ) => RunAndFlushAsync(CopyFor(source, output, selector, rewrite, options), output, cancellationToken);

    private static DocumentCopy CopyFor(
        XmlSource source,
        Stream output,
        string selector,
        Func<RecordNode, ElementNode?> rewrite,
        RecordOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(selector);
        ArgumentNullException.ThrowIfNull(rewrite);
        return new(source, selector, new RewriteTarget(output, needsRoot: options?.Many != true), options, rewrite);
    }

    private static async Task<RewriteResult> RunAndFlushAsync(
        DocumentCopy copy,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        RewriteResult result = await copy.RunAsync(ReadMode.Async(cancellationToken)).ConfigureAwait(false);
        await output.FlushAsync(cancellationToken).ConfigureAwait(false);
        return result;
    }

    private static IEnumerable<T> Enumerate<T>(RecordSources sources, RecordQuery query, Func<RecordNode, T> project)
    {
        var run = new RecordRun<T>(sources, query, project, ReadMode.Blocking);
        try
        {
            while (ReadMode.Result(run.NextBatchAsync()))
            {
                while (run.TryTake(out T value))
                {
                    yield return value;
                }
            }
        }
        finally
        {
            run.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private static async IAsyncEnumerable<T> EnumerateAsync<T>(
        RecordSources sources,
        RecordQuery query,
        Func<RecordNode, T> project,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var run = new RecordRun<T>(sources, query, project, ReadMode.Async(cancellationToken));
        await using (run.ConfigureAwait(false))
        {
            while (await run.NextBatchAsync().ConfigureAwait(false))
            {
                while (run.TryTake(out T value))
                {
                    yield return value;
                }
            }
        }
    }

    private static ValueTask<long> CountAsync(
        RecordSources sources,
        string selector,
        RecordOptions? options,
        ReadMode mode
    ) => CountAsync(sources, new(selector, (options ?? RecordOptions.Default) with { WarnsOfNested = true }), mode);

    private static async ValueTask<long> CountAsync(RecordSources sources, RecordQuery query, ReadMode mode)
    {
        // Callbacks need the trees, and a hook may drop some.
        var run = new RecordRun<bool>(sources, query, query.Options.Scanner.HasNodeCallbacks ? _ => true : null, mode);
        await using (run.ConfigureAwait(false))
        {
            while (await run.NextBatchAsync().ConfigureAwait(false))
            {
                while (run.TryTake(out _)) { }
            }

            return run.Count;
        }
    }

    private static ValueTask<IReadOnlyList<RecordPart>> SplitAsync(
        XmlSource source,
        string selector,
        int parts,
        RecordOptions? options,
        ReadMode mode
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(parts);
        ArgumentNullException.ThrowIfNull(source);
        var query = new RecordQuery(selector, options);
        options = query.Options;
        ScannerOptions.Refuse(
            options.Resume is not null || options.Part is not null,
            options.Part is null ? nameof(options.Resume) : nameof(options.Part),
            "a plan covers the whole input."
        );
        ScannerOptions.Refuse(
            options.Scanner.Validation == ValidationMode.Dtd,
            "Validation (--validation dtd)",
            RecordQuery.NeedsWholeDocument
        );
        return Splitter.SplitAsync(source, query, parts, mode);
    }
}
