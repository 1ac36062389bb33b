using System.Text;
using XmlEvents.Markup;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Copies the elements that ancestors keep, as they pass the cutter, and tells the workers of them before a record.
/// An element that proves to hold a record is an ancestor itself, and is not kept.
/// </summary>
internal sealed class KeepFollower(
    RecordJob job,
    KeepRule rule,
    Cutter cutter,
    AncestorStack ancestors,
    PieceList pieces,
    TopLevel top,
    TagNames names
)
{
    private readonly TagProbe _probe = new(job, rule.Selector);

    // By depth, for the open elements that may hold records.
    private readonly List<Level> _levels = LevelsAt(job.Start, rule.Selector, names);

    // The open elements that are kept if they end without a record, each as the point at its start tag.
    private readonly List<DocumentPoint> _candidates = [];

    // The bytes right before the cutter, back to the outermost candidate that is still within the limit.
    private readonly ByteWindow _saved = new();
    private readonly MissedChildren _missed = new(job.Scan.Context);
    private KeptList? _told = job.Start.Kept;

    /// <summary>The depth of the innermost element whose end it waits for, or 0.</summary>
    public int Depth => _candidates is [.., var last] ? OpenTag.DepthOf(last.Innermost) + 1 : 0;

    private int MostBytes => job.Options.MaxKeptSize;

    /// <summary>Takes the start tag of an element that is no record, before that is among the ancestors.</summary>
    public void Begin(Token tag)
    {
        if (!job.Selector.CanMatchBelow(ancestors.Top.SelectorState))
        {
            return;
        }

        int depth = ancestors.Depth;
        ReadOnlySpan<byte> data = cutter.Data;
        Selection selection = rule.Selector.MatchName(_levels[depth].State, names.Of(tag, data), out ulong state);
        _levels.RemoveRange(depth + 1, _levels.Count - depth - 1);
        _levels.Add(new(state));
        if (selection == Selection.No || depth == 0)
        {
            return;
        }

        DocumentPoint context = top.PointAt(tag.Start, ancestors.PlaceAt(tag.Start, data)) with { Kept = null };
        if (selection == Selection.Yes || _probe.Matches(context, tag.Bytes(data)))
        {
            _candidates.Add(context);
        }
    }

    /// <summary>Takes the last tag of an element that is no record, once that has left the ancestors.</summary>
    public void End(Token last)
    {
        ancestors.Kept = KeptList.UpTo(ancestors.Kept, ancestors.Depth);
        if (Depth != ancestors.Depth + 1)
        {
            return;
        }

        DocumentPoint start = _candidates[^1];
        _candidates.RemoveAt(_candidates.Count - 1);
        var element = new KeptElement(ancestors.Depth, BytesBetween(start.Offset, last.End), start.Place, start);
        ancestors.Kept = KeptList.Add(ancestors.Kept, element, MostBytes);
        if (_levels[ancestors.Depth].HasHadRecord)
        {
            _missed.WarnOfLate(
                Encoding.UTF8.GetString(names.Of(last, cutter.Data)),
                start.Innermost!.Name,
                start.Place
            );
        }

        if (top.HidesElements)
        {
            Tell(PieceKind.KeptMore, last.End, KeptList.Add(null, element, MostBytes));
        }
    }

    /// <summary>Takes the start of a record, up to which the bytes are in pieces or passed over.</summary>
    public void BeginRecord(int start)
    {
        if (_candidates is [var holder, ..] && rule.NamesAllItKeeps)
        {
            OpenTag tag = OpenTag.UpTo(ancestors.Save(cutter.Data), OpenTag.DepthOf(holder.Innermost) + 1)!;
            _missed.WarnOfHolder(tag.Name, tag.Place);
        }

        _candidates.Clear();
        for (int height = 0; height < Math.Min(rule.Reach, ancestors.Depth); height++)
        {
            Level level = _levels[ancestors.Depth - height];
            if (level.HasHadRecord && rule.Reach >= ancestors.Depth)
            {
                break;
            }

            level.HasHadRecord = true;
        }

        if (ancestors.Kept != _told && !top.HidesElements)
        {
            _told = ancestors.Kept;
            Tell(PieceKind.Kept, start, _told);
        }
    }

    /// <summary>
    /// Follows the cutter, which is about to drop its first bytes. The next batch's start says what is kept.
    /// </summary>
    public void Shift(int count)
    {
        _told = ancestors.Kept;
        long end = cutter.Offset + count;
        long length = end - _candidates.Find(start => end - start.Offset <= MostBytes)?.Offset ?? 0;
        _saved.Append(cutter.Data[(count - (int)Math.Min(count, length))..count]);
        _saved.Consume(_saved.Length - (int)length);
    }

    private static List<Level> LevelsAt(DocumentPoint start, Selector selector, TagNames names)
    {
        List<Level> levels = [new(selector.Start)];
        foreach (OpenTag tag in OpenTag.Chain(start.Innermost))
        {
            selector.MatchName(levels[^1].State, names.Of(tag.Bytes), out ulong state);
            levels.Add(new(state));
        }

        return levels;
    }

    private void Tell(PieceKind kind, int offset, KeptList? kept)
    {
        pieces.KeepUpTo(offset);
        pieces.Add(kind, pieces.Done, top.PointAt(offset, cutter.Place) with { Kept = kept });
    }

    /// <summary>The bytes from an offset of the input to one of the cutter, or none if they are too many.</summary>
    private byte[] BytesBetween(long start, int end)
    {
        long from = start - cutter.Offset;
        return end - from > MostBytes ? []
            : from >= 0 ? cutter.Data[(int)from..end].ToArray()
            : [.. _saved.Span[^(int)-from..], .. cutter.Data[..end]];
    }

    private sealed class Level(ulong state)
    {
        public ulong State => state;

        public bool HasHadRecord { get; set; }
    }
}
