using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>What <c>filter</c> does with each record. The workers share it.</summary>
/// <param name="where">Which records stay, or null for all.</param>
/// <param name="drops">What is removed from those.</param>
internal sealed class RecordFilter(RecordExpression? where, DropPath[] drops)
{
    // The warnings of --where, from the first record that has any.
    private readonly Earliest<List<Action<ExportWarnings>>> _first = new();

    // The warning for the first kept record that has a selected element inside it.
    private readonly Earliest<XmlProblem> _nested = new();

    /// <summary>Null if every record stays as it is, so that none need be built.</summary>
    public Func<RecordNode, ElementNode?>? Function => where is null && drops.Length == 0 ? null : Apply;

    /// <summary>Gives the warnings about <c>--where</c> and <c>--drop</c>.</summary>
    /// <param name="source">The document's name.</param>
    /// <param name="result">What became of the records.</param>
    /// <param name="isWhole">Whether every record was looked at.</param>
    /// <param name="warnings">Where to say it.</param>
    public void SayWarnings(string source, RewriteResult result, bool isWhole, ExportWarnings warnings)
    {
        _first.Value?.ForEach(note => note(warnings));
        if (_nested.Value is { } nested)
        {
            warnings.Say(nested);
        }

        if (isWhole && where is not null && result is { Kept: 0, Replaced: 0, Dropped: > 0 })
        {
            warnings.Say(where.TrueForNone(source));
        }

        bool hasLookedAtAny = result.Kept + result.Replaced + (isWhole ? result.Dropped : 0) > 0;
        foreach (DropPath drop in hasLookedAtAny ? drops : [])
        {
            drop.SayWarnings(source, isWhole, warnings);
        }
    }

    private ElementNode? Apply(RecordNode record)
    {
        if (Stays(record))
        {
            WatchForNested(record);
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
        List<PathMatch>[] found = Array.ConvertAll(drops, drop => drop.AddTo(edit, record));
        ElementNode edited = edit.Remove();
        for (int index = 0; index < drops.Length; index++)
        {
            drops[index].WatchForReturn(record, found[index], edited);
        }

        return edited;
    }

    private void WatchForNested(RecordNode record)
    {
        if (_nested.Wants(record) && record.FirstNested() is { } inner)
        {
            string message =
                $"This <{inner.Name}> is inside a record, and so is none itself: --where does not judge it, and "
                + "--drop reaches it only by a path from the outer one, such as one that starts with '//'.";
            _nested.Offer(record, new RecordNotes(record).Problem(new(XmlErrorCode.Unchecked), message, inner));
        }
    }

    private bool Stays(RecordNode record)
    {
        var notes = new RecordNotes(record);
        bool stays = where?.IsTrue(record, notes) ?? true;
        if (notes.Deferred is { } noticed)
        {
            _first.Offer(record, noticed);
        }

        return stays;
    }
}
