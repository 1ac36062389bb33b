using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>Finds a record's end by depth alone. If the record is malformed, a worker ends the job in it.</summary>
internal sealed class TrustedRecord(
    RecordJob job,
    Cutter cutter,
    PieceList pieces,
    Skimmer skimmer,
    JobEnding ending,
    Action<int> onEnd
) : OpenRecord(job.Options.UnbuiltRecords is null ? job.Options.MaxRecordSize : long.MaxValue / 2, onEnd)
{
    private int _depth;

    public override int Follow(int index, ReadOnlySpan<byte> data)
    {
        TokenList tokens = cutter.Tokens;
        index = tokens.SkipToClose(index, data, ref _depth);
        if (_depth > 0)
        {
            return index;
        }

        // It stays open if it is too large.
        int end = tokens.At(index - 1, data).End;
        if (end > Limit)
        {
            return tokens.Count;
        }

        EndAt(end);
        return index;
    }

    public override void CheckUnfinished()
    {
        if (cutter.Data.Length <= Limit)
        {
            return;
        }

        // A fault within the limit comes first, as it would for one reader.
        int start = (int)Math.Max(Start, 0);
        ReadOnlySpan<byte> allowed = cutter.Data[..(int)Math.Max(Limit, start)];
        var framer = Framer.At(start);
        framer.Frame(allowed, null);
        ending.Fail(Math.Max(framer.SafeEnd(allowed), start), job.RecordTooLarge());
    }

    protected override void OnBegin(Token tag, ReadOnlySpan<byte> data) => _depth = 1;

    protected override void EndAt(int end)
    {
        if (skimmer.IsOn)
        {
            pieces.KeepUpTo(end);
        }

        Close(end);
    }
}
