using XmlEvents.Input.Encodings;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>Repairs a scanner's segments before it reads them, counts the repairs, and keeps the places true.</summary>
internal sealed class SegmentRepair(Scanner scanner)
{
    private readonly RepairFilter _filter = new(name =>
        scanner.Dtd.Dtd is { HasEntities: true } dtd && dtd.FindEntity(name) is not null
    );

    /// <summary>The repaired bytes, which are good until the next call.</summary>
    public ReadOnlyMemory<byte> Apply(ReadOnlyMemory<byte> segment)
    {
        ReadOnlyMemory<byte> repaired = _filter.Apply(segment);

        PlaceMap places = scanner.Cursor.Reader.Places;
        Place place = scanner.Place;
        int offset = 0;
        foreach (RepairFilter.Edit edit in _filter.Edits)
        {
            place = place.After(repaired.Span[offset..edit.Offset]);
            offset = edit.Offset;
            if (!scanner.IsReplaying)
            {
                (scanner.Repairs ?? scanner.Job.Repairs).Add(edit.Kind, places.Undo(place));
            }

            places.ShiftForRepair(place with { Column = place.Column + edit.Added }, edit.Removed - edit.Added);
        }

        return _filter.Edits.Count > 0 ? repaired : segment;
    }
}
