using System.Runtime.InteropServices;
using static XmlEvents.Validation.Datatypes.Patterns.PatternTree;

namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>
/// Follows every way through a pattern at once, a character at a time. Repeats are counted and never written out.
/// One thread uses it at a time.
/// </summary>
internal sealed class PatternWalk
{
    private const int MostNumbers = 1 << 20;

    private readonly Spot[] _spots;
    private readonly List<int> _ways = [];
    private readonly int[] _turns;
    private readonly TurnSet?[] _arrivals;
    private readonly List<int> _reached = [];
    private readonly Visit[] _entered;
    private readonly Visit[] _left;
    private long _step;

    public PatternWalk(PatternTree tree)
    {
        _spots = [.. tree.Spots];
        _turns = new int[_spots.Max(spot => spot.Width)];
        _arrivals = new TurnSet?[_spots.Length];
        _entered = new Visit[_spots.Length];
        _left = new Visit[_spots.Length];
    }

    /// <summary>
    /// Where the next character may be read: for each way its spot's number, then its turns as in
    /// <see cref="TurnSet"/>.
    /// </summary>
    public ReadOnlySpan<int> Ways => CollectionsMarshal.AsSpan(_ways);

    /// <summary>Whether the text may end here.</summary>
    public bool Accepts { get; private set; }

    public void Start()
    {
        _step++;
        Accepts = _spots[0].MatchesEmpty;
        Enter(_spots[0]);
        Gather();
    }

    /// <summary>Reads a character from these ways, which may be its own.</summary>
    /// <exception cref="Fault">There are too many ways to keep.</exception>
    public void Step(ReadOnlySpan<int> ways, int character)
    {
        _step++;
        Accepts = false;
        Spot? tested = null;
        bool reads = false;
        while (!ways.IsEmpty)
        {
            Spot spot = _spots[ways[0]];
            reads = spot == tested ? reads : spot.Set!.Contains(character);
            tested = spot;
            if (reads)
            {
                ways.Slice(1, spot.Width).CopyTo(_turns);
                Leave(spot);
            }

            ways = ways[(1 + spot.Width)..];
        }

        Gather();
    }

    /// <summary>Reaches the characters that a spot can begin with.</summary>
    private void Enter(Spot spot)
    {
        if (IsRepeated(ref _entered[spot.Number], spot))
        {
            return;
        }

        if (spot.Set is not null)
        {
            TurnSet arrivals = _arrivals[spot.Number] ??= new(spot.Width);
            if (arrivals.IsEmpty)
            {
                _reached.Add(spot.Number);
            }

            arrivals.Add(_turns.AsSpan(0, spot.Width));
        }
        else if (spot.Counts)
        {
            TakeTurn(spot, spot.Least, spot.Most);
        }
        else
        {
            for (Spot? child = spot.FirstChild; child is not null; child = child.NextSibling)
            {
                Enter(child);
                if (spot.IsSequence && !child.MatchesEmpty)
                {
                    break;
                }
            }
        }
    }

    /// <summary>Reaches the characters that can follow a spot.</summary>
    private void Leave(Spot spot)
    {
        while (spot.Parent is { } parent)
        {
            if (spot.Set is null && IsRepeated(ref _left[spot.Number], spot))
            {
                return;
            }

            if (parent.IsSequence && spot.NextSibling is { } next)
            {
                Enter(next);
                if (!next.MatchesEmpty)
                {
                    return;
                }

                spot = next;
                continue;
            }

            if (parent.Counts)
            {
                int least = _turns[parent.Width];
                TakeTurn(parent, least, _turns[parent.Width + 1]);
                if (least > 0)
                {
                    return;
                }
            }
            else if (parent.Most == Endless)
            {
                Enter(spot);
            }

            spot = parent;
        }

        Accepts = true;
    }

    private void TakeTurn(Spot repeat, int least, int most)
    {
        if (most > 0)
        {
            _turns[repeat.Width] = Math.Max(least - 1, 0);
            _turns[repeat.Width + 1] = most == Endless ? Endless : most - 1;
            Enter(repeat.FirstChild!);
        }
    }

    /// <summary>Whether this step's latest visit to a spot has done all that this one would.</summary>
    private bool IsRepeated(ref Visit latest, Spot spot)
    {
        ReadOnlySpan<int> turns = _turns.AsSpan(0, spot.Width);
        if (latest.Step == _step && TurnSet.Covers(latest.Turns, turns))
        {
            return true;
        }

        latest.Step = _step;
        latest.Turns ??= spot.Width > 0 ? new int[spot.Width] : [];
        turns.CopyTo(latest.Turns);
        return false;
    }

    private void Gather()
    {
        _ways.Clear();
        _reached.Sort();
        foreach (int spot in _reached)
        {
            _arrivals[spot]!.MoveTo(_ways, spot);
        }

        _reached.Clear();
        if (_ways.Count > MostNumbers)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                "A value can be divided among the counted repeats of its pattern in too many ways to follow."
            );
        }
    }

    private struct Visit
    {
        public long Step;
        public int[]? Turns;
    }
}
