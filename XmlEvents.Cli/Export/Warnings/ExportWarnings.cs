namespace XmlEvents.Cli;

/// <summary>Prints the warnings of an export. It belongs to the caller's thread.</summary>
internal sealed class ExportWarnings(bool isQuiet)
{
    /// <summary>Says a case of a loss, unless an earlier one has been said.</summary>
    public void Say(Loss loss, XmlProblem problem)
    {
        if (loss.IsNews)
        {
            loss.MarkSaid();
            Say(problem);
        }
    }

    public void Say(XmlProblem problem)
    {
        if (!isQuiet)
        {
            Terminal.Report(problem);
        }
    }
}
