using System.Runtime.CompilerServices;
using XmlEvents.Markup;
using XmlEvents.Query;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Follows the window's tokens: which elements are open, and where records start. It is the serial part of a job, so it
/// looks at no more than the names of tags, unless it must.
/// </summary>
internal sealed class TokenFollower
{
    private readonly RecordJob _job;
    private readonly Cutter _cutter;
    private readonly JobEnding _ending;
    private readonly TagNames _names;
    private readonly TagProbe _probe;
    private readonly KeepFollower? _keeper;
    private readonly int _maxDepth;

    // Whether an element that its name alone does not settle is judged at once, and not left to a worker.
    private readonly bool _isExact;

    // Where the records of the batch that is being cut lie, if that is wanted.
    private List<Range>? _marks;

    // The start tag of an element that is passed over as a record, but may not be one, with its selector state.
    private (Token Tag, ulong State)? _unconfirmed;

    /// <param name="job">What is cut.</param>
    /// <param name="cutter">Its bytes.</param>
    /// <param name="pieces">Receives what a worker must scan.</param>
    /// <param name="ending">Told if the job ends.</param>
    /// <param name="counts">Whether <see cref="Records"/> must be exact.</param>
    public TokenFollower(RecordJob job, Cutter cutter, PieceList pieces, JobEnding ending, bool counts)
    {
        _job = job;
        _cutter = cutter;
        _ending = ending;
        _names = new(job.Options.Scanner.Repair);
        _probe = new(job, job.Selector);
        _maxDepth = job.Options.Scanner.Limits.MaxDepth;
        Ancestors = new(job.Start, job.Selector, _names);
        Top = new(job, cutter, Ancestors, pieces, ending, _probe);
        Skimmer = new(job.Options.Skim, cutter, Ancestors, pieces, Top);
        Record = job.SkipsBad
            ? new SuspectRecord(job, cutter, pieces, Top, _names, ending, EndRecord)
            : new TrustedRecord(job, cutter, pieces, Skimmer, ending, EndRecord);
        _keeper = job.Keep is { Selector.Branches.Count: > 0 } rule
            ? new(job, rule, cutter, Ancestors, pieces, Top, _names)
            : null;
        _marks = job.Options.MarksRecords ? [] : null;
        _isExact = counts || job.SkipsBad || job.End is not null || _keeper is not null || _marks is not null;
        Records = job.From?.RecordsBefore ?? 0;
        Paths = new(isWanted: job.From is null && job.Selector != Selector.Nothing);
    }

    public AncestorStack Ancestors { get; }

    public TopLevel Top { get; }

    public Skimmer Skimmer { get; }

    public OpenRecord Record { get; }

    public SeenPaths Paths { get; }

    /// <summary>How many records have ended.</summary>
    public long Records { get; private set; }

    /// <inheritdoc cref="KeepFollower.Depth"/>
    public int KeepingDepth => _keeper?.Depth ?? 0;

    private bool GoesOn => !_ending.IsStopped && !_cutter.WentBack;

    /// <summary>Frames and follows the window's new bytes.</summary>
    /// <returns>Whether a token lies at or past the end of the part that is read.</returns>
    public bool FollowNewBytes()
    {
        Top.CheckStoredProlog();
        if (Record.IsOverflowing)
        {
            _cutter.Advance();
            Record.FollowOverflow();
            return false;
        }

        _cutter.Frame();
        ReadOnlySpan<byte> data = _cutter.Data;
        long partEnd = _job.End - _cutter.Offset ?? long.MaxValue;
        if (!FollowTokens(data, partEnd))
        {
            return true;
        }

        if (GoesOn && Record.IsOpen)
        {
            CheckOpenRecord();
        }
        else if (GoesOn && Ancestors.Depth == 0)
        {
            int textEnd = _cutter.IsAtEnd && !_cutter.InToken ? data.Length : _cutter.SafeEnd;
            Top.AllowsText(data[..(int)Math.Min(partEnd, textEnd)]);
        }

        return false;
    }

    /// <inheritdoc cref="JobEnding.Refuse"/>
    public void Refuse(Token token)
    {
        if (!Record.IsOpen)
        {
            Skimmer.SkimUpTo(token.Start);
        }

        _ending.Refuse(token);
    }

    /// <inheritdoc cref="RecordBatch.Records"/>
    public List<Range>? TakeMarks()
    {
        List<Range>? marks = _marks;
        _marks = marks is null ? null : new(marks.Count + marks.Count / 4);
        return marks;
    }

    /// <summary>Cuts off the first bytes.</summary>
    public ByteWindow Take(int count)
    {
        _keeper?.Shift(count);
        Record.Shift(count);
        Top.Shift(count);
        return _cutter.Take(count, Ancestors.Shift(count, _cutter.Data));
    }

