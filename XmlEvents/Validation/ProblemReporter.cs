using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation;

/// <summary>Sends one reader's validity problems to a list. Without one, it throws the first.</summary>
internal sealed class ProblemReporter(RowCursor cursor, ProblemList? list)
{
    private (XmlErrorCode Code, string Message, Place Place, int Depth, long Position) _latest;

    /// <inheritdoc cref="ProblemList.TryCountUnlisted"/>
    public bool TryCountUnlisted() => list?.TryCountUnlisted() == true;

    /// <summary>Reports a problem at the current element's start tag.</summary>
    public void Report(XmlErrorCode code, string message) => Report(code, message, cursor.Place);

    public void Report(XmlErrorCode code, string message, Place place)
    {
        // Text that a cut divides is checked once for each piece.
        int depth = cursor.Depth;
        var problem = (code, message, place, depth, depth == 0 ? 0 : cursor.PositionAt(depth));
        if (problem != _latest && !TryCountUnlisted())
        {
            Report(cursor.ProblemAt(code, message, place));
        }

        _latest = problem;
    }

    public void Report(XmlProblem problem) => (list ?? throw new XmlScanException(problem)).Add(problem);
}
