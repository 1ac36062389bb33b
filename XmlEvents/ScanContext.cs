using Microsoft.Extensions.Logging;

namespace XmlEvents;

/// <summary>What every callback gets: the user's state, and where the scan is.</summary>
public sealed partial class ScanContext
{
    internal ScanContext(ScannerOptions options, string sourceName, CancellationToken cancellationToken = default)
    {
        Options = options;
        SourceName = sourceName;
        CancellationToken = cancellationToken;
        UserState = options.UserState;
        Place = new(options.Line, 1);
    }

    /// <summary>The options of this scan.</summary>
    public ScannerOptions Options { get; }

    /// <summary>The file or address being read.</summary>
    public string SourceName { get; }

    /// <summary>One value that every callback may read and replace. The last one is returned in the result.</summary>
    public object? UserState { get; set; }

    /// <summary>
    /// The line of the node that a callback is given; for other callbacks, how far the scan has come.
    /// </summary>
    public long Line => Place.Line;

    /// <summary>The column that goes with <see cref="Line"/>.</summary>
    public long Column => Place.Column;

    /// <summary>The token of an async call, for callbacks that wait.</summary>
    public CancellationToken CancellationToken { get; }

    /// <summary>The warnings so far; the first 1,000 are kept, and the closing counts of repairs.</summary>
    public IReadOnlyList<XmlProblem> Warnings => WarningLog.Kept;

    internal WarningLog WarningLog { get; } = new();

    /// <summary>
    /// Whether warnings are logged only when they are told, since the scan may run ahead of its turn.
    /// </summary>
    internal bool LeavesLoggingToListener { get; init; }

    /// <summary>Whether the options are ours, as for a catalog, so that no message may advise changing them.</summary>
    internal bool HasFixedOptions { get; init; }

    internal Place Place { get; set; }

    internal void Warn(XmlErrorCode code, string message, Place place = default) =>
        Warn(new(code, message, SourceName, place.Line, place.Column));

    internal void Warn(XmlProblem warning)
    {
        if (WarningLog.Add(warning) && !LeavesLoggingToListener)
        {
            Log(LogLevel.Warning, warning);
        }
    }

    internal void Log(LogLevel level, XmlProblem problem)
    {
        if (!Options.Quiet && Options.Logger is { } logger)
        {
            LogProblem(logger, level, problem);
        }
    }

    [LoggerMessage(EventId = 1, Message = "{Problem}")]
    private static partial void LogProblem(ILogger logger, LogLevel level, XmlProblem problem);
}
