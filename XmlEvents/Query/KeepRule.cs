namespace XmlEvents.Query;

/// <summary>Which of their earlier children the ancestors of records keep.</summary>
internal sealed class KeepRule
{
    private readonly HashSet<PathBranch> _served;

    private KeepRule(Selector selector, int reach, IReadOnlyList<NodePath> served)
    {
        Selector = selector;
        Reach = reach;
        _served = [.. served.SelectMany(path => path.Branches)];
    }

    public Selector Selector { get; }

    /// <summary>How many of a record's ancestors, from its parent on, may be asked for their children.</summary>
    public int Reach { get; }

    /// <summary>
    /// Whether a path that it was made for ends at an ancestor, and so asks for text that is never kept.
    /// </summary>
    public bool AsksForText => _served.Any(path => path.Visits is [.., { Height: > 0, Child: null }]);

    /// <summary>Whether no branch ends in <c>*</c>, which is meant to take only what can be kept.</summary>
    public bool NamesAllItKeeps => Selector.Branches.All(branch => branch[^1].NameTest.Name is not null);

    /// <summary>The rule for what a caller named, and for all that some paths from a record can reach.</summary>
    /// <param name="written">A selector, or null.</param>
    /// <param name="paths">The paths.</param>
    /// <returns>Null if nothing leads to an ancestor's content.</returns>
    /// <exception cref="XmlScanException">The selector cannot be understood.</exception>
    public static KeepRule? For(string? written, IReadOnlyList<NodePath> paths)
    {
        AncestorVisit[] visits = [.. paths.SelectMany(path => path.Visits).Where(visit => visit.Height > 0)];
        if (written is null && visits is [])
        {
            return null;
        }

        List<PathStep[]> branches = written is null ? [] : [.. SelectorParser.Parse(written).Branches];
        AncestorVisit[] toChildren = [.. visits.Where(visit => visit.Child is not null)];
        branches.AddRange(toChildren.Select(visit => new[] { visit.Child!.On(PathAxis.Descendant) }));
        branches = [.. branches.DistinctBy(Selector.TextOf)];
        if (branches.Sum(branch => branch.Length) > Selector.MostSteps)
        {
            branches =
            [
                [PathStep.Any(PathAxis.Descendant)],
            ];
        }

        int reach = written is null ? toChildren.Select(visit => visit.Height).DefaultIfEmpty().Max() : int.MaxValue;
        return new(new(string.Join('|', branches.Select(Selector.TextOf)), branches), reach, paths);
    }

    /// <summary>Whether the rule was made for a path.</summary>
    public bool Serves(PathBranch path) => _served.Contains(path);

    /// <summary>Whether what was kept under some branches is just what this rule would have kept.</summary>
    public bool KeepsTheSameAs(IReadOnlyList<string> branches) => Selector.BranchTexts.ToHashSet().SetEquals(branches);
}
