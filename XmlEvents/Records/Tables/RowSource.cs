using System.Runtime.ExceptionServices;
using XmlEvents.Query;
using XmlEvents.Records.Running;

namespace XmlEvents.Records.Tables;

/// <summary>
/// A records job whose values are rows. It lets go of its input at the end or at a failure, and repeats that failure to
/// whoever asks again, so that it is never taken for the end.
/// </summary>
internal sealed class RowSource : IAsyncDisposable
{
    private readonly CancellationTokenSource _cancelled = new();
    private readonly RowMaker _maker;
    private readonly RecordOptions _options;
    private readonly string _name;
    private RecordRun<object[]>? _run;
    private bool _hasBatch;
    private ExceptionDispatchInfo? _failure;

    public RowSource(RecordSources sources, string selector, TableSchema schema, RecordOptions? options, bool isAsync)
    {
        _maker = new(schema.Columns);
        _options = options ?? RecordOptions.Default;
        _name = sources.Name;
        NodePath[] paths = [.. schema.Columns.Select(column => column.Path?.Steps).OfType<NodePath>()];
        _run = new(
            sources,
            new(selector, _options with { KeepFor = paths, WarnsOfNested = true }),
            _maker.RowOf,
            new(isAsync, _cancelled.Token)
        );
    }

    /// <summary>The next row, or null at the end.</summary>
    /// <param name="cancellation">Ends the job if this has to wait for a batch.</param>
    public async ValueTask<object[]?> NextAsync(CancellationToken cancellation)
    {
        _failure?.Throw();
        try
        {
            while (_run is { } run)
            {
                if (_hasBatch && run.TryTake(out object[] row))
                {
                    return row;
                }

                using (cancellation.UnsafeRegister(stop => ((CancellationTokenSource)stop!).Cancel(), _cancelled))
                {
                    _hasBatch = await run.NextBatchAsync().ConfigureAwait(false);
                }

                if (!_hasBatch)
                {
                    await EndRunAsync().ConfigureAwait(false);
                    WarnOfUnmatched();
                }
            }

            return null;
        }
        catch (Exception e)
        {
            bool isCallers = e is OperationCanceledException && cancellation.IsCancellationRequested;
            _failure = ExceptionDispatchInfo.Capture(isCallers ? new OperationCanceledException(cancellation) : e);
            await EndRunAsync().ConfigureAwait(false);
            _failure.Throw();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await EndRunAsync().ConfigureAwait(false);
        _cancelled.Dispose();
    }

    private ValueTask EndRunAsync() => Interlocked.Exchange(ref _run, null)?.DisposeAsync() ?? default;

    private void WarnOfUnmatched()
    {
        // A column may well match in the records that this run did not see.
        if (_options.Resume is not null || _options.Part is not null)
        {
            return;
        }

        var warnings = new JobWarnings(new(_options.Scanner, _name), _options.OnWarning);
        foreach (RecordColumn column in _maker.Unmatched)
        {
            string message =
                $"The path {column.Path} of the column {SafeText.Quote(column.Name)} matched in no record.";
            warnings.Tell(new(XmlErrorCode.NoMatch, message, _name));
        }
    }
}
