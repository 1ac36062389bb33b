using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using XmlEvents.Input;
using XmlEvents.Markup;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;
using XmlEvents.Validation;

namespace XmlEvents.Pipeline;

/// <summary>How a scan ended.</summary>
internal readonly record struct ScanOutcome(ScanContext Context, ReadOnlyMemory<byte> Rest, bool Stopped);

/// <summary>
/// Reads one whole document into a sink, on the caller's thread and in order. Workers may parse ahead of it. That
/// thread also has a parser, which keeps the limits that add up over a document and takes every batch that no worker
/// has. So each error is the one that a single parser meets.
/// </summary>
internal sealed class DocumentScan
{
    private const int BatchSize = 64 << 10;

    // Handing a batch to another thread costs more, and its rows should still fit a core's cache.
    private const int SharedBatchSize = 128 << 10;

    private readonly ScanJob _job;
    private readonly ReadMode _mode;
    private readonly RowReader _reader;
    private readonly Vocabulary _known;
    private readonly BatchParser _parser;
    private readonly CoreShare? _share;
    private volatile bool _hasWorkers;

    // Whether the own parser stands at the start of the next batch.
    private bool _isInPlace = true;

    // Whether a repair has changed the nesting, so that the cutter's open tags are no longer true.
    private bool _distrustsCutter;

    private DocumentScan(RowReader reader, ReadMode mode, CoreShare? share)
    {
        _job = reader.Job;
        _mode = mode;
        _reader = reader;
        _known = Vocabulary.For(_job.Options.Limits, Input.IsPlain ? Input.KnownLength : null);
        _parser = new(_job, reader, known: _known);
        _share = share;
    }

    private CleanInput Input => _job.Input!;

    /// <param name="source">The document.</param>
    /// <param name="context">Its options and warnings.</param>
    /// <param name="mode">How to wait.</param>
    /// <param name="sink">What is fed.</param>
    /// <param name="observer">A second sink, or null.</param>
    /// <param name="plan">What it is validated against, if not what the options say.</param>
    /// <param name="share">How many cores it may use, if other documents are read beside it.</param>
    public static async ValueTask<ScanOutcome> RunAsync(
        XmlSource source,
        ScanContext context,
        ReadMode mode,
        ScanSink sink,
        ScanSink? observer = null,
        ValidationPlan? plan = null,
        CoreShare? share = null
    )
    {
        using Activity? activity = Telemetry.Start("xmlevents.scan", source.Name);
        try
        {
            using CleanInput input = await CleanInput.OpenAsync(source, context, mode).ConfigureAwait(false);
            ScannerOptions options = context.Options;
            plan ??= options.Validation == ValidationMode.Off ? null : ValidationPlan.For(options);
            var job = new ScanJob(context, source, input, plan);
            var scan = new DocumentScan(new(job, sink, plan, observer), mode, share);
            var threads = ThreadChoice.For(source, input, options, share?.Cores ?? Environment.ProcessorCount);
            ReadOnlyMemory<byte> rest = await scan.ReadAsync(threads, readsAllOfRest: source.IsStored)
                .ConfigureAwait(false);
            sink.Release();
            job.Repairs.Report(context);
            if (!scan._reader.IsStopped)
            {
                options.Close?.Invoke(context);
            }

            return new(context, rest, scan._reader.IsStopped);
        }
        catch (XmlScanException e)
        {
            Telemetry.Fail(activity, e.Problem);
            context.Log(LogLevel.Error, e.Problem);
            throw;
        }
    }

    /// <summary>Returns what follows the root, if the options stop there.</summary>
    private async ValueTask<ReadOnlyMemory<byte>> ReadAsync(ThreadChoice threads, bool readsAllOfRest)
    {
        int size = threads.Count > 1 ? _job.Options.BatchSize ?? SharedBatchSize : BatchSize;
        var cutter = new Cutter(0, Input.Start, size);
        var policy = new DocumentPolicy(cutter, _job.Options, threads);
        var reads = new ReadAhead(Input, size, Math.Max(size, 16), threads, _mode);
        var runner = new BatchRunner<DocumentBatch, ParsedBatch>(
            new(reads, cutter, policy),
            () => new DocumentWorker(Fork).RunAsync,
            threads,
            _mode
        )
        {
            WantsWorkers = WantsWorkers,
        };
        _reader.StartDocument(_job.Context.Place = Input.Start);
        try
        {
            await using (runner.ConfigureAwait(false))
            {
                while (!_reader.IsStopped && await runner.NextAsync().ConfigureAwait(false) is { } parsed)
                {
                    Input.Meter!.ReportHeld();
                    bool mayBlock = _mode.IsAsync && _parser.MayFetch(parsed.Batch.Bytes.Span);
                    _ = mayBlock
                        ? await _mode.RunBlockingAsync(() => Take(parsed)).ConfigureAwait(false)
                        : Take(parsed);
                }
            }
        }
        catch (OperationCanceledException) when (_hasWorkers && _mode.Cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(_mode.Cancellation);
        }

        if (_reader.IsStopped)
        {
            return default;
        }

        ReadOnlyMemory<byte> rest = policy.HasLeftRest
            ? await TakeRestAsync(reads, cutter, readsAllOfRest).ConfigureAwait(false)
            : default;
        _reader.EndDocument(_parser.Place);
        _parser.Release();
        cutter.Release();
        if (_parser.Dtd is null)
        {
            _known.Keep();
        }

        return rest;
    }

