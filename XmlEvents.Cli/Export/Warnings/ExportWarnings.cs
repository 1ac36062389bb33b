namespace XmlEvents.Cli;

/// <summary>Prints the warnings of an export. It belongs to the caller's thread.</summary>
internal sealed class ExportWarnings(bool isQuiet)
{
    // Two checks may look for one kind of loss.
    private readonly HashSet<string> _saidOfLosses = [];

    /// <summary>Says a case of a loss, unless an earlier one has been said.</summary>
    public void Say(Loss loss, XmlProblem problem)
    {
        if (loss.IsNews && _saidOfLosses.Add(problem.Message))
        {
            Say(problem);
        }

        loss.MarkSaid();
    }

    public void Say(XmlProblem problem) => Print(problem.ToString());

    /// <summary>Says something about the job, which has no place in the input.</summary>
    public void Say(string message) => Print($"xmlevents: {message}");

    private void Print(string line)
    {
        if (!isQuiet)
        {
            Terminal.WriteError(line);
        }
    }
}
