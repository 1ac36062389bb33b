using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>
/// Follows the children of one open element through its content model. It is used again for the next.
/// </summary>
/// <param name="cache">Shared by the matchers of one check.</param>
internal sealed class ChildMatcher(NameCache<ChildStep[]> cache)
{
    private ParticleTree _tree = null!;

    // The place, while there is one reading and nothing to count. Otherwise null, and the readings hold.
    private ParticleNode? _place;
    private ParticleReadings? _readings;
    private ParticleReadings? _spare;

    // Which members an xs:all has had.
    private bool[] _seen = [];

    /// <summary>Whether a child was out of place, so that order and counts are no longer followed.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Where it is in the model, if that alone decides what may follow.</summary>
    public ParticleNode? Place => _tree.IsAll ? null : _place;

    /// <summary>Whether the element may end here.</summary>
    public bool CanEnd => _tree.IsAll ? HasAllRequired() : _place?.CanEnd ?? _readings!.CanEnd();

    public void Start(ParticleTree tree)
    {
        _tree = tree;
        _place = tree.Start;
        IsLost = false;
        if (tree.IsAll)
        {
            _seen = _seen.Length < tree.Leaves.Length ? new bool[tree.Leaves.Length] : _seen;
            Array.Clear(_seen, 0, tree.Leaves.Length);
        }
    }

    /// <summary>Moves past a child. If it does not fit, the answer is false and nothing changes.</summary>
    public bool TryMatch(NodeName child, out ChildRule rule)
    {
        if (_tree.IsAll)
        {
            return TryMatchInAll(child, out rule);
        }

        if (_place is not null)
        {
            if (StepsFrom(_place, child) is [{ Route.Leaf.Counted.Length: 0 } only])
            {
                _place = only.Route.Leaf.Rest;
                rule = only.Rule;
                return true;
            }

            (_readings ??= new()).Reset(_place);
        }

        return TryMatchReadings(child, out rule);
    }

    /// <summary>Stops following the order, after a child that did not fit. An xs:all has none to lose.</summary>
    public void Lose() => IsLost = !_tree.IsAll;

    /// <summary>How a child is checked wherever it stands; null if the model has no place for it.</summary>
    public ChildRule? RuleInAnyOrder(NodeName child)
    {
        ChildRule? found = null;
        foreach ((_, ChildRule rule) in StepsFrom(_tree.AnyOrder, child))
        {
            if (found is { } earlier && !AreAlike(earlier.Declaration, rule.Declaration))
            {
                // Only its place could tell which one is meant.
                return ChildRule.Skip;
            }

            found ??= rule;
        }

        return found;
    }

    /// <summary>The leaves that the next child could match. Some may come twice.</summary>
    public IEnumerable<SchemaParticle> Expected()
    {
        if (_tree.IsAll)
        {
            return _tree.Leaves.Where((_, index) => !_seen[index]);
        }

        return (_place?.Routes() ?? _readings!.OpenRoutes()).Select(route => route.Leaf.Particle);
    }

    /// <summary>What an element that cannot end here may go on with. For an xs:all, what it lacks.</summary>
    public IEnumerable<SchemaParticle> Missing() => _tree.IsAll ? Expected().Where(leaf => leaf.Min > 0) : Expected();

    private static bool AreAlike(SchemaElement? one, SchemaElement? other) =>
        one?.Type == other?.Type
        && one?.IsNillable == other?.IsNillable
        && one?.Constraint?.Text == other?.Constraint?.Text;

    private ChildStep[] StepsFrom(ParticleNode place, NodeName child) =>
        cache.Find(place, child) ?? cache.Add(place, child, _tree.StepsFrom(place, child));

    private bool TryMatchReadings(NodeName child, out ChildRule rule)
    {
        ParticleReadings before = _readings!;
        ParticleReadings after = _spare ??= new();
        after.Clear();
        rule = default;
        for (int reading = 0; reading < before.Count; reading++)
        {
            foreach (ChildStep step in StepsFrom(before.PlaceOf(reading), child))
            {
                if (before.CanTake(reading, step.Route))
                {
                    rule = after.Count == 0 ? step.Rule : rule;
                    after.Add(before, reading, step.Route);
                }
            }
        }

        if (after.Count == 0)
        {
            return false;
        }

        _readings = after;
        _spare = before;
        _place = after.Count == 1 && after.PlaceOf(0).Counted.Length == 0 ? after.PlaceOf(0) : null;
        return true;
    }

    private bool TryMatchInAll(NodeName child, out ChildRule rule)
    {
        foreach (ChildStep step in StepsFrom(_tree.AnyOrder, child))
        {
            if (!_seen[step.Route.Leaf.Index])
            {
                _seen[step.Route.Leaf.Index] = true;
                rule = step.Rule;
                return true;
            }
        }

        rule = default;
        return false;
    }

    private bool HasAllRequired()
    {
        bool hasAny = false;
        bool lacksOne = false;
        for (int index = 0; index < _tree.Leaves.Length; index++)
        {
            hasAny |= _seen[index];
            lacksOne |= !_seen[index] && _tree.Leaves[index].Min > 0;
        }

        return hasAny ? !lacksOne : _tree.Content.Min == 0;
    }
}
