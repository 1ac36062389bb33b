using System.Xml.XPath;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree.Bridges;

/// <summary>How a node belongs to its parent. Document order has them in this order.</summary>
internal enum CursorAxis
{
    Namespace,
    Attribute,
    Child,
}

/// <summary>
/// A place in the tree that a navigator and its clones show. Each visit makes a new cursor. Once places are compared,
/// one cursor stands for all of the same element, so that no comparison walks to the root.
/// </summary>
internal sealed class NavigatorCursor
{
    private static readonly NamespaceBinding XmlPrefix = new("xml", NodeName.XmlNamespace, 0);

    private readonly int _depth;

    // An ancestor, at distances that reach any other in a logarithmic number of moves (skew-binary jump pointers).
    private readonly NavigatorCursor _jump;
    private NavigatorCursor? _representative;
    private Dictionary<int, NavigatorCursor>? _representativeChildren;
    private NamespaceBinding[]? _ownNamespaces;

    public NavigatorCursor(DocumentNode document, RecordView? above = null)
    {
        Above = above;
        Node = document;
        Axis = CursorAxis.Child;
        _jump = this;
        _representative = this;
    }

    private NavigatorCursor(NavigatorCursor parent, Node node, CursorAxis axis, int index)
    {
        Parent = parent;
        Node = node;
        Axis = axis;
        Index = index;
        _depth = parent._depth + 1;
        NavigatorCursor far = parent._jump;
        _jump = parent._depth - far._depth == far._depth - far._jump._depth ? far._jump : parent;
    }

    public NavigatorCursor? Parent { get; }

    public Node Node { get; }

    public CursorAxis Axis { get; }

    /// <summary>
    /// Grows along the axis. A namespace has its binding's order, negated: the innermost comes first.
    /// </summary>
    public int Index { get; }

    /// <summary>For the document and the ancestors of a record: the record's view.</summary>
    public RecordView? Above { get; private init; }

    /// <summary>Of a place that is <see cref="Above"/> a record: all the text that is known of it.</summary>
    public string KnownText => Above!.TextFrom(Math.Max(_depth - 1, 0));

    public NavigatorCursor Root => AncestorAt(0);

    private int ListedChildren => (Node as ElementNode)?.NodeCount ?? 0;

    /// <summary>Of an element or the document: the one cursor that stands for its place.</summary>
    private NavigatorCursor Representative => _representative ?? FindRepresentative();

    /// <summary>The place of a view's record.</summary>
    public static NavigatorCursor AtRecord(RecordView view)
    {
        var cursor = new NavigatorCursor(new DocumentNode([view.Way[0]], default), view);
        while (cursor.Above is not null)
        {
            cursor = cursor.TowardRecord();
        }

        return cursor;
    }

    public bool IsSameAs(NavigatorCursor other) =>
        (_depth, Axis, Index) == (other._depth, other.Axis, other.Index) && HasSameParent(other);

    public bool IsAbove(NavigatorCursor other) => _depth < other._depth && IsSameAs(other.AncestorAt(_depth));

    /// <summary>Negative if this place comes first in the document, and 0 if the two are the same.</summary>
    public int CompareTo(NavigatorCursor other)
    {
        NavigatorCursor left = AncestorAt(other._depth);
        NavigatorCursor right = other.AncestorAt(_depth);
        if (left.IsSameAs(right))
        {
            return _depth.CompareTo(other._depth);
        }

        while (!left.HasSameParent(right))
        {
            bool canJump = left._jump.Representative != right._jump.Representative;
            left = canJump ? left._jump : left.Parent!;
            right = canJump ? right._jump : right.Parent!;
        }

        return left.Axis == right.Axis ? left.Index.CompareTo(right.Index) : left.Axis - right.Axis;
    }

    public NavigatorCursor? ChildAt(int index)
    {
        if (Above is not null)
        {
            Above.HasLookedOutside |= _depth > 0;
            if (index == ListedChildren)
            {
                return TowardRecord();
            }
        }

        Node? child = Node switch
        {
            ElementNode element when (uint)index < element.NodeCount => element.NodeAt(index),
            DocumentNode document when (uint)index < document.Nodes.Count => document.Nodes[index],
            _ => null,
        };
        return child is null ? null : new(this, child, CursorAxis.Child, index);
    }

