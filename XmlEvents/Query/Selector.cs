using System.Numerics;
using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>What the name in a start tag says about an element.</summary>
internal enum Selection
{
    No,
    Maybe,
    Yes,
}

/// <summary>
/// Which elements are records. Its state at an element is a set of bits: the steps that a child may match next.
/// </summary>
internal sealed class Selector
{
    public const int MostSteps = 64;

    /// <summary>The warning about what <see cref="FirstInside"/> finds.</summary>
    public const string NestedRecord =
        "This element matches the selector but is inside a record, so it is not counted and gets no row of its own. "
        + "To take those of one level, select them by their path from the root.";

    private readonly PathStep[] _steps;

    // Sets of steps: those that start a path at the root or at any depth, and those that end one.
    private readonly ulong _start;
    private readonly ulong _anywhere;
    private readonly ulong _last;
    private readonly ulong _lastDecidedByName;

    /// <param name="text">The selector as it was written.</param>
    /// <param name="paths">Its alternatives. Only the first step of each may look deeper than at children.</param>
    public Selector(string text, IReadOnlyList<PathStep[]> paths)
    {
        Text = text;
        Branches = paths;
        List<PathStep> steps = [];
        foreach (PathStep[] path in paths)
        {
            (path[0].Axis == PathAxis.Child ? ref _start : ref _anywhere) |= 1UL << steps.Count;
            steps.AddRange(path);
            _last |= 1UL << (steps.Count - 1);
            _lastDecidedByName |= path.All(step => step.IsDecidedByName) ? 1UL << (steps.Count - 1) : 0;
        }

        _steps = [.. steps];
    }

    /// <summary>The selector for a document that is taken as a whole.</summary>
    public static Selector Nothing { get; } = new("", []);

    public string Text { get; }

    /// <summary>Its alternatives.</summary>
    public IReadOnlyList<PathStep[]> Branches { get; }

    /// <summary>The same, in one way of writing them.</summary>
    public IEnumerable<string> BranchTexts => Branches.Select(TextOf);

    /// <summary>The state outside the root.</summary>
    public ulong Start => _start;

    public static string TextOf(PathStep[] branch) =>
        (branch[0].Axis == PathAxis.Child ? "/" : "") + string.Join<PathStep>('/', branch);

    /// <summary>The branches that none of some results of <see cref="BranchesAt"/> has.</summary>
    public IEnumerable<string> BranchesNotIn(ulong matched)
    {
        int steps = 0;
        foreach (PathStep[] branch in Branches)
        {
            steps += branch.Length;
            if ((matched & (1UL << (steps - 1))) == 0)
            {
                yield return TextOf(branch);
            }
        }
    }

    /// <summary>Whether a child that a step takes could be selected, below an element in a state.</summary>
    public bool MayEnd(ulong state, PathStep child) =>
        _steps.Where((_, step) => ((state | _anywhere) & _last & (1UL << step)) != 0).Any(child.Overlaps);

    /// <summary>Whether anything below an element in this state can match.</summary>
    public bool CanMatchBelow(ulong state) => (state | _anywhere) != 0;

    /// <summary>Judges an element by its name alone. The state may then hold more steps than the true one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Selection MatchName(ulong parent, ReadOnlySpan<byte> name, out ulong state)
    {
        ulong matched = 0;
        ulong awaited = parent | _anywhere;
        for (; awaited != 0; awaited &= awaited - 1)
        {
            int step = BitOperations.TrailingZeroCount(awaited);
            matched |= _steps[step].Admits(name) ? 1UL << step : 0;
        }

        state = (matched & ~_last) << 1;
        return (matched & _lastDecidedByName) != 0 ? Selection.Yes
            : (matched & _last) != 0 ? Selection.Maybe
            : Selection.No;
    }

    /// <summary>Whether some element of a name could be a record.</summary>
    public bool MayTake(NodeName name) => Branches.Any(branch => branch[^1].NameTest.Admits(name));

    /// <summary>Whether an element is a record.</summary>
    public bool Matches(ulong parent, NodeName name, IAttributeLookup attributes, out ulong state) =>
        BranchesAt(parent, name, attributes, out state) != 0;

    /// <summary>An element of a tree that is selected, if any is.</summary>
    /// <param name="parent">The state at the tree's parent.</param>
    /// <param name="top">The tree.</param>
    public ElementNode? FindBelow(ulong parent, ElementNode top)
    {
        Stack<(ulong Parent, ElementNode Element)> waiting = new([(parent, top)]);
        while (waiting.TryPop(out (ulong Parent, ElementNode Element) next))
        {
            if (Matches(next.Parent, next.Element.NodeName, new TreeAttributes(next.Element), out ulong state))
            {
                return next.Element;
            }

            foreach (ElementNode child in next.Element.Children())
            {
                waiting.Push((state, child));
            }
        }

        return null;
    }

    /// <summary>Whether it takes an element of a tree, wherever that stands.</summary>
    public bool Takes(ElementNode element) => Branches.Any(branch => EndsAt(branch, element));

    /// <summary>The first element inside a record that would be a record too, or null.</summary>
    public ElementNode? FirstInside(ElementNode record)
    {
        for (int index = 0; index < Branches.Count; index++)
        {
            if (MayEndInside(Branches[index], record))
            {
                return record.Descendants().FirstOrDefault(Takes);
            }
        }

        return null;
    }

    /// <summary>A bit for each branch that selects an element.</summary>
    public ulong BranchesAt(ulong parent, NodeName name, IAttributeLookup attributes, out ulong state)
    {
        ulong matched = 0;
        for (ulong awaited = parent | _anywhere; awaited != 0; awaited &= awaited - 1)
        {
            int step = BitOperations.TrailingZeroCount(awaited);
            matched |= _steps[step].Matches(name, attributes) ? 1UL << step : 0;
        }

        state = (matched & ~_last) << 1;
        return matched & _last;
    }

    /// <summary>Searches by name, which makes no other nodes and for nearly every record finds nothing.</summary>
    private static bool MayEndInside(PathStep[] branch, ElementNode record)
    {
        // Before a last '*', the step that has a name says more.
        ReadOnlySpan<PathStep> steps = branch is [.., _, { NameTest.Name: null }] ? branch.AsSpan(..^1) : branch;
        if (record.OwnFlat is not { } flat || (steps.Length < branch.Length && EndsAt(steps, record)))
        {
            return true;
        }

        var descendants = new DescendantRows(flat);
        while (descendants.Next(steps[^1].NameTest) is { } element)
        {
            if (EndsAt(steps, element))
            {
                return true;
            }
        }

        return false;
    }

    private static bool EndsAt(ReadOnlySpan<PathStep> branch, ElementNode? element)
    {
        for (int step = branch.Length - 1; step >= 0; step--)
        {
            if (element is null || !branch[step].Matches(element))
            {
                return false;
            }

            element = element.Parent;
        }

        return element is null || branch[0].Axis != PathAxis.Child;
    }

    private sealed class TreeAttributes(ElementNode element) : IAttributeLookup
    {
        public string? Find(string name) => element.Attribute(name);
    }
}
