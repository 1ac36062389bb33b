using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>Notices an element that would be a record if it were not inside one. Any thread may use it.</summary>
internal sealed class NestedRecords
{
    private readonly Loss _loss = new();

    public void Inspect(RecordNode record, RecordNotes notes)
    {
        if (_loss.IsNews && record.FirstNested() is { } inner)
        {
            notes.Add(_loss, Selector.NestedRecord, inner);
        }
    }
}
