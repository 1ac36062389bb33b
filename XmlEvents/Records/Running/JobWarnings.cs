using Microsoft.Extensions.Logging;

namespace XmlEvents.Records.Running;

/// <summary>
/// Tells the caller a job's warnings, in the order of its documents. What many documents have in common is told for
/// the first, and counted at the end. It belongs to the caller's thread.
/// </summary>
internal sealed class JobWarnings(ScanContext job, Action<XmlProblem>? listener)
{
    private const int MostKindsCounted = 1000;

    private readonly OrderedDictionary<(XmlErrorCode Code, string Message), Repeats> _told = [];

    /// <summary>Tells the warnings that a document has had since the last call.</summary>
    public void TellNew(ScanContext document)
    {
        while (document.WarningLog.TakeUntold() is { } warning)
        {
            if (IsNews(warning, document))
            {
                Tell(warning);
            }
        }
    }

    public void Tell(XmlProblem warning)
    {
        job.Log(LogLevel.Warning, warning);
        listener?.Invoke(warning);
    }

    /// <summary>Tells how often each warning was left out.</summary>
    public void TellRepeats()
    {
        foreach (((XmlErrorCode code, string message), Repeats repeats) in _told)
        {
            if (repeats.Others > 0)
            {
                string others =
                    repeats.Others == 1 ? "one more source" : $"{SafeText.Number(repeats.Others)} more sources";
                Tell(new(code, $"In {others}, of which this is the last: {message}", repeats.Latest.SourceName));
            }
        }

        _told.Clear();
    }

    private bool IsNews(XmlProblem warning, ScanContext document)
    {
        // A repair changes the data, so each document's are told.
        if (warning.Code == XmlErrorCode.Repaired)
        {
            return true;
        }

        if (!_told.TryGetValue((warning.Code, warning.Message), out Repeats? repeats))
        {
            if (_told.Count < MostKindsCounted)
            {
                _told[(warning.Code, warning.Message)] = new() { Latest = document };
            }

            return true;
        }

        repeats.Others += repeats.Latest == document ? 0 : 1;
        repeats.Latest = document;
        return repeats.Others == 0;
    }

    private sealed class Repeats
    {
        public required ScanContext Latest { get; set; }

        public long Others { get; set; }
    }
}
