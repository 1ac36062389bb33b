using System.Runtime.InteropServices;

namespace XmlEvents.Validation.Xsd.Checking;

/// <summary>
/// The ways in which the children so far fit a content model. With nested counts there can be several: in
/// <c>(a{2,3}){2}</c>, a third <c>a</c> may end the first occurrence or begin the second. Each reading is a place with
/// a range of further occurrences for each counted particle around it. Readings are merged where their ranges allow, so
/// their number does not grow with the counts.
/// </summary>
internal sealed class ParticleReadings
{
    private readonly List<(ParticleNode Place, int FirstRange)> _readings = [];
    private readonly List<Remaining> _ranges = [];

    public int Count => _readings.Count;

    public void Clear()
    {
        _readings.Clear();
        _ranges.Clear();
    }

    /// <summary>Holds just one place, which is inside no counted particle.</summary>
    public void Reset(ParticleNode place)
    {
        Clear();
        _readings.Add((place, 0));
    }

    public ParticleNode PlaceOf(int reading) => _readings[reading].Place;

    /// <summary>Whether the content may end here in some reading.</summary>
    public bool CanEnd()
    {
        for (int reading = 0; reading < Count; reading++)
        {
            if (PlaceOf(reading).CanEnd && CanLeave(RangesOf(reading)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The routes that the counts allow.</summary>
    public IEnumerable<Route> OpenRoutes() =>
        from reading in Enumerable.Range(0, Count)
        from route in PlaceOf(reading).Routes()
        where CanTake(reading, route)
        select route;

    /// <summary>Whether a reading's counts allow a route.</summary>
    public bool CanTake(int reading, Route route)
    {
        Span<Remaining> ranges = RangesOf(reading);
        return CanLeave(ranges[route.Kept..]) && (!route.Repeats || ranges[route.Kept - 1].Most > 0);
    }

    /// <summary>Adds what becomes of one of the readings before a child, if that child takes a route.</summary>
    public void Add(ParticleReadings before, int reading, Route route)
    {
        ParticleNode place = route.Leaf.Rest;
        int first = _ranges.Count;
        CollectionsMarshal.SetCount(_ranges, first + place.Counted.Length);
        Span<Remaining> added = CollectionsMarshal.AsSpan(_ranges)[first..];
        before.RangesOf(reading)[..route.Kept].CopyTo(added);
        if (route.Repeats)
        {
            added[route.Kept - 1] = added[route.Kept - 1].LessOne();
        }

        for (int level = route.Kept; level < added.Length; level++)
        {
            added[level] = new Remaining(place.Counted[level].Min, place.Counted[level].Max).LessOne();
        }

        for (int other = 0; other < Count; other++)
        {
            if (PlaceOf(other) == place && Covers(RangesOf(other), added))
            {
                CollectionsMarshal.SetCount(_ranges, first);
                return;
            }
        }

        for (int other = Count - 1; other >= 0; other--)
        {
            if (PlaceOf(other) == place && TryAbsorb(added, RangesOf(other)))
            {
                // The wider reading may now absorb one that it could not before.
                _readings.RemoveAt(other);
                other = Count;
            }
        }

        _readings.Add((place, first));
    }

    private static bool CanLeave(ReadOnlySpan<Remaining> ranges)
    {
        foreach (Remaining range in ranges)
        {
            if (range.Least > 0)
            {
                return false;
            }
        }

        return true;
    }

    private static bool Covers(ReadOnlySpan<Remaining> ranges, ReadOnlySpan<Remaining> other)
    {
        for (int level = 0; level < ranges.Length; level++)
        {
            if (!ranges[level].Covers(other[level]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes one reading cover another, if that allows nothing that neither did.</summary>
    private static bool TryAbsorb(Span<Remaining> ranges, ReadOnlySpan<Remaining> other)
    {
        if (Covers(ranges, other))
        {
            return true;
        }

        int level = ranges.CommonPrefixLength(other);
        if (!ranges[level].Touches(other[level]) || !ranges[(level + 1)..].SequenceEqual(other[(level + 1)..]))
        {
            return false;
        }

        ranges[level] = ranges[level].Union(other[level]);
        return true;
    }

    private Span<Remaining> RangesOf(int reading)
    {
        (ParticleNode place, int first) = _readings[reading];
        return CollectionsMarshal.AsSpan(_ranges).Slice(first, place.Counted.Length);
    }

    /// <summary>How many more occurrences a particle may have after the current one.</summary>
    private readonly record struct Remaining(long Least, long Most)
    {
        public Remaining LessOne() => new(Math.Max(Least - 1, 0), Most == SchemaParticle.Unbounded ? Most : Most - 1);

        public bool Covers(Remaining other) => Least <= other.Least && other.Most <= Most;

        public bool Touches(Remaining other) => Least - 1 <= other.Most && other.Least - 1 <= Most;

        public Remaining Union(Remaining other) => new(Math.Min(Least, other.Least), Math.Max(Most, other.Most));
    }
}
