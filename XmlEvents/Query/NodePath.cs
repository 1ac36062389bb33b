namespace XmlEvents.Query;

/// <summary>
/// A path from an element to elements and attributes: all that any of its branches leads to, each node once, in
/// document order. Any number of threads may share one.
/// </summary>
internal sealed class NodePath(PathBranch[] branches)
{
    public IReadOnlyList<PathBranch> Branches => branches;

    /// <summary>Where it looks into its start or an ancestor.</summary>
    public IEnumerable<AncestorVisit> Visits => branches.SelectMany(branch => branch.Visits);

    /// <inheritdoc cref="PathBranch.LeavesStart"/>
    public bool LeavesStart { get; } = branches.Any(branch => branch.LeavesStart);

    /// <inheritdoc cref="PathBranch.MayEndAtStart"/>
    public bool MayEndAtStart { get; } = branches.Any(branch => branch.MayEndAtStart);

    /// <inheritdoc cref="PathBranch.MayMeet"/>
    public bool MayMeet(NodePath other) => branches.Any(branch => other.Branches.Any(branch.MayMeet));

    /// <summary>Whether it takes a match by a name that matches in any namespace.</summary>
    public bool TakesByBareName(in PathMatch match)
    {
        foreach (PathBranch branch in branches)
        {
            if (!match.IsAttribute && branch.BareName == match.LocalName)
            {
                return true;
            }
        }

        return false;
    }

    /// <inheritdoc cref="PathBranch.Find"/>
    public void Find(ElementNode start, List<PathMatch> found, bool wantsText = true)
    {
        int first = found.Count;
        int branchesFound = 0;
        foreach (PathBranch branch in branches)
        {
            int before = found.Count;
            branch.Find(start, found, wantsText);
            branchesFound += found.Count > before ? 1 : 0;
        }

        if (branchesFound > 1)
        {
            DocumentOrder.Instance.Merge(found, first);
        }
    }
}
