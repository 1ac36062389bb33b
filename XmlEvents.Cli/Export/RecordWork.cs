namespace XmlEvents.Cli;

/// <summary>What is done with each record.</summary>
/// <param name="Writer">How records are written, or null to count them.</param>
/// <param name="Where">Which records are wanted, or null for all.</param>
/// <param name="Checks">What is warned of.</param>
internal sealed record RecordWork(RecordWriter? Writer, RecordExpression? Where, ExportChecks Checks)
{
    /// <summary>Whether a count will do, for which no record need be built.</summary>
    public bool OnlyCounts => Writer is null && Where is null;

    /// <summary>The workers' share.</summary>
    public PreparedRecord Prepare(RecordNode record, bool needsCheckpoint)
    {
        var notes = new RecordNotes(record);
        bool isWanted = Where?.Holds(record, notes) ?? true;
        object? value = isWanted ? Writer?.Prepare(record, notes) : null;

        // A field that only unwanted records have is no mistake.
        Checks.Unmatched.LookIn(record);
        if (isWanted)
        {
            Checks.Inspect(record, notes);
        }

        return new(isWanted, value, notes.Deferred, needsCheckpoint ? record.Checkpoint : null);
    }
}

/// <summary>A record on its way from a worker to the output.</summary>
/// <param name="IsWanted">Whether --where took it.</param>
/// <param name="Value">What the writer made of it.</param>
/// <param name="Notes">What the worker noticed.</param>
/// <param name="After">Where to resume after it, if checkpoints are kept.</param>
internal readonly record struct PreparedRecord(
    bool IsWanted,
    object? Value,
    List<Action<ExportWarnings>>? Notes,
    RecordCheckpoint? After
);
