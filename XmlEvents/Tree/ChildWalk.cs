using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// Steps through an element's children, parsed or constructed. It makes only the nodes that are asked for.
/// </summary>
internal struct ChildWalk
{
    private readonly ElementNode _parent;

    // The element whose children these are by birth. A copy shares them with its original.
    private readonly ElementNode? _original;
    private ChildRows _rows;
    private int _position;

    public ChildWalk(ElementNode parent)
    {
        _parent = parent;
        if (parent.Flat is { } flat)
        {
            _original = flat.Node;
            _rows = flat.Children;
        }
    }

    public readonly ElementNode Parent => _parent;

    public readonly Node Current =>
        _original is null
            ? _parent.NodeAt(_position - 1)
            : _parent.Adopt(_rows.Current.Page.NodeAt(_rows.Current.Row, _original, _position), _original, _position);

    public bool MoveNext()
    {
        _position++;
        return _original is null ? _position <= _parent.NodeCount : _rows.MoveNext();
    }

    /// <summary>The next child element that passes a test, or null.</summary>
    public ElementNode? NextElement(NameTest test = default)
    {
        while (MoveNext())
        {
            bool mayPass =
                _original is null || (_rows.Current.Kind == RowKind.Element && test.Admits(_rows.Current.Name));
            if (mayPass && Current is ElementNode child && (_original is not null || test.Passes(child)))
            {
                return child;
            }
        }

        return null;
    }
}
