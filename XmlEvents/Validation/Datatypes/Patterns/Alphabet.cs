namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>Divides the characters into letters: sets whose members no part of a pattern tells apart.</summary>
internal sealed class Alphabet
{
    // The characters from one start to the next are the same letter.
    private readonly int[] _starts;
    private readonly int[] _letters;
    private readonly int[] _ascii;

    public Alphabet(IReadOnlyCollection<CharSet> sets)
    {
        IEnumerable<(int First, int Last)> ranges = sets.SelectMany(set => set.Ranges);
        _starts = [.. ranges.SelectMany(range => new[] { range.First, range.Last + 1 }).Append(0).Distinct().Order()];
        _letters = new int[_starts.Length];
        int next = 1;
        Dictionary<int, int> renamed = [];
        foreach (CharSet set in sets)
        {
            // The part of each letter that is inside the set becomes a new letter.
            renamed.Clear();
            foreach ((int first, int last) in set.Ranges)
            {
                for (int run = Array.BinarySearch(_starts, first); _starts[run] <= last; run++)
                {
                    next += renamed.TryAdd(_letters[run], next) ? 1 : 0;
                    _letters[run] = renamed[_letters[run]];
                }
            }
        }

        renamed.Clear();
        for (int run = 0; run < _letters.Length; run++)
        {
            renamed.TryAdd(_letters[run], renamed.Count);
            _letters[run] = renamed[_letters[run]];
        }

        Count = renamed.Count;
        _ascii = [.. Enumerable.Range(0, 128).Select(Search)];
    }

    public int Count { get; }

    public int LetterOf(int character) => (uint)character < (uint)_ascii.Length ? _ascii[character] : Search(character);

    private int Search(int character)
    {
        int run = _starts.AsSpan().BinarySearch(character);
        return _letters[run >= 0 ? run : ~run - 1];
    }
}
