using XmlEvents.Input;
using XmlEvents.Input.Documents;
using XmlEvents.Input.Encodings;
using XmlEvents.Parsing.Reader;
using XmlEvents.Pipeline;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;
using XmlEvents.Validation;

namespace XmlEvents.Records;

/// <summary>A document, and how its records are read.</summary>
/// <param name="Document">The document.</param>
/// <param name="Query">Its records, and what their ancestors keep.</param>
/// <param name="Options">The call's options, as they apply to it.</param>
/// <param name="Validation">What it is validated against.</param>
internal sealed record RecordSetup(
    Document Document,
    RecordQuery Query,
    RecordOptions Options,
    ValidationPlan Validation
);

/// <summary>One reading of a document's records: what its cutter and its workers share.</summary>
internal sealed class RecordJob : IDisposable
{
    private RecordJob(RecordSetup setup, CleanInput input, ScanContext context, ReadMode mode)
    {
        XmlSource source = setup.Document.Source;
        RecordOptions options = setup.Options;
        Listed = setup.Document.Place;
        Selector = setup.Query.Selector;
        Keep = setup.Query.Keep;
        Input = input;
        Options = options;
        Mode = mode;
        Validation = setup.Validation;
        Scan = new(context, source, input, Validation);
        IsStored = ThreadChoice.IsStoredInput(source, input, options.Scanner);
        Stored = options.Resume?.Bookmark ?? options.Part?.Bookmark;
        bool keeps = Keep is { Selector.Branches.Count: > 0 };
        From = keeps && Stored?.Holds(Keep!, options.MaxKeptSize) == false ? null : Stored;
        Start = From?.Point ?? new(0, input.Start, Prolog.None, IsInProlog: true, null, 0);

        // Nothing would ever end what an earlier run kept.
        Start = keeps ? Start : Start with { Kept = null };
    }

    public ScanJob Scan { get; }

    public ValidationPlan Validation { get; }

    public CleanInput Input { get; }

    /// <inheritdoc cref="Document.Place"/>
    public ListPlace? Listed { get; }

    public Selector Selector { get; }

    /// <inheritdoc cref="RecordQuery.Keep"/>
    public KeepRule? Keep { get; }

    public RecordOptions Options { get; }

    public ReadMode Mode { get; }

    /// <summary>Whether no read ever waits for a peer: the source is a file, or a stream that can seek.</summary>
    public bool IsStored { get; }

    /// <summary>The checkpoint or the part that the caller gave, if any.</summary>
    public Bookmark? Stored { get; }

    /// <summary>
    /// Where reading starts, unless at the start. What a stored point lacks of the kept elements must be read again.
    /// </summary>
    public Bookmark? From { get; }

    public DocumentPoint Start { get; }

    /// <summary>The offset where the part that is read ends, or null for the end of the document.</summary>
    public long? End => Stored?.End;

    /// <summary>The records up to this number were delivered by an earlier run, or belong to an earlier part.</summary>
    public long RecordsDone => Options.Resume?.RecordNumber ?? Stored?.RecordsBefore ?? 0;

    public bool SkipsBad => Options.OnBadRecord is not null;

    /// <summary>
    /// Whether one reader must see all of the document, because validity depends on all that came before.
    /// </summary>
    public bool NeedsOneReader => Validation.ChecksDtd;

    public bool IsSequential => Options.Threads == 1 || NeedsOneReader || Options.Scanner.HasNodeCallbacks;

    public ThreadChoice Threads => new(IsSequential ? 1 : Options.Threads, IsStored);

    public RecordDeclarations Declarations => LazyInitializer.EnsureInitialized(ref field, () => new())!;

    /// <summary>What a copy of the document is written in.</summary>
    public OutputEncoding OutputEncoding => field ??= OutputEncoding.For(Input, Options.Scanner.Repair);

    public RootRule Roots => Options.Many ? RootRule.Many : RootRule.One;

    public static async ValueTask<RecordJob> OpenAsync(RecordSetup setup, ScanContext context, ReadMode mode) =>
        new(
            setup,
            await CleanInput.OpenAsync(setup.Document.Source, context, mode, setup.Options.Many).ConfigureAwait(false),
            context,
            mode
        );

    public Fault RecordTooLarge() =>
        ScanLimits.Exceeded(
            $"A record is longer than {SafeText.Number(Options.MaxRecordSize)} bytes, or lacks its end tag.",
            nameof(Options.MaxRecordSize),
            "--max-record-size"
        );

    public void Dispose() => Input.Dispose();
}
