using XmlEvents.Common.Pool;

namespace XmlEvents.Verdicts;

/// <summary>The caller's end of one batch: it hands the reports over in input order, and ends the work.</summary>
internal sealed class ValidationRun : IDisposable
{
    // How far the workers may run ahead of a slow file or a slow consumer.
    private const int ReportsAheadPerThread = 64;

    // Workers may outlive the run, so this is left to the collector.
    private readonly CancellationTokenSource _stop = new();
    private readonly BatchInputs _inputs;
    private readonly Deadlines? _deadlines;
    private readonly OrderedPool<ValidationReport> _pool;
    private readonly IProgress<long>? _progress;
    private long _reported;

    /// <param name="inputs">The batch.</param>
    /// <param name="options">How it is run.</param>
    /// <param name="prepare">Makes a file's check, which a token ends.</param>
    /// <param name="staysOnCallersThread">Whether the caller does all the work itself.</param>
    public ValidationRun(
        IEnumerable<ValidationInput> inputs,
        ValidationOptions options,
        Func<ValidationInput, CancellationToken, FileCheck> prepare,
        bool staysOnCallersThread = false
    )
    {
        CancellationToken stop = _stop.Token;
        _inputs = new(inputs, stop);
        _deadlines = options.TimeLimit is { } limit ? new(limit) : null;
        _progress = options.Progress;
        int mostAhead = (int)Math.Min(int.MaxValue, (long)options.Threads * ReportsAheadPerThread);
        CallerWorks caller = staysOnCallersThread ? CallerWorks.WhenIdle : CallerWorks.Never;
        _pool = new(
            new(options.Threads, mostAhead, caller),
            () => new ValidationWorker(_inputs, prepare, options, _deadlines, stop),
            _stop
        );
    }

    /// <summary>The next report, or null after the last.</summary>
    public async ValueTask<ValidationReport?> NextAsync(ReadMode mode)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        ValidationReport? report = await _pool.NextAsync(mode).ConfigureAwait(false);
        if (report is not null)
        {
            string status = report.Status.ToString().ToLowerInvariant();
            Telemetry.Verdicts.Add(1, new KeyValuePair<string, object?>("xmlevents.status", status));
            _progress?.Report(++_reported);
        }

        return report;
    }

    /// <summary>Ends the workers, each at its next read. One may be stuck, so they are not waited for.</summary>
    public void Dispose()
    {
        _pool.Stop();
        _deadlines?.Dispose();
        _inputs.Close();
    }
}
