using XmlEvents.Tree.Bridges;

namespace XmlEvents.Query;

/// <summary>A step that searches among the content of a record's ancestors.</summary>
/// <param name="Name">The local name that it takes, or null for any.</param>
/// <param name="GoesDeep">Whether it also searches inside that content.</param>
internal readonly record struct OutsideStep(string? Name, bool GoesDeep);

/// <summary>
/// Is told an XPath's tokens, and finds the steps that would meet other records in the whole document. A step to a
/// child by name is left out, since <see cref="RecordView"/> hears of that when it runs.
/// </summary>
internal sealed class OutsideSteps
{
    // Levels count from the record, at 0. All its ancestors count as one level.
    private const int Ancestor = -1;
    private const int Document = -2;

    // The level from which the paths in each open predicate start.
    private readonly Stack<int> _contexts = new([0]);
    private int _level;
    private bool _isAtStart = true;
    private bool _followsTwoSlashes;
    private string _axis = "child";

    public List<OutsideStep> Found { get; } = [];

    /// <summary>An operator, a comma or a parenthesis, after which a new path starts.</summary>
    public void Restart()
    {
        _level = _contexts.Peek();
        _isAtStart = true;
    }

    public void OpenPredicate()
    {
        _contexts.Push(_level);
        Restart();
    }

    public void ClosePredicate()
    {
        _level = _contexts.Count > 1 ? _contexts.Pop() : 0;
        _isAtStart = false;
    }

    public void Slash(bool isDouble)
    {
        _level = _isAtStart ? Document : _level;
        _followsTwoSlashes = isDouble;
    }

    public void Axis(string axis) => _axis = axis;

    /// <summary>The test that ends a step: a local name, or null for any.</summary>
    public void Test(string? name)
    {
        bool goesDown = _axis is "child" or "descendant" or "descendant-or-self";
        bool goesDeep = _followsTwoSlashes || (goesDown && _axis != "child");
        if (_axis is "preceding" or "following" || (goesDeep && _level < 0))
        {
            Found.Add(new(name, GoesDeep: true));
        }
        else if (_axis.EndsWith("-sibling", StringComparison.Ordinal) && _level <= 0)
        {
            Found.Add(new(name, GoesDeep: false));
        }
        else if (_axis == "child" && name is null && _level == Ancestor)
        {
            Found.Add(new(null, GoesDeep: false));
        }

        _level = _axis switch
        {
            "parent" => Math.Max(_level - 1, Ancestor),
            "ancestor" or "ancestor-or-self" => Ancestor,
            "self" => _level,
            "child" or "attribute" or "namespace" when !goesDeep => _level + 1,
            _ => goesDown ? Math.Max(_level + 1, 0) : Math.Max(_level, 0),
        };
        _axis = "child";
        _isAtStart = false;
        _followsTwoSlashes = false;
    }
}
