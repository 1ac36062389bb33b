using System.Runtime.CompilerServices;
using XmlEvents.Common.Pool;
using XmlEvents.Input.Documents;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader;
using XmlEvents.Pipeline;
using XmlEvents.Validation;
using XmlEvents.Validation.Xsd;
using XmlEvents.Validation.Xsd.Loading;
using XmlEvents.Verdicts;

namespace XmlEvents;

/// <summary>
/// Validates files against XSD schemas or DTDs, one or a batch on all cores. A bad file is a report and never an
/// exception. Schemas are compiled once, and any number of threads may share a validator.
/// </summary>
public sealed class XmlValidator
{
    private readonly ValidationOptions _options;
    private readonly ScannerOptions _reading;
    private readonly ValidationPlan _plan;
    private readonly ValidationMode? _mode;
    private readonly SchemaCache _cache = new();
    private readonly DtdCache _dtds = new();
    private readonly CoreShare _share;

    /// <summary>Makes a validator, and loads the schemas or the DTD that the options name.</summary>
    /// <param name="options">What to check; by default, what each file declares.</param>
    /// <exception cref="XmlScanException">A schema or the DTD cannot be loaded.</exception>
    public XmlValidator(ValidationOptions? options = null)
    {
        _options = options ??= new();
        RefuseConflicts(options);
        _share = new(options.Threads);
        _mode = options.Validation
            ?? (
                options.SchemaLocations.Count > 0 ? ValidationMode.Schema
                : options.DoctypeDtd is not null ? ValidationMode.Dtd
                : null
            );
        _reading = options.Scanner with
        {
            Strict = true,
            CannotRepair = true,
            NamespaceConformant = true,

            // A scan warns of schemas that it is given and does not check against.
            SchemaLocations = _mode == ValidationMode.Schema ? [] : options.SchemaLocations,
            DoctypeDtd = File.Exists(options.DoctypeDtd) ? Path.GetFullPath(options.DoctypeDtd) : options.DoctypeDtd,
        };
        CompiledSchema? named =
            _mode == ValidationMode.Schema && options.SchemaLocations.Count > 0 ? LoadSchemas() : null;
        _plan = new()
        {
            ChecksDtd = _mode is null or ValidationMode.Dtd,
            Schemas =
                named is not null ? (_, _) => named
                : _mode is null or ValidationMode.Schema ? _cache.Get
                : null,
            FollowsDocument = _mode is null,
            OverridesDtd = options.DoctypeDtd is not null,
        };
        if (_mode == ValidationMode.Dtd && options.DoctypeDtd is not null)
        {
            TryDtd(options.DoctypeDtd);
        }
    }

    /// <summary>A validator that checks every file against these schemas.</summary>
    /// <param name="schemas">Paths or addresses.</param>
    /// <exception cref="XmlScanException">A schema cannot be loaded.</exception>
    public static XmlValidator ForSchemas(params IEnumerable<string> schemas) =>
        schemas.ToList() is [_, ..] named
            ? new(new() { SchemaLocations = named })
            : throw new ArgumentException("Name at least one schema.", nameof(schemas));

    /// <summary>A validator that checks every file against this DTD.</summary>
    /// <param name="dtd">A path or an address.</param>
    /// <exception cref="XmlScanException">The DTD cannot be loaded.</exception>
    public static XmlValidator ForDtd(string dtd) =>
        new(new() { DoctypeDtd = dtd ?? throw new ArgumentNullException(nameof(dtd)) });

    /// <summary>Validates one document.</summary>
    /// <param name="source">The document, or its path.</param>
    public ValidationReport Validate(XmlSource source) => ReadMode.Result(ValidateOneAsync(source, ReadMode.Blocking));

    /// <summary>Validates one document, and never blocks.</summary>
    /// <param name="source">The document, or its path.</param>
    /// <param name="cancellationToken">Ends the work.</param>
    public Task<ValidationReport> ValidateAsync(XmlSource source, CancellationToken cancellationToken = default) =>
        ValidateOneAsync(source, ReadMode.Async(cancellationToken)).AsTask();

