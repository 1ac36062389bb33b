using System.Diagnostics;
using System.Globalization;
using XmlEvents.Common.Pool;
using XmlEvents.Input.Documents;

namespace XmlEvents.Verdicts;

/// <summary>
/// Checks a sequence of documents on threads that read with blocking I/O, and gives the reports in order. A document
/// that outlasts the time limit cannot always be interrupted, so its worker is written off.
/// </summary>
internal sealed class ValidationRun : IDisposable
{
    // How far the workers may run ahead of a slow document or a slow consumer.
    private const int ReportsAheadPerThread = 64;

    // Workers may outlive the run, so this is left to the collector.
    private readonly CancellationTokenSource _stop = new();
    private readonly ValidationOptions _options;
    private readonly Func<Document, CancellationToken, DocumentCheck> _prepare;
    private readonly Deadlines? _deadlines;
    private readonly DocumentQueue<ValidationReport> _queue;
    private long _reported;

    /// <param name="documents">What is checked.</param>
    /// <param name="options">How it is run.</param>
    /// <param name="prepare">Makes a document's check, which a token ends.</param>
    /// <param name="caller">Whether the caller does the work itself.</param>
    public ValidationRun(
        DocumentSequence documents,
        ValidationOptions options,
        Func<Document, CancellationToken, DocumentCheck> prepare,
        CallerWorks caller
    )
    {
        _options = options;
        _prepare = prepare;
        _deadlines = options.TimeLimit is { } limit ? new(limit) : null;
        int mostAhead = (int)Math.Min(int.MaxValue, (long)options.Threads * ReportsAheadPerThread);
        _queue = new(documents, new(options.Threads, mostAhead, caller), CheckAsync, _stop);
    }

    /// <summary>The next report, or null after the last.</summary>
    public async ValueTask<ValidationReport?> NextAsync(ReadMode mode)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        ValidationReport? report = await _queue.NextAsync(mode).ConfigureAwait(false);
        if (report is not null)
        {
            string status = report.Status.ToString().ToLowerInvariant();
            Telemetry.Verdicts.Add(1, new KeyValuePair<string, object?>("xmlevents.status", status));
            _options.Progress?.Report(++_reported);
        }

        return report;
    }

    public void Dispose()
    {
        _deadlines?.Dispose();
        _queue.Dispose();
    }

    private static ValidationReport Timed(ValidationReport report, long started)
    {
        report.Duration = Stopwatch.GetElapsedTime(started);
        return report;
    }

    private static void Cancel(CancellationTokenSource cancellation)
    {
        try
        {
            cancellation.Cancel();
        }
        catch (AggregateException)
        {
            // A callback of the caller's on that token has failed, and its document has its report already.
        }

        cancellation.Dispose();
    }

    private ValueTask<ValidationReport> CheckAsync(Document document, Action<ValidationReport> writeOff)
    {
        long started = Stopwatch.GetTimestamp();
        var cancellation = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        DocumentCheck check = _prepare(document, cancellation.Token);

        // The answer comes first, so that whatever the cancelled run makes of it is not taken for one.
        void OnLate()
        {
            writeOff(Timed(check.Conclude(TimedOut(document)), started));
            document.Loan?.GiveBack();
            Cancel(cancellation);
        }

        Func<bool>? endWatch = _deadlines?.Watch(OnLate);
        ValidationReport report;
        try
        {
            report = Timed(check.Run(), started);
        }
        finally
        {
            document.Loan?.GiveBack();
            if (endWatch?.Invoke() != false)
            {
                cancellation.Dispose();
            }
        }

        if (document.Members is { IsArchive: true })
        {
            report.Members = document.Members;
        }
        else if (_options.Excerpts && report.Problems.Count > 0)
        {
            check.AddExcerpts(report, _stop.Token);
        }

        return new(report);
    }

    private XmlProblem TimedOut(Document document)
    {
        string seconds = _options.TimeLimit!.Value.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        return new(
            XmlErrorCode.TimedOut,
            $"The file was not finished after {seconds} s. To wait longer, raise TimeLimit (--time-limit).",
            document.Name
        );
    }
}
