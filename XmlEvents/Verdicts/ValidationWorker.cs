using System.Diagnostics;
using System.Globalization;
using XmlEvents.Common.Pool;

namespace XmlEvents.Verdicts;

/// <summary>
/// One thread of a validation batch, which reads with blocking I/O. A file that outlasts the time limit cannot always
/// be interrupted, so its worker is written off.
/// </summary>
/// <param name="inputs">The batch.</param>
/// <param name="prepare">Makes a file's check, which a token ends.</param>
/// <param name="options">How the batch is run.</param>
/// <param name="deadlines">The time limit, if there is one.</param>
/// <param name="stop">Ends the batch.</param>
internal sealed class ValidationWorker(
    BatchInputs inputs,
    Func<ValidationInput, CancellationToken, FileCheck> prepare,
    ValidationOptions options,
    Deadlines? deadlines,
    CancellationToken stop
) : IPoolWorker<ValidationReport>
{
    private (ValidationInput Input, ILoan? Loan)? _taken;

    public ValueTask<bool> TakeAsync()
    {
        _taken = inputs.Next();
        return new(_taken is not null);
    }

    public ValueTask<ValidationReport> RunAsync(Action<ValidationReport> writeOff)
    {
        (ValidationInput input, ILoan? loan) = _taken!.Value;
        long started = Stopwatch.GetTimestamp();
        var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop);
        FileCheck check = prepare(input, cancellation.Token);

        // The answer comes first, so that whatever the cancelled run makes of it is not taken for one.
        void OnLate()
        {
            writeOff(Timed(check.Conclude(TimedOut(input.Source)), started));
            loan?.GiveBack();
            Cancel(cancellation);
        }

        Func<bool>? endWatch = deadlines?.Watch(OnLate);
        ValidationReport report;
        try
        {
            report = Timed(check.Run(), started);
        }
        finally
        {
            loan?.GiveBack();
            if (endWatch?.Invoke() != false)
            {
                cancellation.Dispose();
            }
        }

        if (options.Excerpts && report.Problems.Count > 0)
        {
            check.AddExcerpts(report, stop);
        }

        return new(report);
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
            // A callback of the caller's on that token has failed, and its file has its report already.
        }

        cancellation.Dispose();
    }

    private XmlProblem TimedOut(XmlSource source)
    {
        string seconds = options.TimeLimit!.Value.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        return new(
            XmlErrorCode.TimedOut,
            $"The file was not finished after {seconds} s. To wait longer, raise TimeLimit (--time-limit).",
            source.Name
        );
    }
}
