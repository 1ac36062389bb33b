namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>A pattern's nodes, numbered and linked, so that a match can go on from any of them.</summary>
internal sealed class PatternTree
{
    /// <summary>The turns that a repeat without a bound has left.</summary>
    public const int Endless = int.MaxValue;

    private readonly List<Spot> _spots = [];

    public PatternTree(PatternNode root) => Add(root, null, 0);

    /// <summary>In the order of the pattern's text, with the root first.</summary>
    public IReadOnlyList<Spot> Spots => _spots;

    private Spot Add(PatternNode node, Spot? parent, int width)
    {
        var spot = new Spot(_spots.Count, node, parent, width);
        _spots.Add(spot);
        List<PatternNode> children = node switch
        {
            PatternNode.Sequence sequence => sequence.Parts,
            PatternNode.Choice choice => choice.Branches,
            PatternNode.Repeat { Most: not 0 } repeat => [repeat.Body],
            _ => [],
        };
        Spot? previous = null;
        foreach (PatternNode child in children)
        {
            Spot added = Add(child, spot, spot.Counts ? width + 2 : width);
            spot.FirstChild ??= added;
            previous?.NextSibling = added;
            previous = added;
        }

        return spot;
    }

    /// <summary>A node in its place.</summary>
    internal sealed class Spot(int number, PatternNode node, Spot? parent, int width)
    {
        public int Number => number;

        public Spot? Parent => parent;

        public Spot? FirstChild { get; set; }

        public Spot? NextSibling { get; set; }

        /// <summary>How many numbers say where the counted repeats around it stand: two for each.</summary>
        public int Width => width;

        public bool MatchesEmpty { get; } = node.MatchesEmpty;

        public bool IsSequence { get; } = node is PatternNode.Sequence;

        /// <summary>What it reads, if it is one character.</summary>
        public CharSet? Set { get; } = (node as PatternNode.Character)?.Set;

        /// <summary>The turns that its child must take. Turns that read nothing are never needed.</summary>
        public int Least { get; } = node is PatternNode.Repeat { MatchesEmpty: false } repeat ? repeat.Least : 0;

        /// <summary>The turns that its child may take.</summary>
        public int Most { get; } = node is PatternNode.Repeat repeat ? repeat.Most ?? Endless : 1;

        /// <summary>Whether it is a repeat that must count its turns, unlike <c>?</c>, <c>*</c> and <c>+</c>.</summary>
        public bool Counts => Least > 1 || Most is > 1 and < Endless;
    }
}
