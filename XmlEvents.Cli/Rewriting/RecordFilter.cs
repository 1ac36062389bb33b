namespace XmlEvents.Cli;

/// <summary>What <c>filter</c> does with each record. The workers share it.</summary>
/// <param name="where">Which records stay, or null for all.</param>
/// <param name="drops">What is removed from those.</param>
internal sealed class RecordFilter(RecordExpression? where, DropPath[] drops)
{
    private readonly Lock _lock = new();

    // What was noticed in the earliest record that had anything to notice.
    private (long Number, List<Action<ExportWarnings>> Notes) _first = (long.MaxValue, []);

    /// <summary>Null if every record stays as it is, so that none need be built.</summary>
    public Func<RecordNode, ElementNode?>? Function => where is null && drops.Length == 0 ? null : Apply;

    /// <summary>Says what the run has shown about the flags.</summary>
    /// <param name="source">The document's name.</param>
    /// <param name="result">What became of the records.</param>
    /// <param name="isWhole">Whether every record was looked at.</param>
    /// <param name="warnings">Where to say it.</param>
    public void SayWarnings(string source, RewriteResult result, bool isWhole, ExportWarnings warnings)
    {
        _first.Notes.ForEach(note => note(warnings));
        if (isWhole && where is not null && result is { Kept: 0, Replaced: 0, Dropped: > 0 })
        {
            warnings.Say(where.TrueForNone(source));
        }

        foreach (DropPath drop in drops)
        {
            drop.SayWarnings(source, isWhole && result.Kept + result.Replaced + result.Dropped > 0, warnings);
        }
    }

    private ElementNode? Apply(RecordNode record)
    {
        if (Stays(record))
        {
            return drops.Length == 0 ? record : WithoutDrops(record);
        }

        foreach (DropPath drop in drops)
        {
            drop.LookIn(record);
        }

        return null;
    }

    private ElementNode WithoutDrops(RecordNode record)
    {
        var edit = new TreeEdit(record);
        List<PathMatch>[] found = Array.ConvertAll(drops, drop => drop.AddTo(edit));
        ElementNode edited = edit.Remove();
        for (int index = 0; index < drops.Length; index++)
        {
            drops[index].WatchForReturn(record, found[index], edited);
        }

        return edited;
    }

    private bool Stays(RecordNode record)
    {
        var notes = new RecordNotes(record);
        bool stays = where?.Holds(record, notes) ?? true;
        if (notes.Deferred is { } noticed)
        {
            lock (_lock)
            {
                _first = record.Number < _first.Number ? (record.Number, noticed) : _first;
            }
        }

        return stays;
    }
}
