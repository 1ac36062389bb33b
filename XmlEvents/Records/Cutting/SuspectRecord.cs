using XmlEvents.Markup;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Follows a record that may be bad, and makes it a piece of its own, so that a worker can skip it. Where it ends never
/// depends on how the input was read.
/// </summary>
internal sealed class SuspectRecord(
    RecordJob job,
    Cutter cutter,
    PieceList pieces,
    TopLevel top,
    TagNames names,
    JobEnding ending,
    Action<int> onEnd
) : OpenRecord(job.Options.MaxRecordSize, onEnd)
{
    private const int LeastMargin = 16 << 20;

    // Going back means following tokens again. Beyond this many, and one for each byte of input, it is refused.
    private const long TokenAllowance = 20_000_000;

    private readonly RecordEndSearch _search = new(names);

    // A point with the record's ancestors, which its siblings share.
    private DocumentPoint? _parent;
    private bool _isOverflowing;
    private long _tokensFollowed;
    private long _furthest;

    public override bool IsOverflowing => _isOverflowing;

    public override int Follow(int index, ReadOnlySpan<byte> data)
    {
        TokenList tokens = cutter.Tokens;
        while (index < tokens.Count)
        {
            Token token = tokens.At(index++, data);
            if (token.Start > Limit)
            {
                break;
            }

            if (token.Kind == TokenKind.Doctype)
            {
                BreakDoctype(token.Start);
                break;
            }

            _tokensFollowed++;
            _furthest = Math.Max(_furthest, cutter.Offset + token.End);
            if (_tokensFollowed > TokenAllowance + _furthest - job.Start.Offset)
            {
                const string Message =
                    "So many records lack their ends that finding them would take too long. Mend the input first.";
                ending.Fail((int)Start, new Fault(XmlErrorCode.LimitExceeded, Message));
                break;
            }

            int end = _search.Take(token, data, (int)Start, cutter.Offset);
            if (end >= 0 && end <= Limit)
            {
                EndAt(end);
                if (end < token.Start)
                {
                    cutter.GoBackTo(end);
                }

                return end == token.Start ? index - 1 : index;
            }
        }

        return tokens.Count;
    }

    public override void CheckUnfinished()
    {
        bool hasTokenWithinLimit = cutter.InToken && cutter.TokenStart <= Limit;
        if (hasTokenWithinLimit && cutter.InDoctype)
        {
            BreakDoctype(cutter.TokenStart);
            return;
        }

        // A tag that starts within the limit may still end the record before itself.
        int grace = hasTokenWithinLimit && !cutter.IsAtEnd ? Sample.MostBytes : 0;
        bool isTooLarge = cutter.Data.Length - grace > Limit;
        if (isTooLarge || cutter.IsAtEnd)
        {
            GiveUp(isTooLarge);
        }
    }

    public override void FollowOverflow()
    {
        int end = _search.OverflowEnd(cutter.Data, pieces.Done);
        _isOverflowing = end < 0 && !cutter.IsAtEnd;
        if (end < 0)
        {
            end = cutter.IsAtEnd ? cutter.Data.Length : Math.Max(HoldBack(cutter.Data), pieces.Done);
        }

        if (end > pieces.Done)
        {
            pieces.Add(PieceKind.Overflow, end, _parent);
        }

        if (!_isOverflowing)
        {
            cutter.GoBackTo(end);
            top.PassUpTo(end);
        }
    }

    protected override void OnBegin(Token tag, ReadOnlySpan<byte> data)
    {
        pieces.KeepUpTo(tag.Start);
        if (_parent is null || !top.IsInside(_parent))
        {
            _parent = top.PointAt(tag.End, cutter.Place);
        }

        _search.Begin(tag, data, cutter.Offset, _parent.Innermost);
    }

    protected override void EndAt(int end)
    {
        pieces.Add(_isOverflowing ? PieceKind.Oversize : PieceKind.Record, end, _parent);
        Close(end);
    }

    /// <summary>
    /// How much of an oversized record can be given away without dividing a tag, a character or a CR LF.
    /// </summary>
    private static int HoldBack(ReadOnlySpan<byte> data)
    {
        int tail = Math.Max(0, data.Length - Sample.MostBytes);
        int tag = data[tail..].LastIndexOf((byte)'<');
        return tag >= 0 && !data[(tail + tag)..].Contains((byte)'>') ? tail + tag : default(Framer).SafeEnd(data);
    }

    /// <summary>A DOCTYPE spoils a record whatever it holds, so its end is not looked for.</summary>
    private void BreakDoctype(int start)
    {
        _search.NoteBrokenMarkup();
        cutter.GoBackTo(start + "<!DOCTYPE".Length);
    }

    /// <summary>
    /// Ends a record that met the limit or the end of the input: at the next tag of its name, if it holds one.
    /// </summary>
    private void GiveUp(bool isTooLarge)
    {
        ReadOnlySpan<byte> allowed = cutter.Data[..(int)Math.Min(cutter.Data.Length, Limit)];

        // A later record may yet end within its own limit. One that is both huge and halfway there is not waited for.
        int margin = isTooLarge ? Math.Max(job.Options.MaxRecordSize / 2, LeastMargin) : 0;
        int end = _search.GiveUp(allowed, (int)Start, cutter.Offset, margin);
        _isOverflowing = end < 0 && isTooLarge;
        if (end < 0)
        {
            end = isTooLarge ? Math.Max(HoldBack(allowed), (int)Start + 1) : allowed.Length;
        }

        EndAt(end);
        cutter.GoBackTo(end);
    }
}
