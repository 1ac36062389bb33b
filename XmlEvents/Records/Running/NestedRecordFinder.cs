namespace XmlEvents;

/// <summary>Is fed a record that is not built, and finds the first element in it that would be a record too.</summary>
internal sealed class NestedRecordFinder(Selector selector) : ScanSink(TextMode.None)
{
    // The selector's state at the record's parent, and at each open element.
    private readonly Stack<ulong> _states = [];

    /// <summary>The warning about that element, or null.</summary>
    public XmlProblem? Found { get; private set; }

    /// <summary>Takes over the record that has just started.</summary>
    public void Search(Scanner scanner, ulong parentState)
    {
        Found = null;
        _states.Clear();
        _states.Push(parentState);
        scanner.Divert(this);
    }

    public override void StartElement(NodeSource source)
    {
        bool matches = selector.Matches(_states.Peek(), source.Open.Top.Name, source.Attributes, out ulong state);
        if (matches && _states.Count > 1)
        {
            Found ??= ((Scanner)source).Cursor.ProblemAt(
                XmlErrorCode.Lossy,
                Selector.NestedRecord,
                source.Open.Top.Place
            );
        }

        _states.Push(state);
    }

    public override void EndElement(NodeSource source) => _states.Pop();
}