    /// <summary>The place of a child of a parsed element, whose position says where it stands.</summary>
    public NavigatorCursor Holding(ElementNode child) => new(this, child, CursorAxis.Child, (int)child.Position - 1);

    /// <summary>The first attribute from an index on that declares no namespace.</summary>
    public NavigatorCursor? AttributeFrom(int from)
    {
        if (Node is not ElementNode element)
        {
            return null;
        }

        int index = Array.FindIndex(element.AttributeData, from, attribute => attribute.Name.DeclaredPrefix is null);
        return index < 0 ? null : new(this, element.AttributeAt(index), CursorAxis.Attribute, index);
    }

    /// <summary>The element's namespace node that follows another, or its first.</summary>
    public NavigatorCursor? NamespaceAfter(NavigatorCursor? previous, XPathNamespaceScope scope)
    {
        if (Node is not ElementNode element)
        {
            return null;
        }

        bool isLocal = scope == XPathNamespaceScope.Local;
        NamespaceBinding[] bindings = isLocal && _depth > 1 ? OwnNamespaces(element) : element.Scope.Bindings;
        int limit = -previous?.Index ?? int.MaxValue;
        int found = bindings.AsSpan().BinarySearch(new OrderKey(limit));
        for (int index = (found < 0 ? ~found : found) - 1; index >= 0; index--)
        {
            // An empty default namespace (xmlns="") is a node only in the local scope.
            NamespaceBinding binding = bindings[index];
            if (binding.Prefix != "xml" && (binding.Uri.Length > 0 || (isLocal && _depth > 1 && binding.Prefix == "")))
            {
                return NamespaceNode(binding);
            }
        }

        return scope == XPathNamespaceScope.All && limit > XmlPrefix.Order ? NamespaceNode(XmlPrefix) : null;
    }

    private NavigatorCursor TowardRecord() =>
        new(this, Above!.Way[_depth], CursorAxis.Child, ListedChildren)
        {
            Above = _depth + 1 < Above.Way.Length ? Above : null,
        };

    private bool HasSameParent(NavigatorCursor other) =>
        Parent == other.Parent || Parent?.Representative == other.Parent?.Representative;

    private NavigatorCursor FindRepresentative()
    {
        var waiting = new Stack<NavigatorCursor>();
        for (NavigatorCursor at = this; at._representative is null; at = at.Parent!)
        {
            waiting.Push(at);
        }

        foreach (NavigatorCursor cursor in waiting)
        {
            Dictionary<int, NavigatorCursor> siblings = cursor.Parent!.Representative._representativeChildren ??= [];
            siblings.TryAdd(cursor.Index, cursor);
            cursor._representative = siblings[cursor.Index];
        }

        return _representative!;
    }

    /// <summary>The bindings, in order, in which an element differs from its parent.</summary>
    private NamespaceBinding[] OwnNamespaces(ElementNode element) =>
        _ownNamespaces ??= [
            .. element
                .OwnBindings()
                .Select(own => element.Scope.Find(own.Prefix)!)
                .Where(binding => binding.Uri != (element.Parent!.Scope.Find(binding.Prefix)?.Uri ?? ""))
                .Distinct()
                .OrderBy(binding => binding.Order),
        ];

    private NavigatorCursor NamespaceNode(NamespaceBinding binding)
    {
        var declaration = new AttributeNode(new(NodeName.Declaring(binding.Prefix), binding.Uri), Node, 0, default);
        return new(this, declaration, CursorAxis.Namespace, -binding.Order);
    }

    /// <summary>The ancestor at a depth, or this cursor if it lies no deeper.</summary>
    private NavigatorCursor AncestorAt(int depth)
    {
        NavigatorCursor at = this;
        while (at._depth > depth)
        {
            at = at._jump._depth >= depth ? at._jump : at.Parent!;
        }

        return at;
    }

    private readonly struct OrderKey(int order) : IComparable<NamespaceBinding>
    {
        public int CompareTo(NamespaceBinding? other) => order.CompareTo(other!.Order);
    }
}
