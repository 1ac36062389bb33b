using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using XmlEvents.Common.Pool;
using XmlEvents.Input.Documents;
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
    // How many documents each thread may be ahead of the caller.
    private const int DocumentsAhead = 8;

    private readonly RecordQuery _query;
    private readonly Projection<T> _projection;
    private readonly CancellationToken _callersToken;
    private readonly CancellationTokenSource _stop;
    private readonly ReadMode _mode;
    private readonly ScanContext _context;
    private readonly ValidationPlan _validation;
    private readonly SummedProgress? _progress;
    private readonly JobWarnings _warnings;
    private readonly DocumentQueue<Document> _queue;
    private readonly ConcurrentDictionary<Document, DocumentRun<T>> _readAhead = [];
    private readonly Activity? _activity;
    private DocumentRun<T>? _current;
    private Delivery<T>? _delivery;
    private int _nextValue;
    private int _nextBad;
    private bool _hasToldOfNested;

    // Whether the selector is known to match. Until then, the paths of the first document that was read to its end.
    private bool _hasMatched;
    private SeenPaths? _paths;

    // The selector's branches that are known to match.
    private ulong _branches;

    /// <param name="sources">The sources.</param>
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
        _queue = NewQueue(sources);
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
            while ((_current ??= await NextDocumentAsync().ConfigureAwait(false)) is { } run)
            {
                XmlProblem? fault = null;
                try
                {
                    if (await TryNextBatchAsync(run).ConfigureAwait(false))
                    {
                        return true;
                    }
                }
                catch (XmlScanException e) when (run.IsListed && IsOwnFault(e, run))
                {
                    fault = run.Document.Naming(e.Problem, "It was met in reading");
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

                run.Document.Loan?.GiveBack();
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
            await _queue.DisposeAsync().ConfigureAwait(false);
            foreach (DocumentRun<T> unclaimed in _readAhead.Values)
            {
                await unclaimed.DisposeAsync().ConfigureAwait(false);
            }

            _stop.Dispose();
            _activity?.Dispose();
        }

        _warnings.TellRepeats();
    }

    /// <summary>Stored documents are read ahead on every core. Any other may share its bytes with the next.</summary>
    private DocumentQueue<Document> NewQueue(RecordSources sources)
    {
        // Callbacks and rules carry what one document says to the next.
        int threads = Options.Scanner.HasNodeCallbacks || Options.Scanner.Rules is not null ? 1 : Options.Threads;
        var places = new DocumentPlaces(sources, Options);
        var documents = new DocumentSequence(places.Sources(), Options.Entry, Options.Scanner)
        {
            Choose = document =>
                places.Place(document) switch
                {
                    null => null,
                    { Place: not null, Source.IsStored: true } stored when threads > 1 => stored,
                    var alone => alone with { Loan = new() },
                },
        };
        int mostAhead = (int)Math.Min(int.MaxValue, (long)DocumentsAhead * threads);
        var shape = new PoolShape(threads, mostAhead, CallerWorks.UntilWorkersStart) { WorkersAwait = _mode.IsAsync };
        return new(documents, shape, (document, _) => ReadAheadAsync(document), _stop);
    }

    private async ValueTask<Document> ReadAheadAsync(Document document)
    {
        if (document.Loan is null)
        {
            DocumentRun<T> run = _readAhead[document] = Begin(document);
            await run.ReadAheadAsync().ConfigureAwait(false);
        }

        return document;
    }

    private async ValueTask<DocumentRun<T>?> NextDocumentAsync() =>
        await _queue.NextAsync(_mode).ConfigureAwait(false) is not { } document ? null
        : _readAhead.TryRemove(document, out DocumentRun<T>? run) ? run
        : Begin(document);

    /// <summary>Whether an error lies with a document, and not with what the caller gave for all of them.</summary>
    private bool IsOwnFault(XmlScanException error, DocumentRun<T> run) =>
        error.Code switch
        {
            XmlErrorCode.BadCheckpoint or XmlErrorCode.BadCatalog => false,
            XmlErrorCode.SourceChanged => !run.Resumes,
            XmlErrorCode.NotFound => !run.IsOpened,
            XmlErrorCode.BadSchema => Options.Scanner.SchemaLocations.Count == 0,
            _ => true,
        };

    /// <summary>Any thread may call it.</summary>
    private DocumentRun<T> Begin(Document document)
    {
        RecordOptions options = document.Place is null
            ? Options
            : Options with
            {
                Resume = document.Place == Options.Resume?.Bookmark.Job.Listed ? Options.Resume : null,
                Scanner = Options.Scanner with { Progress = _progress?.NewShare(), UserState = _context.UserState },
            };
        return new(new(document, _query, options, _validation), _projection, _mode);
    }

    /// <summary>False when the document has been read to its end.</summary>
    private async ValueTask<bool> TryNextBatchAsync(DocumentRun<T> run)
    {
        if (_delivery?.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (_delivery is { IsLast: true })
        {
            Finish(run);
            return false;
        }

        _delivery = null;
        _delivery = await run.NextAsync().ConfigureAwait(false);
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

    private void Finish(DocumentRun<T> run)
    {
        _paths ??= run.Paths;
        if (!_hasMatched && !run.IsListed)
        {
            run.Context.Warn(XmlErrorCode.NoMatch, NoMatch());
            _paths = null;
        }

        run.ReportRepairs();
        TellNewWarnings();
        Options.Scanner.Close?.Invoke(run.Context);
    }

    private async ValueTask EndDocumentAsync()
    {
        if (_current is not { } run)
        {
            return;
        }

        _current = null;
        _delivery = null;
        await run.DisposeAsync().ConfigureAwait(false);
        _context.UserState = run.Context.UserState;

        // Records that were repaired have been delivered, even if the reading ends early.
        run.ReportRepairs();
        _warnings.TellNew(run.Context);
    }

    private void TellNewWarnings()
    {
        if (_current is not null)
        {
            _warnings.TellNew(_current.Context);
        }
    }

    private string NoMatch() =>
        $"The selector {SafeText.Quote(_query.Selector.Text, 200)} matched nothing. The paths are: {_paths}";
}
