using XmlEvents.Pipeline;
using XmlEvents.Query;

namespace XmlEvents.Records.Running;

/// <summary>Is fed a record that is not built, and finds the first element in it that would be a record too.</summary>
internal sealed class NestedRecordFinder(Selector selector) : ScanSink(TextMode.None)
{
    // The selector's state at the record's parent, and at each open element.
    private readonly Stack<ulong> _states = [];

    /// <summary>The warning about that element, or null.</summary>
    public XmlProblem? Found { get; private set; }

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
