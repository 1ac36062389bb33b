namespace XmlEvents.Cli;

/// <summary>What a worker noticed in one record. It is said when that record's turn comes.</summary>
/// <remarks>A record that comes back from a spool has only its place.</remarks>
internal sealed class RecordNotes(string source, long line, long column)
{
    private readonly RecordNode? _record;
    private HashSet<object>? _known;

    public RecordNotes(RecordNode record)
        : this(record.SourceName, 0, 0) => _record = record;

    /// <summary>Null for nearly every record.</summary>
    public List<Action<ExportWarnings>>? Deferred { get; private set; }

    /// <summary>Notes a case of a loss. Ask <see cref="Loss.IsNews"/> before looking for one.</summary>
    /// <param name="loss">Its kind.</param>
    /// <param name="message">What was lost, and the flag that keeps it.</param>
    /// <param name="at">Where; by default at the record.</param>
    public void Add(Loss loss, string message, ElementNode? at = null)
    {
        if (IsFirst(loss))
        {
            Defer(warnings => Say(warnings, loss, message, at));
        }
    }

    /// <summary>True once for each thing, so that a large record does not note the same a million times.</summary>
    public bool IsFirst(object thing) => (_known ??= []).Add(thing);

    /// <summary>Has something run in the order of the records, to compare this one with those before.</summary>
    public void Defer(Action<ExportWarnings> judge) => (Deferred ??= []).Add(judge);

    /// <summary>Says a case, if it is the first. Only then is its path made, which is long in a deep document.</summary>
    public void Say(ExportWarnings warnings, Loss loss, string message, ElementNode? at)
    {
        if (loss.IsNews)
        {
            warnings.Say(loss, Problem(loss, message, at));
        }
    }

    public XmlProblem Problem(Loss loss, string message, ElementNode? at = null)
    {
        at ??= _record;
        return new(loss.Code, message, source, at?.Line ?? line, at?.Column ?? column, at?.Path ?? "");
    }
}
