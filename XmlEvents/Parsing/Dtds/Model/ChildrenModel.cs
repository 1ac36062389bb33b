namespace XmlEvents.Parsing.Dtds.Model;

/// <summary>
/// Says which children may follow which in element content. A position is one of the model's names, numbered from the
/// left, and <see cref="Start"/> is before them all. What may follow is worked out from the tree for each step, since
/// tables of that grow with the square of the model.
/// </summary>
internal sealed class ChildrenModel
{
    public const int Start = -1;

    private readonly List<Node> _leaves = [];
    private readonly Dictionary<string, List<int>> _positions = [];
    private readonly Node _root;

    public ChildrenModel(Particle model) => _root = Add(model, null, firstDepth: 0);

    /// <summary>Every position of a name, in order.</summary>
    public List<int>? PositionsOf(string name) => _positions.GetValueOrDefault(name);

    public bool MayEnd(int position)
    {
        if (position == Start)
        {
            return _root.Particle.MayBeEmpty;
        }

        Node node = _leaves[position];
        while (node.MayEndParent)
        {
            node = node.Parent!;
        }

        return node == _root;
    }

    /// <summary>Adds those of some positions, which are in order, that may follow one. It may add one twice.</summary>
    public void Follow(int position, List<int> candidates, List<int> found)
    {
        if (position == Start)
        {
            AddFirsts(0, _root.End, 0, candidates, found);
            return;
        }

        for (Node? node = _leaves[position]; node is not null; node = node.MayEndParent ? node.Parent : null)
        {
            AddFirsts(node.Particle.Repeats ? node.First : node.End, node.Reach, node.Depth, candidates, found);
        }
    }

    /// <summary>The names that may follow any of some positions.</summary>
    public IEnumerable<string> NamesAfter(IEnumerable<int> positions)
    {
        List<int> all = [.. Enumerable.Range(0, _leaves.Count)];
        List<int> found = [];
        foreach (int position in positions)
        {
            Follow(position, all, found);
        }

        return found.Order().Select(position => _leaves[position].Particle.Name!).Distinct();
    }

    /// <summary>Adds the candidates in a range that can start their ancestor at a depth.</summary>
    private void AddFirsts(int from, int until, int depth, List<int> candidates, List<int> found)
    {
        int index = candidates.Count == 1 ? 0 : candidates.BinarySearch(from);
        for (index = index < 0 ? ~index : index; index < candidates.Count && candidates[index] < until; index++)
        {
            if (candidates[index] >= from && _leaves[candidates[index]].FirstDepth <= depth)
            {
                found.Add(candidates[index]);
            }
        }
    }

    private Node Add(Particle particle, Node? parent, int firstDepth)
    {
        var node = new Node(particle, parent, _leaves.Count, firstDepth);
        if (particle.Name is { } name)
        {
            _positions.TryAdd(name, []);
            _positions[name].Add(_leaves.Count);
            _leaves.Add(node);
        }

        var items = new Node[particle.Items.Length];
        for (int index = 0; index < items.Length; index++)
        {
            items[index] = Add(particle.Items[index], node, firstDepth);
            if (!particle.IsChoice && !particle.Items[index].MayBeEmpty)
            {
                firstDepth = node.Depth + 1;
            }
        }

        node.End = _leaves.Count;
        node.Reach = node.End;
        for (int index = items.Length - 1; index >= 0; index--)
        {
            items[index].LinkTo(particle.IsChoice || index == items.Length - 1 ? null : items[index + 1]);
        }

        return node;
    }

    private sealed class Node(Particle particle, Node? parent, int first, int firstDepth)
    {
        public Particle Particle => particle;

        public Node? Parent => parent;

        public int Depth { get; } = parent?.Depth + 1 ?? 0;

        /// <summary>Its first position.</summary>
        public int First => first;

        /// <summary>The position after its last.</summary>
        public int End { get; set; }

        /// <summary>The position after the last of the siblings that may come right after it.</summary>
        public int Reach { get; set; }

        /// <summary>The depth of the outermost ancestor that can start with it; its own if there is none.</summary>
        public int FirstDepth => firstDepth;

        public bool MayEndParent { get; private set; }

        /// <summary>Notes the sibling that follows it in a sequence, which has been linked already.</summary>
        public void LinkTo(Node? next)
        {
            MayEndParent = next is null || (next.Particle.MayBeEmpty && next.MayEndParent);
            if (next is not null)
            {
                Reach = next.Particle.MayBeEmpty ? next.Reach : next.End;
            }
        }
    }
}