    /// <summary>A reference that calls the user, or a default namespace, needs a parser that has seen all before it.</summary>
    private bool WantsWorkers()
    {
        _hasWorkers |=
            _parser is { IsPastProlog: true, Dtd: not ({ MayLoadContent: true } or { ChangesNamespaces: true }) }
            && _share?.IsAlone != false;
        Input.Meter!.HoldsProgress = _hasWorkers;
        return _hasWorkers;
    }

    private BatchParser? Fork(RowTarget target) => _hasWorkers ? _parser.Fork(target) : null;

    private bool Take(ParsedBatch parsed)
    {
        (DocumentBatch batch, ParsedRows? rows) = parsed;
        if (rows is not null && !_distrustsCutter && TryAccount(rows))
        {
            _isInPlace = false;
            foreach (RowWriter block in rows.Blocks.TakeWhile(_ => !_reader.IsStopped))
            {
                _reader.Read(block);
                block.Release();
            }
        }
        else
        {
            ParseHere(batch);
        }

        batch.Bytes.Release();
        return true;
    }

    /// <summary>Adds what a worker met to the document's totals; false, with nothing added, if a limit is near.</summary>
    private bool TryAccount(ParsedRows rows)
    {
        if (!_parser.Budget.Covers(rows.Expansion) || !_parser.Names.TryAddAll(rows.NewNames))
        {
            return false;
        }

        _parser.Budget.Add(rows.Expansion);
        rows.Repairs?.AddTo(_job.Repairs);
        return true;
    }

    private void ParseHere(DocumentBatch batch)
    {
        try
        {
            if (!_isInPlace)
            {
                _parser.EnterSilently(batch.Innermost, batch.Place, EntityBudget.Boundless());
                _isInPlace = true;
            }

            ReadOnlyMemory<byte> bytes = batch.Bytes.Memory;
            _parser.Parse(bytes[..(batch.TailStart ?? bytes.Length)]);
            _job.Context.Place = _parser.Place;
            if (batch.TailStart is { } tail)
            {
                _parser.Finish(bytes[tail..]);
            }

            ThrowIfAny(_reader.IsStopped ? null : batch.Failure);
        }
        catch (XmlScanException e) when (_reader.At.Renumber(e.Path) is var path && path != e.Path)
        {
            // Only the reader has seen all the siblings.
            throw new XmlScanException(e.Problem with { Path = path }, e.InnerException);
        }

        _distrustsCutter |= _parser.Depth != batch.DepthAfter;
    }

    private void ThrowIfAny(Exception? failure)
    {
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure is Fault fault ? _parser.Cursor.Error(fault) : failure);
        }
    }

    private async ValueTask<ReadOnlyMemory<byte>> TakeRestAsync(ReadAhead reads, Cutter cutter, bool readsAll)
    {
        if (!readsAll)
        {
            Input.EndAtWhatWasTaken();
        }

        // Plain bytes that have been taken are in memory already.
        ScanLimits limits = _job.Options.Limits;
        int most = readsAll || !Input.IsPlain ? limits.MaxValueSize : int.MaxValue;
        while (cutter.IsOpen)
        {
            await reads.FillAsync(cutter).ConfigureAwait(false);
            ThrowIfAny(cutter.IsOpen && cutter.Held.Length > most ? limits.TooLarge("What follows the root") : null);
        }

        // Compressed data that is still arriving ends anywhere.
        if (readsAll || cutter.Failure is not Fault fault)
        {
            ThrowIfAny(cutter.Failure);
        }
        else if (fault.Code != XmlErrorCode.Truncated)
        {
            _job.Context.Warn(
                _parser.Cursor.Error(new(XmlErrorCode.Lossy, $"Rest ends early. {fault.Message}")).Problem
            );
        }

        return Input.WithBadBytes(cutter.Held.TrimStart(XmlBytes.Whitespace));
    }
}
