using XmlEvents.Query;
using XmlEvents.Records.Running;

namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Gives a document to a <see cref="CopyTarget"/> byte for byte. Rewriting, chunking and formatting are each such a
/// target. It runs a records job whose values are whole batches: the workers check the bytes, call the function and
/// write the replacements, and the caller's thread hands the batches on in order.
/// </summary>
internal sealed class DocumentCopy
{
    private readonly RecordSources _source;
    private readonly RecordQuery _query;
    private readonly CopyTarget _target;
    private readonly CopyProjection _projection;
    private RecordJob? _job;
    private PrologMender? _prologs;
    private long _kept;
    private long _replaced;
    private long _dropped;

    /// <param name="source">The document.</param>
    /// <param name="selector">Which elements are records; null for none.</param>
    /// <param name="target">What takes the copy.</param>
    /// <param name="options">How the document is read.</param>
    /// <param name="rewrite">Decides about each record; null keeps them all, and builds none.</param>
    /// <exception cref="XmlScanException">The selector cannot be understood.</exception>
    /// <exception cref="ArgumentException">An option does not go with copying.</exception>
    public DocumentCopy(
        XmlSource source,
        string? selector,
        CopyTarget target,
        RecordOptions? options,
        Func<RecordNode, ElementNode?>? rewrite = null
    )
    {
        options ??= RecordOptions.Default;
        const string NeedsAll = "a document is copied from its start to its end.";
        ScannerOptions.Refuse(options.Resume is not null, nameof(options.Resume), NeedsAll);
        ScannerOptions.Refuse(options.Part is not null, nameof(options.Part), NeedsAll);
        ScannerOptions.Refuse(options.OnBadSource is not null, nameof(options.OnBadSource), NeedsAll);
        ScannerOptions.Refuse(
            options.Scanner.HasNodeCallbacks,
            "Event, Hook or Accumulate",
            "what it changed would not reach a record that keeps its bytes. Do its work in the function."
        );
        ScannerOptions.Refuse(
            options is { Many: true, Scanner.Repair: true },
            "Many (--many)",
            "a copy is repaired one document at a time."
        );
        options = options with { MarksRecords = true };
        _source = RecordSources.One(source, options);
        _query = new(selector is null ? Selector.Nothing : SelectorParser.Parse(selector), options);
        _target = target;
        _projection = new(rewrite);
    }

    /// <summary>How many records are written at most. All later ones are dropped.</summary>
    public long Limit { get; init; } = long.MaxValue;

    public RewriteResult Run() => ReadMode.Result(RunAsync(ReadMode.Blocking));

    /// <exception cref="XmlScanException">The input is at fault. The target has had what came before.</exception>
    public async ValueTask<RewriteResult> RunAsync(ReadMode mode)
    {
        var run = new RecordRun<CopiedBatch>(_source, _query, _projection, mode);
        try
        {
            await using (run.ConfigureAwait(false))
            {
                while (await run.NextBatchAsync().ConfigureAwait(false))
                {
                    while (run.TryTake(out CopiedBatch batch))
                    {
                        Copy(batch);
                        await _target.SendAsync(mode).ConfigureAwait(false);
                    }
                }
            }

            _target.End();
            await _target.SendAsync(mode).ConfigureAwait(false);
        }
        catch (Fault fault)
        {
            throw fault.At(_source.Name);
        }

        return new(_kept, _replaced, _dropped);
    }

    private void Copy(CopiedBatch batch)
    {
        if (_job is null)
        {
            _job = batch.Job;
            _prologs = new(_job);
            _target.Begin(_job.OutputEncoding);
        }
        else if (_job != batch.Job)
        {
            throw new Fault(
                XmlErrorCode.CannotRewrite,
                "The archive has several documents, and one is copied at a time. Pick it with Entry (--entry)."
            );
        }

        _target.BeginBatch(batch);
        foreach (BatchPart part in batch.Parts)
        {
            if (part.Kind == PartKind.Between)
            {
                _target.Between(_prologs!.Mend(part.Bytes.Span));
            }
            else
            {
                CopyRecord(part);
            }
        }

        batch.Bytes.Release();
    }

    private void CopyRecord(BatchPart part)
    {
        bool isOverLimit = _kept + _replaced >= Limit && part.Kind != PartKind.Skipped;
        PartKind kind = isOverLimit ? PartKind.Dropped : part.Kind;
        _kept += kind == PartKind.Kept ? 1 : 0;
        _replaced += kind == PartKind.Replaced ? 1 : 0;
        _dropped += kind == PartKind.Dropped ? 1 : 0;
        if (isOverLimit)
        {
            _projection.DropTheRest();
        }

        if (part.Supplied is { } refusal)
        {
            if (kind != PartKind.Kept || !_target.TakesSuppliedRecords)
            {
                throw new XmlScanException(refusal);
            }
        }
        else if (kind is PartKind.Kept or PartKind.Replaced)
        {
            _target.Record(part.Bytes.Span);
        }
        else
        {
            _target.Drop();
        }
    }
}
