using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>
/// One edit of an element: gathers what paths lead to, and then copies only the elements on the way there.
/// </summary>
internal sealed class TreeEdit(ElementNode top)
{
    private readonly Spot _top = new(top);

    // The children of a copy get new objects at each visit, so several keys may have one spot.
    private readonly Dictionary<ElementNode, Spot> _spots = new(ReferenceEqualityComparer.Instance);

    /// <summary>Takes in what a path leads to, and returns it. The path must stay within the element.</summary>
    public List<PathMatch> Add(NodePath path)
    {
        List<PathMatch> found = [];
        path.Find(top, found, wantsText: false);
        foreach (PathMatch match in found)
        {
            Spot spot = SpotOf(match.Element);
            if (match.Attribute is { } attribute)
            {
                (spot.Attributes ??= []).Add(attribute);
            }
            else
            {
                spot.IsMatch = true;
            }
        }

        return found;
    }

    public ElementNode Remove() => Apply(_ => null, _ => null, entersMatches: false);

    public ElementNode Replace(Func<ElementNode, ElementNode?> replace) =>
        Apply(replace, value => value, entersMatches: true);

    public ElementNode SetValues(Func<string, string> change) =>
        Apply(element => WithText(element, change), change, entersMatches: false);

    private static ElementNode WithText(ElementNode element, Func<string, string> change)
    {
        string old = element.Text;
        string text = change(old);
        if (text == old && element.Nodes.All(node => node is TextNode))
        {
            return element;
        }

        bool isCData = element.Nodes is [TextNode { IsCData: true }];
        return text.Length == 0 ? element.WithNodes() : element.WithNodes(new TextNode(text, isCData));
    }

    private static ElementNode WithAttributes(Spot spot, Func<string, string?> change)
    {
        ElementNode element = spot.Element;
        foreach (string name in spot.Attributes ?? [])
        {
            if (element.Attribute(name) is { } old && change(old) is var value && value != old)
            {
                element = element.WithAttribute(name, value);
            }
        }

        return element;
    }

    /// <summary>The children after the edit, or null if they are as they were.</summary>
    private static List<Node>? EditedChildren(Spot spot)
    {
        if (!spot.HasChangedChild)
        {
            return null;
        }

        List<Node?> nodes = new(spot.Element.NodeCount);
        var children = new ChildWalk(spot.Element);
        while (children.MoveNext())
        {
            Node child = children.Current;
            Spot? inner = child is ElementNode element ? spot.Children!.GetValueOrDefault(element) : null;
            nodes.Add(inner is null ? child : inner.Result);
        }

        return RemovedLines.Close(nodes, spot.Element);
    }

    private Spot SpotOf(ElementNode element)
    {
        Stack<ElementNode>? below = null;
        Spot? spot = _top;
        while (!ReferenceEquals(element, top) && !_spots.TryGetValue(element, out spot))
        {
            (below ??= []).Push(element);
            element = element.Parent!;
        }

        spot ??= _top;
        while (below is { Count: > 0 })
        {
            ElementNode next = below.Pop();
            spot = _spots[next] = spot.Child(next);
        }

        return spot;
    }

    /// <summary>Edits the spots in the order of their end tags.</summary>
    private ElementNode Apply(
        Func<ElementNode, ElementNode?> changeElement,
        Func<string, string?> changeAttribute,
        bool entersMatches
    )
    {
        // Parents come before their children here, and later siblings before earlier ones.
        List<Spot> order = [];
        var pending = new Stack<Spot>([_top]);
        while (pending.TryPop(out Spot? spot))
        {
            order.Add(spot);
            if (spot.Children is not null && (entersMatches || !spot.IsMatch))
            {
                foreach (Spot child in spot.Children.Values)
                {
                    pending.Push(child);
                }
            }
        }

        for (int index = order.Count - 1; index >= 0; index--)
        {
            Spot spot = order[index];
            ElementNode element = WithAttributes(spot, changeAttribute);
            element = EditedChildren(spot) is { } children ? element.WithNodes(children) : element;
            spot.Result = spot.IsMatch ? changeElement(element) : element;
            spot.Parent?.HasChangedChild |= !ReferenceEquals(spot.Result, spot.Element);
        }

        return _top.Result!;
    }

    /// <summary>An element that is matched, or has a match in it.</summary>
    private sealed class Spot(ElementNode element, Spot? parent = null)
    {
        public ElementNode Element => element;

        public Spot? Parent => parent;

        public OrderedDictionary<ElementNode, Spot>? Children { get; private set; }

        public List<string>? Attributes { get; set; }

        public bool IsMatch { get; set; }

        public bool HasChangedChild { get; set; }

        public ElementNode? Result { get; set; }

        public Spot Child(ElementNode child)
        {
            Children ??= new(SameChild.Instance);
            return Children.TryGetValue(child, out Spot? known) ? known : Children[child] = new(child, this);
        }
    }

    private sealed class SameChild : IEqualityComparer<ElementNode>
    {
        public static SameChild Instance { get; } = new();

        public bool Equals(ElementNode? x, ElementNode? y) => ReferenceEquals(x, y) || x!.IsSameChild(y!);

        public int GetHashCode(ElementNode obj) => HashCode.Combine(obj.Position, obj.Line, obj.Column);
    }
}
