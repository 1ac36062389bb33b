namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>
/// A set of code points, as sorted ranges that do not touch. Surrogates are no characters, and are never in it.
/// </summary>
internal sealed class CharSet
{
    private const int LastCodePoint = 0x10FFFF;

    private readonly List<(int First, int Last)> _ranges = [];

    public CharSet(params IEnumerable<(int First, int Last)> ranges)
    {
        foreach ((int first, int last) in ranges.OrderBy(range => range.First))
        {
            Add(first, Math.Min(last, 0xD7FF));
            Add(Math.Max(first, 0xE000), last);
        }
    }

    public IReadOnlyList<(int First, int Last)> Ranges => _ranges;

    public static CharSet Of(string characters) => new(characters.Select(c => ((int)c, (int)c)));

    public static CharSet Union(IEnumerable<CharSet> sets) => new(sets.Distinct().SelectMany(set => set._ranges));

    public CharSet Without(CharSet other) => Union([Complement(), other]).Complement();

    public CharSet Complement() =>
        new(
            _ranges
                .Select(range => range.Last + 1)
                .Prepend(0)
                .Zip(_ranges.Select(range => range.First - 1).Append(LastCodePoint))
        );

    public bool Contains(int character)
    {
        int low = 0;
        int high = _ranges.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_ranges[middle].Last < character)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < _ranges.Count && _ranges[low].First <= character;
    }

    private void Add(int first, int last)
    {
        if (first > last)
        {
            return;
        }

        if (_ranges is [.., var previous] && first <= previous.Last + 1)
        {
            _ranges[^1] = (previous.First, Math.Max(previous.Last, last));
        }
        else
        {
            _ranges.Add((first, last));
        }
    }
}
