using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using XmlEvents.Query;
using XmlEvents.Records.Cutting;
using XmlEvents.Validation;

namespace XmlEvents.Records.Running;

/// <summary>
/// The caller's end of one reading: it goes from document to document, hands out values, and calls the callbacks in
/// order.
/// </summary>
internal sealed class RecordRun<T> : IAsyncDisposable
{
    private readonly RecordQuery _query;
    private readonly Projection<T> _projection;
    private readonly CancellationToken _callersToken;
    private readonly CancellationTokenSource _stop;
    private readonly ReadMode _mode;
    private readonly ScanContext _context;
    private readonly ValidationPlan _validation;
    private readonly SummedProgress? _progress;
    private readonly JobWarnings _warnings;
    private readonly DocumentQueue<T> _documents;
    private readonly Activity? _activity;
    private DocumentRun<T>? _document;
    private Delivery<T>? _delivery;
    private int _nextValue;
    private int _nextBad;
    private bool _hasToldOfNested;

    // Whether the selector is known to match. Until then, the paths of the first document that was read to its end.
    private bool _hasMatched;
    private SeenPaths? _paths;

    // The selector's branches that are known to match.
    private ulong _branches;

    /// <param name="sources">The input.</param>
    /// <param name="query">Its records, and how they are read.</param>
    /// <param name="projection">What to make of each batch.</param>
    /// <param name="mode">How to wait.</param>
    public RecordRun(RecordSources sources, RecordQuery query, Projection<T> projection, ReadMode mode)
    {
        _query = query;
        _projection = projection;
        _callersToken = mode.Cancellation;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(mode.Cancellation);
        _mode = mode with { Cancellation = _stop.Token };
        _context = new(Options.Scanner, sources.Name);
        _validation = query.PlanValidation();
        _progress = Options.Scanner.Progress is { } listener ? new(listener) : null;
        _warnings = new(_context, Options.OnWarning);
        _hasMatched = Options.Resume is not null || Options.Part is not null || query.Selector == Selector.Nothing;
        _branches = _hasMatched ? ulong.MaxValue : 0;

        // Callbacks and rules carry what one document says to the next.
        bool isSequential = Options.Scanner.HasNodeCallbacks || Options.Scanner.Rules is not null;
        _documents = new(new(sources, Options, _mode), Begin, isSequential ? 1 : Options.Threads, _mode);
        _activity = Telemetry.Start("xmlevents.records", sources.Name);
    }

    /// <summary>Makes a value of each record or, without a function, only counts them.</summary>
    public RecordRun(RecordSources sources, RecordQuery query, Func<RecordNode, T>? project, ReadMode mode)
        : this(sources, query, new RecordProjection<T>(project), mode) { }

    /// <summary>How many good records the batches so far have held.</summary>
    public long Count { get; private set; }

    private RecordOptions Options => _query.Options;

    /// <summary>The next value of the current batch, after telling of the bad records before it.</summary>
    public bool TryTake(out T value)
    {
        Delivery<T> delivery = _delivery!;
        while (_nextBad < delivery.Bad.Count && delivery.Bad[_nextBad].After == _nextValue)
        {
            Options.OnBadRecord!(delivery.Bad[_nextBad++].Record);
        }

        _callersToken.ThrowIfCancellationRequested();
        bool hasValue = _nextValue < delivery.Values.Count;
        value = hasValue ? delivery.Values[_nextValue++] : default!;
        return hasValue;
    }

    /// <summary>Moves to the next batch, once <see cref="TryTake"/> has emptied this one; false at the end.</summary>
    public async ValueTask<bool> NextBatchAsync()
    {
        try
        {
            while ((_document ??= await _documents.NextAsync().ConfigureAwait(false)) is { } document)
            {
                XmlProblem? fault = null;
                try
                {
                    if (await TryNextBatchAsync(document).ConfigureAwait(false))
                    {
                        return true;
                    }
                }
                catch (XmlScanException e) when (document.IsListed && IsOwnFault(e, document))
                {
                    fault = Naming(document, e.Problem);
                    if (Options.OnBadSource is null)
                    {
                        ExceptionDispatchInfo.Throw(fault == e.Problem ? e : new XmlScanException(fault, e));
                    }
                }

                await EndDocumentAsync().ConfigureAwait(false);
                if (fault is not null)
                {
                    Options.OnBadSource!(fault);
                }
            }

            if (!_hasMatched && _paths is not null)
            {
                _warnings.Tell(new(XmlErrorCode.NoMatch, NoMatch(), _context.SourceName));
            }

            // A record whose start tag is bad has matched no branch.
            foreach (string branch in _branches == 0 ? [] : _query.Selector.BranchesNotIn(_branches))
            {
                string message = $"The selector's branch {SafeText.Quote(branch, 200)} matched nothing.";
                _warnings.Tell(new(XmlErrorCode.NoMatch, message, _context.SourceName));
            }

            return false;
        }
        catch (OperationCanceledException) when (_callersToken.IsCancellationRequested)
        {
            throw new OperationCanceledException(_callersToken);
        }
        catch (XmlScanException e)
        {
            TellNewWarnings();
            Telemetry.Fail(_activity, e.Problem);
            _context.Log(LogLevel.Error, e.Problem);
            throw;
        }
    }

