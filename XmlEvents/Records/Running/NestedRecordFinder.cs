using XmlEvents.Parsing.Rows;
using XmlEvents.Pipeline;
using XmlEvents.Query;

namespace XmlEvents.Records.Running;

/// <summary>Is fed a record that is not built, and finds the first element in it that would be a record too.</summary>
internal sealed class NestedRecordFinder(Selector selector) : ScanSink(TextMode.None)
{
    // The selector's state at the record's parent, and at each open element.
    private readonly Stack<ulong> _states = [];

    // By the number of a name in the parser's list: 1 if a record may have it.
    private readonly byte[] _mayBeRecord = new byte[Row.MostNames];
    private int _namesJudged;

    /// <summary>The warning about that element, or null.</summary>
    public XmlProblem? Found { get; private set; }

    /// <summary>
    /// Whether the record that has just started ends in its block, with no name inside it that a record may have. That
    /// settles nearly every record, at far less cost than a search.
    /// </summary>
    public bool IsClear(RowCursor at)
    {
        RowBlock block = at.Block;
        for (; _namesJudged < block.Names.Length && block.Names[_namesJudged] is { } name; _namesJudged++)
        {
            _mayBeRecord[_namesJudged] = selector.MayTake(name) ? (byte)1 : (byte)0;
        }

        byte[] mayBeRecord = _mayBeRecord;
        int open = 1;
        int suspects = 0;
        foreach (Row row in block.Rows.AsSpan(at.Row + 1, block.Count - at.Row - 1))
        {
            int isElement = row.Kind == RowKind.Element ? 1 : 0;
            suspects |= isElement & (mayBeRecord[row.Name] | (row.HasExtra ? 1 : 0));
            open += isElement - (row.Kind == RowKind.End ? 1 : 0);
            if (open == 0)
            {
                break;
            }
        }

        return open == 0 && suspects == 0;
    }

    /// <summary>Takes over the record that has just started.</summary>
    public void Search(RowReader reader, ulong parentState)
    {
        Found = null;
        _states.Clear();
        _states.Push(parentState);
        reader.Divert(this);
    }

    public override void StartElement(RowReader reader)
    {
        bool matches = selector.Matches(_states.Peek(), reader.At.Name, reader.At.Attributes, out ulong state);
        if (matches && _states.Count > 1)
        {
            Found ??= reader.At.ProblemAt(XmlErrorCode.Lossy, Selector.NestedRecord, reader.At.Place);
        }

        _states.Push(state);
    }

    public override void EndElement(RowReader reader) => _states.Pop();
}