    /// <summary>False if it met a token of the next part.</summary>
    private bool FollowTokens(ReadOnlySpan<byte> data, long partEnd)
    {
        TokenList tokens = _cutter.Tokens;
        bool readsAll = partEnd == long.MaxValue;
        int index = 0;
        while (index < tokens.Count && GoesOn)
        {
            if (Record.IsOpen)
            {
                index = Record.Follow(index, data);
                continue;
            }

            if (readsAll && !Paths.IsWatching && Ancestors.Depth > 0)
            {
                index = Ancestors.PassOver(tokens, index, data, Math.Max(Skimmer.KeptDepth, KeepingDepth), _maxDepth);
                if (index == tokens.Count)
                {
                    break;
                }
            }

            Token token = tokens.At(index++, data);
            if (token.Start >= partEnd)
            {
                return false;
            }

            if (Ancestors.Depth > 0 || Top.AllowsText(data[..token.Start]))
            {
                Follow(token, data);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(Token token, ReadOnlySpan<byte> data)
    {
        if (token.OpensElement)
        {
            Open(token, data);
        }
        else if (token.Kind == TokenKind.EndTag && Ancestors.IsClosedBy(token, data))
        {
            Close(token, data);
        }
        else
        {
            FollowRare(token, data);
        }
    }

    private void Open(Token tag, ReadOnlySpan<byte> data)
    {
        if (Ancestors.Depth == 0 && !Top.BeginRoot(tag))
        {
            return;
        }

        ReadOnlySpan<byte> name = _names.Of(tag, data);
        Selection selection = _job.Selector.MatchName(Ancestors.Top.SelectorState, name, out ulong state);
        if (Paths.IsWatching)
        {
            Paths.See(Ancestors.Depth, name, isRecord: selection == Selection.Yes);
        }

        if (selection == Selection.Maybe && _isExact)
        {
            selection = IsRecord(tag) ? Selection.Yes : Selection.No;
        }

        if (selection == Selection.No)
        {
            Descend(tag, state);
            return;
        }

        _unconfirmed = selection == Selection.Maybe ? (tag, state) : null;
        Skimmer.SkimUpTo(tag.Start);
        _keeper?.BeginRecord(tag.Start);
        Record.Begin(tag, data);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Descend(Token tag, ulong state)
    {
        _keeper?.Begin(tag);
        if (Ancestors.Depth == 0)
        {
            OpenRoot(tag, state);
        }
        else if (Ancestors.Depth >= _maxDepth)
        {
            Refuse(tag);
        }
        else if (tag.Kind == TokenKind.StartTag)
        {
            Ancestors.Push(tag, state);
        }
        else
        {
            Ancestors.Top.Elements++;
            _keeper?.End(tag);
        }
    }

    private void OpenRoot(Token tag, ulong state)
    {
        Skimmer.KeepRoot(tag);
        Ancestors.Push(tag, state);
        if (tag.Kind == TokenKind.EmptyTag)
        {
            Ancestors.Pop();
            Top.EndRoot(tag.End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(Token endTag, ReadOnlySpan<byte> data)
    {
        Skimmer.Close(endTag, data);
        Ancestors.Pop();
        _keeper?.End(endTag);
        if (Ancestors.Depth == 0)
        {
            Top.EndRoot(endTag.End);
        }
    }

    private void FollowRare(Token token, ReadOnlySpan<byte> data)
    {
        Top.PassUpTo(token.End);
        bool isAtTop = Ancestors.Depth == 0;
        if (isAtTop && (token.Kind == TokenKind.Doctype || XmlBytes.StartsWithDeclaration(token.Bytes(data))))
        {
            Top.TakeProlog(token, data);
        }
        else if (token.Kind == TokenKind.Broken && _job.SkipsBad && MayStartRecord(token.Bytes(data)))
        {
            Open(token, data);
        }
        else if (token.Kind is TokenKind.Broken or TokenKind.EndTag or TokenKind.Doctype)
        {
            Refuse(token);
        }
        else if (isAtTop && token.Kind == TokenKind.CData)
        {
            Refuse(token);
        }
    }

    private bool MayStartRecord(ReadOnlySpan<byte> brokenTag) =>
        brokenTag is not [_, (byte)'/', ..]
        && _job.Selector.MatchName(Ancestors.Top.SelectorState, _names.Of(brokenTag), out _) != Selection.No;

    private bool IsRecord(Token tag) => _probe.Matches(Top.PointAt(0, _cutter.Place), tag.Bytes(_cutter.Data));

    /// <summary>
    /// An element that is no record must not be held whole, so one that outlasts the bytes is judged.
    /// </summary>
    private void CheckOpenRecord()
    {
        (Token Tag, ulong State)? unconfirmed = _unconfirmed;
        _unconfirmed = null;
        if (unconfirmed is var (tag, state) && !IsRecord(tag))
        {
            Record.Cancel();
            Descend(tag, state);
            _cutter.GoBackTo(tag.End);
        }
        else
        {
            Record.CheckUnfinished();
        }
    }

    private void EndRecord(int end)
    {
        Ancestors.Top.Elements++;
        Records++;
        _marks?.Add((int)Record.Start..end);
        if (Ancestors.Depth == 0)
        {
            Top.EndRoot(end);
        }
    }
}
