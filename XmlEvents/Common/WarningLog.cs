namespace XmlEvents.Common;

/// <summary>
/// The warnings of one scan, each once. A document can earn one for each resource that it names, so only the first are
/// kept, but a listener hears of all. Any thread may use it.
/// </summary>
internal sealed class WarningLog
{
    private const int MostKept = 1000;

    private readonly List<XmlProblem> _kept = [];

    // Every worker meets a prolog's warnings again, but soon after the first did, so recent ones are enough to know.
    private readonly HashSet<XmlProblem> _known = [];
    private readonly Queue<XmlProblem> _recent = [];
    private Queue<XmlProblem>? _untold;

    /// <summary>The first warnings, and the closing counts.</summary>
    public IReadOnlyList<XmlProblem> Kept
    {
        get
        {
            lock (_kept)
            {
                return [.. _kept];
            }
        }
    }

    /// <summary>From now on, holds every warning until <see cref="Tell"/> takes it.</summary>
    public void HoldForListener() => _untold = [];

    /// <summary>False if the warning is known already.</summary>
    public bool Add(XmlProblem warning)
    {
        lock (_kept)
        {
            if (!_known.Add(Identity(warning)))
            {
                return false;
            }

            _untold?.Enqueue(warning);
            if (_kept.Count < MostKept || warning.Code is XmlErrorCode.Repaired or XmlErrorCode.NoMatch)
            {
                _kept.Add(warning);
                return true;
            }

            _recent.Enqueue(Identity(warning));
            if (_recent.Count > 10 * MostKept)
            {
                _known.Remove(_recent.Dequeue());
            }

            return true;
        }
    }

    /// <summary>Gives a listener the warnings that it has not had, on the calling thread.</summary>
    public void Tell(Action<XmlProblem>? listener)
    {
        while (TakeUntold() is { } warning)
        {
            listener?.Invoke(warning);
        }
    }

    // Each of many joined documents may have the same DOCTYPE, and the first one's place is enough.
    private static XmlProblem Identity(XmlProblem warning) =>
        warning.Code == XmlErrorCode.DtdSkipped ? warning with { Line = 0, Column = 0 } : warning;

    /// <summary>The next warning that the listener has not had, or null.</summary>
    public XmlProblem? TakeUntold()
    {
        lock (_kept)
        {
            return _untold?.Count > 0 ? _untold.Dequeue() : null;
        }
    }
}
