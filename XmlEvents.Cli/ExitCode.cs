namespace XmlEvents.Cli;

/// <summary>The tool's exit codes.</summary>
internal static class ExitCode
{
    public const int Fine = 0;
    public const int InputAtFault = 1;
    public const int CouldNotRun = 2;

    public static int For(XmlProblem problem) =>
        problem.Code
            is XmlErrorCode.NotFound
                or XmlErrorCode.ReadFailed
                or XmlErrorCode.SourceChanged
                or XmlErrorCode.BadSchema
                or XmlErrorCode.NoSchema
                or XmlErrorCode.BadCatalog
                or XmlErrorCode.BadSelector
                or XmlErrorCode.BadCheckpoint
                or XmlErrorCode.TimedOut
            ? CouldNotRun
            : InputAtFault;
}

/// <summary>The command line asks for something that cannot be done.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new UsageException(otherwise);
        }
    }
}
