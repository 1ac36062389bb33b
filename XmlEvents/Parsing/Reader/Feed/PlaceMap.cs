using System.Runtime.CompilerServices;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// Turns XmlReader's lines and columns, which are 32-bit and count our pauses, into places in the input. A segment may
/// have been rewritten twice on its way: by repairs, and then in pieces by the DTD. Neither adds or drops a line.
/// </summary>
internal sealed class PlaceMap(Place start)
{
    private readonly ColumnShifts _repairs = new();
    private readonly ColumnShifts _splices = new();

    // The reader's position at the start of the current piece, and that place in the repaired segment.
    private int _readerLine = 1;
    private int _readerColumn = 1;
    private Place _start = start;

    private int _entityDepth;

    // Whether there are neither shifts nor an entity.
    private bool _isDirect = true;

    /// <summary>The place where the current piece starts. It is set only between segments.</summary>
    public Place Start
    {
        get => UndoRepairs(_start);
        set => _start = value;
    }

    /// <summary>The same in the repaired segment, from which the places of shifts are counted.</summary>
    public Place RepairedStart => _start;

    /// <summary>Whether repairs have moved any column of the segment.</summary>
    public bool HasRepairs => !_repairs.IsEmpty;

    /// <summary>Whether they have moved one on a line.</summary>
    public bool IsRepaired(long line) => _repairs.Touches(line);

    /// <summary>The place of a node. It is unknown in an entity's text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place MapNode(int readerLine, int readerColumn)
    {
        Place place = InPiece(readerLine, readerColumn);
        if (_isDirect)
        {
            return place;
        }

        return _entityDepth > 0 ? default : Undo(place);
    }

    /// <summary>The place of a position in the piece as the reader gets it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place InPiece(int readerLine, int readerColumn)
    {
        int lines = unchecked(readerLine - _readerLine);
        return lines switch
        {
            0 => new(_start.Line, _start.Column + readerColumn - _readerColumn),
            > 0 => new(_start.Line + lines, readerColumn),
            _ => default,
        };
    }

    /// <summary>The place in the input, or in the entity that is being read, of one in the piece.</summary>
    public Place Undo(Place inPiece) => UndoRepairs(_splices.Undo(inPiece));

    /// <inheritdoc cref="ColumnShifts.Add"/>
    public void ShiftForRepair(Place from, long columns)
    {
        _repairs.Add(from, columns);
        _isDirect = false;
    }

    /// <inheritdoc cref="ColumnShifts.Add"/>
    public void ShiftForSplice(Place from, long columns)
    {
        _splices.Add(from, columns);
        _isDirect = false;
    }

    /// <summary>Starts a piece after a pause that the reader saw on a line, at a place in the piece before.</summary>
    public void Resume(int readerLineOfPause, Place inPiece)
    {
        _readerLine = unchecked(readerLineOfPause + 1);
        _readerColumn = SegmentReader.ColumnAfterPause;
        PassTo(inPiece);
    }

    /// <summary>Ends the piece at a place in it, without the reader.</summary>
    public void PassTo(Place inPiece)
    {
        _start = _splices.Undo(inPiece);
        _splices.Clear();
        _isDirect = _entityDepth == 0 && _repairs.IsEmpty;
    }

    /// <summary>Ends a repaired segment, all of whose pieces have been read.</summary>
    public void EndRepairs()
    {
        _start = Start;
        _repairs.Clear();
        PassTo(_start);
    }

    /// <summary>Counts in an entity's text, from a place in it.</summary>
    public void EnterEntity(Place first)
    {
        _entityDepth++;
        PassTo(first);
    }

    /// <summary>Goes on after an entity, at a place in the repaired segment or in the entity around it.</summary>
    public void LeaveEntity(Place next)
    {
        _entityDepth--;
        PassTo(next);
    }

    /// <summary>Follows a new reader, whose count starts again, outside any entity or segment.</summary>
    public void Restart()
    {
        _readerLine = 1;
        _readerColumn = 1;
        _entityDepth = 0;
        _splices.Clear();
        EndRepairs();
    }

    private Place UndoRepairs(Place place) => _entityDepth > 0 ? place : _repairs.Undo(place);
}