    /// <inheritdoc cref="Validate(IEnumerable{ValidationInput})"/>
    public IEnumerable<ValidationReport> Validate(IEnumerable<string> files) =>
        Validate(files.Select(XmlSource.FromFile));

    /// <inheritdoc cref="Validate(IEnumerable{ValidationInput})"/>
    public IEnumerable<ValidationReport> Validate(IEnumerable<XmlSource> files) =>
        Validate(files.Select(source => new ValidationInput(source)));

    /// <summary>
    /// Validates a batch, and gives a report for each file, in input order. Leaving the loop ends the work.
    /// </summary>
    /// <param name="files">
    /// The batch. It is enumerated on the workers' threads, one at a time, a little ahead of the reports. A stream that
    /// may share its bytes with others, as an archive's entry does, is read before the next file is asked for. </param>
    public IEnumerable<ValidationReport> Validate(IEnumerable<ValidationInput> files)
    {
        foreach (ValidationReport report in Validate(DocumentsOf(files)))
        {
            yield return report;
        }
    }

    /// <inheritdoc cref="ValidateAsync(IEnumerable{ValidationInput}, CancellationToken)"/>
    public IAsyncEnumerable<ValidationReport> ValidateAsync(
        IEnumerable<string> files,
        CancellationToken cancellationToken = default
    ) => ValidateAsync(files.Select(XmlSource.FromFile), cancellationToken);

    /// <inheritdoc cref="ValidateAsync(IEnumerable{ValidationInput}, CancellationToken)"/>
    public IAsyncEnumerable<ValidationReport> ValidateAsync(
        IEnumerable<XmlSource> files,
        CancellationToken cancellationToken = default
    ) => ValidateAsync(files.Select(source => new ValidationInput(source)), cancellationToken);

    /// <summary>
    /// Validates a batch, gives a report for each file, in input order, and never blocks. Leaving the loop ends the
    /// work.
    /// </summary>
    /// <param name="files">
    /// The batch. It is enumerated on the workers' threads, one at a time, a little ahead of the reports. A stream that
    /// may share its bytes with others, as an archive's entry does, is read before the next file is asked for. </param>
    /// <param name="cancellationToken">Ends the work.</param>
    public async IAsyncEnumerable<ValidationReport> ValidateAsync(
        IEnumerable<ValidationInput> files,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        using ValidationRun run = Start(DocumentsOf(files), _options);
        while (await run.NextAsync(ReadMode.Async(cancellationToken)).ConfigureAwait(false) is { } report)
        {
            yield return report;
        }
    }

    /// <summary>A source that proves to be an archive only when it is read gets a report for each member too.</summary>
    internal IEnumerable<ValidationReport> Validate(DocumentSequence documents)
    {
        using ValidationRun run = Start(documents, _options);
        while (ReadMode.Result(run.NextAsync(ReadMode.Blocking)) is { } report)
        {
            foreach (ValidationReport each in report.Members is { } members ? Validate(members) : [report])
            {
                yield return each;
            }
        }
    }

    private static DocumentSequence DocumentsOf(IEnumerable<ValidationInput> files) =>
        new(
            files.Select(file => new ListedSource(file.Source, Unpacking.Never, file.Schema)),
            null,
            ScannerOptions.Default
        )
        {
            Choose = LentStream.LendIfShared,
        };

