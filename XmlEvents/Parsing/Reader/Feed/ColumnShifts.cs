using System.Runtime.InteropServices;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>How a rewriting of a text that keeps its lines has moved its columns.</summary>
internal sealed class ColumnShifts
{
    private readonly List<(Place From, long Columns)> _shifts = [];

    // Places are mostly asked for in order, so the search starts where the last one ended.
    private int _passed;

    public bool IsEmpty => _shifts.Count == 0;

    /// <summary>
    /// Notes that, from a place in the rewritten text to the end of its line, the original is some columns further.
    /// </summary>
    public void Add(Place from, long columns) =>
        _shifts.Add((from, columns + (_shifts is [.., var last] && last.From.Line == from.Line ? last.Columns : 0)));

    /// <summary>The place in the original of one in the rewritten text.</summary>
    public Place Undo(Place place)
    {
        while (_passed > 0 && place.IsBefore(_shifts[_passed - 1].From))
        {
            _passed--;
        }

        while (_passed < _shifts.Count && !place.IsBefore(_shifts[_passed].From))
        {
            _passed++;
        }

        bool isShifted = _passed > 0 && _shifts[_passed - 1].From.Line == place.Line;
        return isShifted ? place with { Column = place.Column + _shifts[_passed - 1].Columns } : place;
    }

    public bool Touches(long line) => CollectionsMarshal.AsSpan(_shifts).BinarySearch(new LineKey(line)) >= 0;

    public void Clear()
    {
        _shifts.Clear();
        _passed = 0;
    }

    private readonly struct LineKey(long line) : IComparable<(Place From, long Columns)>
    {
        public int CompareTo((Place From, long Columns) other) => line.CompareTo(other.From.Line);
    }
}
