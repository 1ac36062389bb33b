namespace XmlEvents.Cli;

/// <summary>What is warned of in every format: flags that match nothing, and values that can be mistaken.</summary>
internal sealed class ExportChecks(ExportShape shape)
{
    private readonly LineUpCheck _lineUp = new(shape.Fields);
    private readonly Sameness _recordName = new(new());
    private readonly bool _dropsRecordName = shape is { Fields: [], Format: "jsonl" or "csv" or "parquet" };

    // A whole record in JSON or XML shows those inside it.
    private readonly NestedRecords? _nested = shape is { Fields: [], Format: "jsonl" or "nodes" or "xml" }
        ? null
        : new();

    public Unmatched Unmatched { get; } = new(shape);

    /// <summary>Says what is known before any record.</summary>
    public void Start(string? output, string source, ExportWarnings warnings)
    {
        if (OutputName.Doubt(output, shape.Format) is { } doubt)
        {
            warnings.Say(doubt);
        }

        IEnumerable<string> arrays = shape is { Fields.Length: > 0, Arrays: { } names } ? names : [];
        foreach (string name in arrays.Except(shape.Fields.Select(field => field.Name)))
        {
            string message = $"--array {SafeText.Quote(name)} names no field. With fields, it takes a field's name.";
            warnings.Say(new XmlProblem(XmlErrorCode.NoMatch, message, source));
        }
    }

    /// <summary>The workers' look at a record that is written.</summary>
    public void Inspect(RecordNode record, RecordNotes notes)
    {
        _nested?.Inspect(record, notes);
        _lineUp.Inspect(record, notes);
        if (_dropsRecordName && _recordName.MayDiffer("", record.Name))
        {
            CompareName(record, notes);
        }
    }

    /// <summary>Says what has matched nothing. Call it only when every record of the input has been seen.</summary>
    public void Finish(string source, ExportWarnings warnings)
    {
        foreach (string message in Unmatched.Messages)
        {
            warnings.Say(new XmlProblem(XmlErrorCode.NoMatch, message, source));
        }
    }

    private void CompareName(RecordNode record, RecordNotes notes)
    {
        string name = record.Name;
        _recordName.Compare("", name, record, notes, first =>
            $"Records are named both <{first}> and <{name}>, and the output does not say which is which. "
            + "--format nodes keeps the name, and --xpath 'NAME=name()' makes a field of it."
        );
    }
}
