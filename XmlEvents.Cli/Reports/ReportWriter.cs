namespace XmlEvents.Cli;

/// <summary>Writes the reports of a batch, in memory that does not grow with their number.</summary>
internal abstract class ReportWriter : IDisposable
{
    public abstract void Write(ValidationReport report);

    public virtual void Finish(Tally tally) { }

    public abstract void Dispose();

    protected static string Word(ValidationStatus status) => status.ToString().ToLowerInvariant();
}

/// <summary>How many files got each status.</summary>
internal sealed class Tally
{
    private readonly Dictionary<ValidationStatus, long> _counts = [];

    public long Total { get; private set; }

    public int ExitCode =>
        this[ValidationStatus.Error] > 0 ? Cli.ExitCode.CouldNotRun
        : this[ValidationStatus.Valid] < Total ? Cli.ExitCode.InputAtFault
        : Cli.ExitCode.Fine;

    public long this[ValidationStatus status] => _counts.GetValueOrDefault(status);

    public void Add(ValidationStatus status)
    {
        _counts[status] = this[status] + 1;
        Total++;
    }
}
