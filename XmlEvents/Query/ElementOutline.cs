using System.Runtime.InteropServices;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>
/// The elements that a path can reach, as rows in document order. A step is one pass over the rows, however the
/// elements that it starts from nest. A parent's row always comes before its children's.
/// </summary>
internal sealed class ElementOutline
{
    private const int NoRow = -1;

    private readonly List<Row> _rows = [];

    // All text in order, so that nested elements need no walk each for theirs.
    private readonly List<string> _texts = [];

    // The start and those of its ancestors that have no row yet, outermost on top.
    private readonly Stack<ElementNode> _wayToStart = [];

    // The row of the last element that was taken off the way; in the end, the start's.
    private int _lastOnWay = NoRow;

    /// <param name="start">Where paths start.</param>
    /// <param name="levelsUp">How many of its ancestors are needed.</param>
    public ElementOutline(ElementNode start, int levelsUp)
    {
        for (ElementNode? next = start; next is not null && _wayToStart.Count <= levelsUp; next = next.Parent)
        {
            _wayToStart.Push(next);
        }

        // A record is not among its parent's children, nor is an ancestor of one: each then starts a tree of its own.
        while (_wayToStart.TryPeek(out ElementNode? top))
        {
            AddTree(top);
        }
    }

    public ElementNode this[int row] => _rows[row].Element;

    /// <summary>All the text inside a row's element.</summary>
    public string TextAt(int row) =>
        string.Concat(CollectionsMarshal.AsSpan(_texts)[_rows[row].FirstText.._rows[row].EndOfTexts]);

    /// <summary>The rows that the steps lead to from the start.</summary>
    public IEnumerable<int> Follow(PathStep[] steps)
    {
        bool[] reached = new bool[_rows.Count];
        reached[_lastOnWay] = true;
        foreach (PathStep step in steps)
        {
            reached = step.Axis == PathAxis.Parent ? StepUp(reached) : StepDown(reached, step);
        }

        return Enumerable.Range(0, reached.Length).Where(row => reached[row]);
    }

    private bool[] StepUp(bool[] from)
    {
        bool[] reached = new bool[from.Length];
        for (int row = 0; row < from.Length; row++)
        {
            if (from[row] && _rows[row].Parent != NoRow)
            {
                reached[_rows[row].Parent] = true;
            }
        }

        return reached;
    }

    private bool[] StepDown(bool[] from, PathStep step)
    {
        bool[] reached = new bool[from.Length];
        for (int row = 0; row < from.Length; row++)
        {
            int parent = _rows[row].Parent;
            bool isBelow = _rows[row].IsChild && (from[parent] || (step.Axis != PathAxis.Child && reached[parent]));
            reached[row] = isBelow || (step.Axis == PathAxis.SelfOrDescendant && from[row]);
        }

        for (int row = 0; row < from.Length; row++)
        {
            reached[row] = reached[row] && step.Matches(_rows[row].Element);
        }

        return reached;
    }

    private void AddTree(ElementNode top)
    {
        int firstRow = _rows.Count;
        int open = _lastOnWay;
        foreach ((Node node, bool isEnd) in TreeWalk.Of(top))
        {
            if (isEnd)
            {
                _rows[open] = _rows[open] with { EndOfTexts = _texts.Count };
                open = _rows[open].Parent;
            }
            else if (node is ElementNode element)
            {
                if (open == _lastOnWay && _wayToStart.TryPeek(out ElementNode? next) && element.IsSameChild(next))
                {
                    _wayToStart.Pop();
                    _lastOnWay = _rows.Count;
                }

                _rows.Add(new(element, open, IsChild: _rows.Count > firstRow, _texts.Count));
                open = _rows.Count - 1;
            }
            else if (node is TextNode { Value.Length: > 0 } text)
            {
                _texts.Add(text.Value);
            }
        }
    }

    private readonly record struct Row(
        ElementNode Element,
        int Parent,
        bool IsChild,
        int FirstText,
        int EndOfTexts = 0
    );
}
