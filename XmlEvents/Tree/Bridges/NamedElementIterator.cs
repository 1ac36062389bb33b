using System.Xml.XPath;

namespace XmlEvents.Tree.Bridges;

/// <summary>
/// The children or the descendants of one name, for a navigator on a parsed tree. They are searched in the rows, and
/// only they and their ancestors get objects.
/// </summary>
internal sealed class NamedElementIterator : XPathNodeIterator
{
    private readonly NameTest _test;

    // The cursors of the top and of the ancestors of what has been found. Clones share them.
    private readonly Dictionary<ElementNode, NavigatorCursor> _cursors = new(ReferenceEqualityComparer.Instance);
    private NodeNavigator _current;
    private ChildWalk _children;
    private DescendantRows _descendants;
    private ElementNode? _first;
    private int _position;

    /// <param name="navigator">The navigator that asks.</param>
    /// <param name="top">An element that is no copy.</param>
    /// <param name="test">The name.</param>
    /// <param name="takesTop">Whether the top itself is looked at too.</param>
    public NamedElementIterator(NodeNavigator navigator, NavigatorCursor top, NameTest test, bool takesTop)
    {
        var element = (ElementNode)top.Node;
        _current = navigator;
        _test = test;
        _cursors[element] = top;
        _children = new(element);
        _descendants = new(element.Flat!.Value);
        _first = takesTop && test.Passes(element) ? element : null;
    }

    public bool GoesDeep { get; init; }

    public override XPathNavigator Current => _current;

    public override int CurrentPosition => _position;

    public override XPathNodeIterator Clone()
    {
        var copy = (NamedElementIterator)MemberwiseClone();
        copy._current = (NodeNavigator)_current.Clone();
        return copy;
    }

    public override bool MoveNext()
    {
        ElementNode? found = _first ?? (GoesDeep ? _descendants.Next(_test) : _children.NextElement(_test));
        if (found is null)
        {
            return false;
        }

        _current.Go(_first is null ? CursorOf(found.Parent!).Holding(found) : _cursors[found]);
        _first = null;
        _position++;
        return true;
    }

    private NavigatorCursor CursorOf(ElementNode ancestor)
    {
        Stack<ElementNode>? below = null;
        NavigatorCursor? cursor;
        while (!_cursors.TryGetValue(ancestor, out cursor))
        {
            (below ??= []).Push(ancestor);
            ancestor = ancestor.Parent!;
        }

        while (below is not null && below.TryPop(out ElementNode? next))
        {
            cursor = cursor.Holding(next);
            _cursors[next] = cursor;
        }

        return cursor;
    }
}