    /// <summary>In blocking mode, this is complete when it returns.</summary>
    public async ValueTask DisposeAsync()
    {
        _stop.Cancel();
        try
        {
            await EndDocumentAsync().ConfigureAwait(false);
        }
        finally
        {
            await _documents.DisposeAsync().ConfigureAwait(false);
            _stop.Dispose();
            _activity?.Dispose();
        }

        _warnings.TellRepeats();
    }

    /// <summary>
    /// A fault in a DTD or a schema names that file, so among many documents it must name its own too.
    /// </summary>
    private static XmlProblem Naming(DocumentRun<T> document, XmlProblem problem) =>
        problem.SourceName == document.Context.SourceName
            ? problem
            : problem with
            {
                Message = $"{problem.Message} It was met in reading {document.Context.SourceName}.",
            };

    /// <summary>Whether an error lies with a document, and not with what the caller gave for all of them.</summary>
    private bool IsOwnFault(XmlScanException error, DocumentRun<T> document) =>
        error.Code switch
        {
            XmlErrorCode.BadCheckpoint or XmlErrorCode.BadCatalog => false,
            XmlErrorCode.SourceChanged => !document.Resumes,
            XmlErrorCode.NotFound => !document.IsOpened,
            XmlErrorCode.BadSchema => Options.Scanner.SchemaLocations.Count == 0,
            _ => true,
        };

    /// <summary>Any thread may call it.</summary>
    private DocumentRun<T> Begin(ListedDocument document)
    {
        RecordOptions options = document.Place is null
            ? Options
            : Options with
            {
                Resume = document.Resumes ? Options.Resume : null,
                Scanner = Options.Scanner with { Progress = _progress?.NewShare(), UserState = _context.UserState },
            };
        return new(new(document.Source, document.Place, _query, options, _validation), _projection, _mode);
    }

    /// <summary>False when the document has been read to its end.</summary>
    private async ValueTask<bool> TryNextBatchAsync(DocumentRun<T> document)
    {
        if (_delivery?.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (_delivery is { IsLast: true })
        {
            Finish(document);
            return false;
        }

        _delivery = null;
        _delivery = await document.NextAsync().ConfigureAwait(false);
        _nextValue = 0;
        _nextBad = 0;
        _hasMatched |= _delivery.Total > 0;
        _branches |= _delivery.Branches;
        Count += _delivery.Good;
        Telemetry.Records.Add(_delivery.Good);
        TellNewWarnings();
        if (_delivery.Nested is { } nested && !_hasToldOfNested)
        {
            _hasToldOfNested = true;
            _warnings.Tell(nested);
        }

        return true;
    }

    private void Finish(DocumentRun<T> document)
    {
        _paths ??= document.Paths;
        if (!_hasMatched && !document.IsListed)
        {
            document.Context.Warn(XmlErrorCode.NoMatch, NoMatch());
            _paths = null;
        }

        document.ReportRepairs();
        TellNewWarnings();
        Options.Scanner.Close?.Invoke(document.Context);
    }

    private async ValueTask EndDocumentAsync()
    {
        if (_document is not { } document)
        {
            return;
        }

        _document = null;
        _delivery = null;
        await document.DisposeAsync().ConfigureAwait(false);
        _context.UserState = document.Context.UserState;

        // Records that were repaired have been delivered, even if the reading ends early.
        document.ReportRepairs();
        _warnings.TellNew(document.Context);
    }

    private void TellNewWarnings()
    {
        if (_document is not null)
        {
            _warnings.TellNew(_document.Context);
        }
    }

    private string NoMatch() =>
        $"The selector {SafeText.Quote(_query.Selector.Text, 200)} matched nothing. The paths are: {_paths}";
}
