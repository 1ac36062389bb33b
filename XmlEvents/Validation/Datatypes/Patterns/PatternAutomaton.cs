using System.Runtime.InteropServices;

namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>
/// A deterministic automaton that is built as texts need it: it remembers the steps of a <see cref="PatternWalk"/>.
/// Once its budget is spent, the walk itself reads whatever leaves the known states. Any thread may use it.
/// </summary>
internal sealed class PatternAutomaton
{
    private const int BytesPerState = 128;

    private readonly PatternTree _tree;
    private readonly Alphabet _alphabet;
    private readonly HashSet<State> _states = [];
    private readonly State _start;
    private PatternWalk? _spareWalk;
    private volatile int _budget;

    public PatternAutomaton(PatternTree tree, int budget)
    {
        _tree = tree;
        _budget = budget;
        _alphabet = new([.. tree.Spots.Select(spot => spot.Set).OfType<CharSet>().Distinct()]);
        _spareWalk = new(tree);
        _spareWalk.Start();
        _start = Remember(_spareWalk);
    }

    public bool IsMatch(ReadOnlySpan<char> text)
    {
        State state = _start;
        int at = 0;
        while (at < text.Length)
        {
            int start = at;
            int character = Take(text, ref at);
            int letter = _alphabet.LetterOf(character);
            State? next = state.Next[letter] ?? Learn(state, letter, character);
            if (next is null)
            {
                return Walk(state, text[start..]);
            }

            state = next;
        }

        return state.Accepts;
    }

    private static int Take(ReadOnlySpan<char> text, ref int at)
    {
        char unit = text[at++];
        return char.IsHighSurrogate(unit) && at < text.Length && char.IsLowSurrogate(text[at])
            ? char.ConvertToUtf32(unit, text[at++])
            : unit;
    }

    private PatternWalk BorrowWalk() => Interlocked.Exchange(ref _spareWalk, null) ?? new(_tree);

    /// <summary>The state after a character, or null if no more can be kept.</summary>
    private State? Learn(State state, int letter, int character)
    {
        if (_budget <= 0)
        {
            return null;
        }

        PatternWalk walk = BorrowWalk();
        walk.Step(state.Ways, character);
        State next = Remember(walk);
        Volatile.Write(ref state.Next[letter], next);
        Volatile.Write(ref _spareWalk, walk);
        return next;
    }

    private State Remember(PatternWalk walk)
    {
        var state = new State(walk.Ways.ToArray(), walk.Accepts, new State?[_alphabet.Count]);
        lock (_states)
        {
            if (_states.TryGetValue(state, out State? known))
            {
                return known;
            }

            _states.Add(state);
            _budget -= BytesPerState + state.Ways.Length * sizeof(int) + state.Next.Length * IntPtr.Size;
            return state;
        }
    }

    /// <summary>Reads the rest of a text, which is not empty.</summary>
    private bool Walk(State from, ReadOnlySpan<char> text)
    {
        PatternWalk walk = BorrowWalk();
        int at = 0;
        walk.Step(from.Ways, Take(text, ref at));
        while (at < text.Length && !walk.Ways.IsEmpty)
        {
            walk.Step(walk.Ways, Take(text, ref at));
        }

        bool isMatch = at == text.Length && walk.Accepts;
        Volatile.Write(ref _spareWalk, walk);
        return isMatch;
    }

    /// <param name="Ways">As <see cref="PatternWalk.Ways"/>.</param>
    /// <param name="Accepts">Whether the text may end here.</param>
    /// <param name="Next">For each letter, the state after it, once that is known.</param>
    private sealed record State(int[] Ways, bool Accepts, State?[] Next)
    {
        public bool Equals(State? other) => other?.Accepts == Accepts && Ways.AsSpan().SequenceEqual(other.Ways);

        public override int GetHashCode()
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(Ways.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
