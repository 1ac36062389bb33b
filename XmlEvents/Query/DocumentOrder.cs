namespace XmlEvents.Query;

/// <summary>The order in the document of what paths from one start lead to.</summary>
internal sealed class DocumentOrder : IComparer<PathMatch>
{
    public static DocumentOrder Instance { get; } = new();

    /// <summary>Sorts the matches from an index on, and leaves one of each node.</summary>
    public void Merge(List<PathMatch> found, int first)
    {
        found.Sort(first, found.Count - first, this);
        int kept = first + 1;
        for (int index = kept; index < found.Count; index++)
        {
            if (Compare(found[kept - 1], found[index]) != 0)
            {
                found[kept++] = found[index];
            }
        }

        found.RemoveRange(kept, found.Count - kept);
    }

    public int Compare(PathMatch x, PathMatch y) =>
        Compare(x.Element, y.Element) is var order and not 0 ? order : IndexOf(x).CompareTo(IndexOf(y));

    /// <summary>An element comes before its attributes.</summary>
    private static int IndexOf(PathMatch match) =>
        match.Attribute is { } name ? match.Element.IndexOfAttribute(name) : -1;

    private static int DepthOf(ElementNode element)
    {
        int depth = 0;
        for (ElementNode? parent = element.Parent; parent is not null; parent = parent.Parent)
        {
            depth++;
        }

        return depth;
    }

    /// <summary>
    /// Compares positions and not objects, since a copy makes new objects for its children at each visit.
    /// </summary>
    private static int Compare(ElementNode? left, ElementNode? right)
    {
        int lead = DepthOf(left!) - DepthOf(right!);
        int order = lead;
        while (!ReferenceEquals(left, right))
        {
            if (lead == 0 && RankOf(left!).CompareTo(RankOf(right!)) is var higher and not 0)
            {
                order = higher;
            }

            left = lead >= 0 ? left!.Parent : left;
            right = lead <= 0 ? right!.Parent : right;
            lead -= Math.Sign(lead);
        }

        return order;
    }

    /// <summary>Kept children are numbered apart, and come before the record and its ancestors.</summary>
    private static long RankOf(ElementNode element) =>
        element.Parent is AncestorNode parent && !IsKept(element, parent) ? long.MaxValue : element.Position;

    private static bool IsKept(ElementNode element, AncestorNode parent) =>
        element.Position <= parent.NodeCount
        && element.Position >= 1
        && parent.NodeAt((int)element.Position - 1) is ElementNode kept
        && kept.IsSameChild(element);
}
