namespace XmlEvents.Cli;

/// <summary>Reports and counts the records that --skip-bad passes over.</summary>
/// <param name="before">How many the run that this one resumes had skipped.</param>
internal sealed class SkippedRecords(long before = 0)
{
    public long Count { get; private set; } = before;

    public void Report(BadRecord bad)
    {
        if (!bad.IsContinuation)
        {
            Count++;
            string message = $"{bad.Problem.Message} Record {bad.Number}, from line {bad.Line}, was skipped.";
            Terminal.Report(bad.Problem with { Message = message });
        }
    }

    /// <param name="others">How many good records there were, if that is known.</param>
    public void SayCount(long? others)
    {
        if (Count > 0)
        {
            Terminal.WriteError(
                others is null
                    ? $"xmlevents: {Count} record{(Count == 1 ? "" : "s")} skipped."
                    : $"xmlevents: {Count} of {Count + others} records skipped."
            );
        }
    }
}