    private static void RefuseConflicts(ValidationOptions options)
    {
        ScannerOptions scanner = options.Scanner;
        ScannerOptions.Refuse(
            options is { Validation: null, SchemaLocations.Count: > 0, DoctypeDtd: not null },
            nameof(options.DoctypeDtd),
            "with SchemaLocations too, Validation must say which to validate against."
        );
        ScannerOptions.Refuse(
            scanner is not { Validation: ValidationMode.Off, SchemaLocations: [], DoctypeDtd: null },
            "Validation, SchemaLocations or DoctypeDtd",
            "set it in ValidationOptions itself."
        );
        ScannerOptions.RefuseIgnoredDtd(scanner.IgnoreDtd, options.Validation, options.DoctypeDtd);
        ScannerOptions.Refuse(scanner.Repair, nameof(scanner.Repair), "a verdict is about the file as it is.");
        ScannerOptions.Refuse(
            scanner.StopAfterRoot,
            nameof(scanner.StopAfterRoot),
            "a verdict is about the whole file."
        );
        ScannerOptions.Refuse(
            scanner.Rules is not null,
            nameof(scanner.Rules),
            "one file's entities would change the verdict on another."
        );
        ScannerOptions.Refuse(scanner.HasNodeCallbacks, "Event, Hook or Accumulate", "validation builds no nodes.");
        ScannerOptions.Refuse(
            scanner.Continuation is not null || scanner.ContinuationAsync is not null,
            nameof(scanner.Continuation),
            "give the whole document as a stream."
        );
    }

    private static string NameOf(string location) =>
        FileUri.AsAddress(location) is { } address ? SafeText.Address(address) : location;

    private async ValueTask<ValidationReport> ValidateOneAsync(XmlSource source, ReadMode mode)
    {
        ArgumentNullException.ThrowIfNull(source);
        ValidationOptions alone = _options with { Threads = 1, Progress = null };
        CallerWorks caller = mode.IsAsync || alone.TimeLimit is not null ? CallerWorks.Never : CallerWorks.WhenIdle;
        using ValidationRun run = Start(DocumentsOf([new(source)]), alone, caller);
        return (await run.NextAsync(mode).ConfigureAwait(false))!;
    }

    private ValidationRun Start(
        DocumentSequence documents,
        ValidationOptions options,
        CallerWorks caller = CallerWorks.Never
    )
    {
        var dtds = new DtdBatch(_dtds);
        return new(documents, options, (document, cancellation) => Prepare(document, dtds, cancellation), caller);
    }

    private DocumentCheck Prepare(Document document, DtdBatch dtds, CancellationToken cancellation)
    {
        ValidationPlan plan =
            document.Schema is { } schema && _mode != ValidationMode.Off
                ? new() { Schemas = (_, _) => _cache.Get(schema, CallersFetcher(schema, cancellation)) }
                : _plan;
        return new(document.Source, _reading, plan with { Dtds = dtds }, _options.MaxErrors, _share, cancellation);
    }

    /// <summary>
    /// Loads what the caller names, which must not depend on the document that happens to need it first.
    /// </summary>
    private Fetcher CallersFetcher(string name, CancellationToken cancellation) =>
        new(new(_reading with { Strict = false }, name, cancellation), null);

    private CompiledSchema LoadSchemas()
    {
        string name = NameOf(_options.SchemaLocations[0]);
        try
        {
            return SchemaLoader.Load(_options.SchemaLocations, CallersFetcher(name, default));
        }
        catch (Fault fault)
        {
            throw fault.As(XmlErrorCode.BadSchema).At(name);
        }
    }

    /// <summary>Reads the DTD by itself, so that its own faults are not blamed on every file.</summary>
    private void TryDtd(string location)
    {
        var context = new ScanContext(_reading with { Logger = null }, NameOf(location));
        var start = new Place(_reading.Line, 1);
        try
        {
            Dtd dtd = new ScanJob(context, null, null, _plan).GetDtd(null, start);
            if ((dtd.NamespaceFault ?? dtd.FindFaults().FirstOrDefault()) is { } flaw)
            {
                throw flaw.Origin.Fault(XmlErrorCode.InvalidDtd, flaw.Message);
            }
        }
        catch (Fault fault)
        {
            XmlErrorCode code = fault.Code == XmlErrorCode.NotFound ? fault.Code : XmlErrorCode.BadSchema;
            throw fault.As(code).At(context.SourceName, start);
        }
    }
}
