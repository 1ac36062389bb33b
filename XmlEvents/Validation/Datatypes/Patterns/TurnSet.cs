using System.Runtime.InteropServices;

namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>
/// The ways in which a match can stand at one character of a pattern. A way gives, for each counted repeat around it
/// from the outermost, the least and the most turns that are left after this one.
/// </summary>
internal sealed class TurnSet(int width) : IComparer<int>
{
    // With nested counts, a way may be covered by one that is not its neighbour in the order.
    private const int MostLookedBack = 64;

    private readonly List<int> _numbers = [];
    private readonly List<int> _order = [];

    public bool IsEmpty => _order.Count == 0;

    /// <summary>Whether a way allows all that another does.</summary>
    public static bool Covers(ReadOnlySpan<int> way, ReadOnlySpan<int> other)
    {
        for (int i = 0; i < way.Length; i += 2)
        {
            if (way[i] > other[i] || way[i + 1] < other[i + 1])
            {
                return false;
            }
        }

        return true;
    }

    public void Add(ReadOnlySpan<int> way)
    {
        _order.Add(_numbers.Count);
        _numbers.AddRange(way);
    }

    /// <summary>
    /// Empties the set into a list, each way after the number of its spot. Ways are joined where one can stand for
    /// both, which keeps large counts as cheap as small ones.
    /// </summary>
    public void MoveTo(List<int> ways, int spot)
    {
        Sort();
        int first = ways.Count;
        int reach = (width > 2 ? MostLookedBack : 1) * (width + 1);
        foreach (int start in _order)
        {
            ReadOnlySpan<int> way = At(start);
            Span<int> kept = CollectionsMarshal.AsSpan(ways)[Math.Max(first, ways.Count - reach)..];
            while (!kept.IsEmpty && !TryJoin(kept[^width..], way))
            {
                kept = kept[..^(width + 1)];
            }

            if (kept.IsEmpty)
            {
                ways.Add(spot);
                ways.AddRange(way);
            }
        }

        _numbers.Clear();
        _order.Clear();
    }

    /// <summary>By the innermost repeat first, and so that a way comes before those that it covers.</summary>
    public int Compare(int x, int y)
    {
        ReadOnlySpan<int> left = At(x);
        ReadOnlySpan<int> right = At(y);
        for (int i = width - 2; i >= 0; i -= 2)
        {
            if (left[i + 1] != right[i + 1])
            {
                return right[i + 1].CompareTo(left[i + 1]);
            }

            if (left[i] != right[i])
            {
                return left[i].CompareTo(right[i]);
            }
        }

        return 0;
    }

    /// <summary>
    /// Two ways are one if the first covers the second, or they differ in one range and that has no gap.
    /// </summary>
    private static bool TryJoin(Span<int> kept, ReadOnlySpan<int> way)
    {
        if (Covers(kept, way))
        {
            return true;
        }

        int at = way.CommonPrefixLength(kept) & ~1;
        if (
            way[at] - 1 > kept[at + 1]
            || kept[at] - 1 > way[at + 1]
            || !way[(at + 2)..].SequenceEqual(kept[(at + 2)..])
        )
        {
            return false;
        }

        kept[at] = Math.Min(kept[at], way[at]);
        kept[at + 1] = Math.Max(kept[at + 1], way[at + 1]);
        return true;
    }

    private ReadOnlySpan<int> At(int start) => CollectionsMarshal.AsSpan(_numbers).Slice(start, width);

    /// <summary>Ways mostly arrive in order.</summary>
    private void Sort()
    {
        for (int i = 1; i < _order.Count; i++)
        {
            if (Compare(_order[i - 1], _order[i]) > 0)
            {
                _order.Sort(this);
                return;
            }
        }
    }
}
