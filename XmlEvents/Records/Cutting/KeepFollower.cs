using System.Buffers;

namespace XmlEvents;

/// <summary>
/// Copies the elements that ancestors keep, as they pass the cutter, and tells the workers of them before a record.
/// An element that proves to hold a record is an ancestor itself, and is not kept.
/// </summary>
internal sealed class KeepFollower(
    RecordJob job,
    KeepRule rule,
    InputWindow window,
    AncestorStack ancestors,
    PieceList pieces,
    TopLevel top,
    TagNames names
)
{
    private readonly TagProbe _probe = new(job, rule.Selector);

    // By depth, for the open elements that may hold records.
    private readonly List<Level> _levels = LevelsAt(job.Start, rule.Selector, names);

    // The open elements that are kept if they end without a record.
    private readonly List<Candidate> _candidates = [];
    private readonly HashSet<string> _lateNames = [];
    private KeptList? _told = job.Start.Kept;

    /// <summary>The depth of the innermost element whose end it waits for, or 0.</summary>
    public int Depth => _candidates is [.., var last] ? last.Depth + 1 : 0;

    private int MostBytes => job.Options.MaxKeptSize;

    /// <summary>Takes the start tag of an element that is no record, before that is among the ancestors.</summary>
    public void Begin(Token tag)
    {
        if (!job.Selector.CanMatchBelow(ancestors.Top.SelectorState))
        {
            return;
        }

        int depth = ancestors.Depth;
        ReadOnlySpan<byte> data = window.Data;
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
            _candidates.Add(new(context, depth));
        }
    }

    /// <summary>Takes the end of an element that is no record, once that has left the ancestors.</summary>
    public void End(int end)
    {
        ancestors.Kept = KeptList.UpTo(ancestors.Kept, ancestors.Depth);
        if (_candidates is not [.., var ended] || ended.Depth != ancestors.Depth)
        {
            return;
        }

        _candidates.RemoveAt(_candidates.Count - 1);
        byte[] bytes = ended.Finish(window.Data[..end], window.Offset, MostBytes);
        var element = new KeptElement(ended.Depth, bytes, ended.Context.Place, ended.Context);
        ancestors.Kept = KeptList.Add(ancestors.Kept, element, MostBytes);
        WarnIfLate(element);
        if (top.HidesElements)
        {
            Tell(PieceKind.KeptMore, end, KeptList.Add(null, element, MostBytes));
        }
    }

    /// <summary>Takes the start of a record, up to which the bytes are in pieces or passed over.</summary>
    public void BeginRecord(int start)
    {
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
    /// Follows the window, which is about to drop its first bytes. The next batch's start says what is kept.
    /// </summary>
    public void Shift(int count)
    {
        _told = ancestors.Kept;
        foreach (Candidate candidate in _candidates)
        {
            candidate.Save(window.Data[..count], window.Offset, MostBytes);
        }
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
        pieces.Add(kind, pieces.Done, top.PointAt(offset, window.Place) with { Kept = kept });
    }

    private void WarnIfLate(KeptElement element)
    {
        const int MostWarnings = 20;
        if (!_levels[element.Depth].HasHadRecord || element.IsTooLarge || _lateNames.Count == MostWarnings)
        {
            return;
        }

        string name = new OpenTag(element.Bytes, default, 0, null).Name;
        if (_lateNames.Add(name))
        {
            job.Scan.Context.Warn(
                XmlErrorCode.OutOfReach,
                $"<{name}> comes after a record in <{element.Context!.Innermost!.Name}>. A record reaches only what "
                    + "comes before it. To have both, select an element that holds them.",
                element.Place
            );
        }
    }

    private sealed class Level(ulong state)
    {
        public ulong State => state;

        public bool HasHadRecord { get; set; }
    }

    /// <param name="context">The point at its start tag.</param>
    /// <param name="depth">The depth of its parent.</param>
    private sealed class Candidate(DocumentPoint context, int depth)
    {
        // Its bytes that have left the window, for as long as they are within the limit.
        private ArrayBufferWriter<byte>? _saved;

        public DocumentPoint Context => context;

        public int Depth => depth;

        public void Save(ReadOnlySpan<byte> leaving, long offset, int mostBytes)
        {
            if (offset + leaving.Length - context.Offset > mostBytes)
            {
                _saved = null;
                return;
            }

            (_saved ??= new()).Write(OwnPart(leaving, offset));
        }

        /// <summary>All its bytes, or none if they are too many.</summary>
        public byte[] Finish(ReadOnlySpan<byte> upToEnd, long offset, int mostBytes) =>
            offset + upToEnd.Length - context.Offset > mostBytes ? []
            : _saved is null ? OwnPart(upToEnd, offset).ToArray()
            : [.. _saved.WrittenSpan, .. upToEnd];

        private ReadOnlySpan<byte> OwnPart(ReadOnlySpan<byte> bytes, long offset) =>
            bytes[(int)Math.Max(0, context.Offset - offset)..];
    }
}
