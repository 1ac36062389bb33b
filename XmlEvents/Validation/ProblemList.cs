namespace XmlEvents.Validation;

/// <summary>A document's validity errors: the first so many, and a count of the rest. Any thread may read it.</summary>
internal sealed class ProblemList(int mostListed)
{
    private readonly List<XmlProblem> _listed = [];
    private long _unlisted;

    /// <summary>Counts a problem if there is no room to list it, which saves making it.</summary>
    public bool TryCountUnlisted()
    {
        lock (_listed)
        {
            bool isFull = _listed.Count >= mostListed;
            _unlisted += isFull ? 1 : 0;
            return isFull;
        }
    }

    public void Add(XmlProblem problem)
    {
        lock (_listed)
        {
            if (!TryCountUnlisted())
            {
                _listed.Add(problem);
            }
        }
    }

    public (XmlProblem[] Listed, long Unlisted) Snapshot()
    {
        lock (_listed)
        {
            return ([.. _listed], _unlisted);
        }
    }
}
