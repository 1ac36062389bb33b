namespace XmlEvents.Cli;

/// <summary>
/// The problems that a SARIF run has room for, in the order in which they came. GitHub refuses a run with more. When
/// it is full, an error takes the place of the latest warning.
/// </summary>
internal sealed class SarifSelection
{
    public const int Most = 25_000;

    private readonly List<(XmlProblem Problem, string Document)?> _places = [];
    private readonly Stack<int> _placesOfWarnings = [];
    private int _count;

    /// <summary>How many errors there were, kept or not.</summary>
    public long Errors { get; private set; }

    /// <summary>How many warnings there were, kept or not.</summary>
    public long Warnings { get; private set; }

    public IEnumerable<(XmlProblem Problem, string Document)> Kept =>
        _places.Where(place => place is not null).Select(place => place!.Value);

    public void Add(XmlProblem problem, string document)
    {
        Errors += problem.IsWarning ? 0 : 1;
        Warnings += problem.IsWarning ? 1 : 0;
        if (_count == Most && !problem.IsWarning && _placesOfWarnings.TryPop(out int place))
        {
            _places[place] = null;
            _count--;
        }

        if (_count == Most)
        {
            return;
        }

        if (problem.IsWarning)
        {
            _placesOfWarnings.Push(_places.Count);
        }

        _places.Add((problem, document));
        _count++;
    }
}
