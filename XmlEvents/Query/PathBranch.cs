using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>
/// One branch of a <see cref="NodePath"/>. It leads to elements, or to an attribute of each, in document order, and no
/// step looks at an element twice. Any number of threads may share one.
/// </summary>
/// <param name="written">Its text.</param>
/// <param name="steps">The steps to the elements.</param>
/// <param name="attribute">The attribute's written name or <c>{uri}name</c>; null for the elements' text.</param>
internal sealed class PathBranch(string written, PathStep[] steps, string? attribute)
{
    private const int MostStepsOnStack = 64;

    private readonly bool _keepsToOneDepth = steps.All(step => step.Axis is PathAxis.Child or PathAxis.Parent);
    private readonly bool _leadsOnlyToChildren =
        steps.Length <= MostStepsOnStack && steps.All(step => step.Axis == PathAxis.Child);
    private readonly int _levelsUp = LevelsUp(steps);

    /// <summary>As it was written.</summary>
    public string Text => written;

    /// <summary>The attribute that it ends in, or null.</summary>
    public string? Attribute => attribute;

    /// <summary>Where it looks into its start or an ancestor, the lowest first.</summary>
    public AncestorVisit[] Visits { get; } = AncestorVisit.Of(steps, asksForText: attribute is null);

    /// <summary>The name that it takes elements by, if that matches in any namespace; else null.</summary>
    public string? BareName { get; } =
        attribute is null && steps is [.., { NameTest: { Name: { } name, NamespaceUri: null } }] && !name.Contains(':')
            ? name
            : null;

    /// <summary>Whether it can get above its start.</summary>
    public bool LeavesStart => _levelsUp > 0;

    /// <summary>Whether it can lead to its start, and not to an attribute of that.</summary>
    public bool MayEndAtStart { get; } =
        attribute is null && 2 * steps.Count(step => step.Axis == PathAxis.Parent) >= steps.Length;

    private PathStep? FirstStep => steps.FirstOrDefault();

    /// <summary>Whether two paths can both lead into one child of their start.</summary>
    public bool MayMeet(PathBranch other) =>
        FirstStep is { Axis: not PathAxis.Parent } own
        && other.FirstStep is { Axis: not PathAxis.Parent } others
        && (own.Axis != PathAxis.Child || others.Axis != PathAxis.Child || own.Overlaps(others));

    /// <summary>Adds all that the path leads to.</summary>
    /// <param name="start">Where it starts.</param>
    /// <param name="found">Receives the matches.</param>
    /// <param name="wantsText">Whether the elements' text will be asked for, and so is worth having at hand.</param>
    /// <exception cref="XmlScanException">It leads to something that an ancestor did not keep.</exception>
    public void Find(ElementNode start, List<PathMatch> found, bool wantsText = true)
    {
        if (_levelsUp > 0 || start is AncestorNode)
        {
            RequireKept(start);
        }

        if (_leadsOnlyToChildren && start.OwnFlat is { } flat)
        {
            FollowRows(flat, 0, found);
        }
        else if (_keepsToOneDepth)
        {
            foreach (ElementNode element in FollowByLevel(start))
            {
                Add(found, element, text: null);
            }
        }
        else if (!TryFindLeaves(start, found))
        {
            var outline = new ElementOutline(start, _levelsUp);
            foreach (int row in outline.Follow(steps))
            {
                Add(found, outline[row], attribute is null && wantsText ? outline.TextAt(row) : null);
            }
        }
    }

    /// <summary>How far above its start a path can get.</summary>
    private static int LevelsUp(PathStep[] steps)
    {
        int height = 0;
        int greatest = 0;
        foreach (PathStep step in steps)
        {
            height += step.Axis switch
            {
                PathAxis.Parent => 1,
                PathAxis.SelfOrDescendant => 0,
                _ => -1,
            };
            greatest = Math.Max(greatest, height);
        }

        return greatest;
    }

    private static void AddChildren(List<ElementNode> found, ElementNode parent, PathStep step)
    {
        var children = new ChildWalk(parent);
        while (children.NextElement(step.NameTest) is { } child)
        {
            if (step.Matches(child))
            {
                found.Add(child);
            }
        }
    }

    private void RequireKept(ElementNode start)
    {
        ElementNode? element = start;
        int height = 0;
        foreach (AncestorVisit visit in Visits)
        {
            for (; height < visit.Height; height++)
            {
                element = element?.Parent;
            }

            (element as AncestorNode)?.RequireKept(this, visit.Child, start);
        }
    }

    private void Add(List<PathMatch> found, ElementNode element, string? text)
    {
        if (attribute is null)
        {
            // The text of the children that happen to be kept is not the ancestor's.
            found.Add(new(element, element is AncestorNode ? "" : text, attribute: null));
        }
        else if (element.Attribute(attribute) is { } value)
        {
            found.Add(new(element, value, attribute));
        }
    }

    /// <summary>
    /// The quick way for <c>//name</c>. It gives up at an element with more than text, since those may nest, and each
    /// would then walk the same rows for its text.
    /// </summary>
    private bool TryFindLeaves(ElementNode start, List<PathMatch> found)
    {
        if (steps is not [{ Axis: PathAxis.Descendant } step] || start.OwnFlat is not { } flat)
        {
            return false;
        }

        int before = found.Count;
        var descendants = new DescendantRows(flat);
        while (descendants.Next(step.NameTest) is { } element)
        {
            if (attribute is null && !element.Flat!.Value.TryGetLoneText(out _))
            {
                found.RemoveRange(before, found.Count - before);
                return false;
            }

            if (step.Matches(element))
            {
                Add(found, element, text: null);
            }
        }

        return true;
    }

    private void FollowRows(NodeRef element, int stepsDone, List<PathMatch> found)
    {
        if (stepsDone == steps.Length)
        {
            string? value = attribute is null ? null : element.Attribute(attribute);
            if (attribute is null || value is not null)
            {
                found.Add(new(element, value, attribute));
            }

            return;
        }

        PathStep step = steps[stepsDone];
        foreach (NodeRef child in element.Children)
        {
            if (child.Kind == RowKind.Element && step.Matches(child))
            {
                FollowRows(child, stepsDone + 1, found);
            }
        }
    }

    // Elements of one depth do not nest: their children come in order, and those that share a parent are neighbours.
    private List<ElementNode> FollowByLevel(ElementNode start)
    {
        List<ElementNode> reached = [start];
        foreach (PathStep step in steps)
        {
            List<ElementNode> next = [];
            foreach (ElementNode element in reached)
            {
                if (step.Axis == PathAxis.Child)
                {
                    AddChildren(next, element, step);
                }
                else if (element.Parent is { } parent && (next.Count == 0 || !ReferenceEquals(next[^1], parent)))
                {
                    next.Add(parent);
                }
            }

            reached = next;
        }

        return reached;
    }
}
