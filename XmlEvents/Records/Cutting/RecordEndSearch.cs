using XmlEvents.Markup;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Finds where a record ends when it may be malformed. Depth cannot be trusted then, so it goes by the record's own tag
/// name.
/// </summary>
internal sealed class RecordEndSearch(TagNames names)
{
    // The start tags of the record's name inside it that have not ended, by their distance from its start.
    private readonly List<(int Distance, int Depth, int OwnDepth)> _unclosed = [];

    // Where records start that an earlier search has shown never to end. Without this, each would be searched to the
    // same bound again.
    private readonly HashSet<long> _knownUnending = [];
    private int _firstNested;
    private byte[] _name = [];
    private byte[] _parentName = [];
    private int _depth;
    private int _ownDepth;
    private int _parentDepth;
    private bool _isBroken;

    public void Begin(Token tag, ReadOnlySpan<byte> data, long windowOffset, OpenTag? parent)
    {
        _unclosed.Clear();
        _firstNested = -1;
        Keep(ref _name, names.Of(tag.Bytes(data)));
        Keep(ref _parentName, parent is null ? [] : names.Of(parent.Bytes));
        _depth = 1;
        _ownDepth = 1;
        _parentDepth = 0;
        _isBroken = tag.Kind == TokenKind.Broken | _knownUnending.Remove(windowOffset + tag.Start);
    }

    public void NoteBrokenMarkup() => _isBroken = true;

    /// <summary>Where the record that starts at an offset ends, if this token shows it; otherwise -1.</summary>
    public int Take(Token token, ReadOnlySpan<byte> data, int recordStart, long windowOffset)
    {
        if (token.Kind is not (TokenKind.StartTag or TokenKind.EndTag or TokenKind.EmptyTag or TokenKind.Broken))
        {
            return -1;
        }

        ReadOnlySpan<byte> name = names.Of(token.Bytes(data));
        bool isEnd = token.Bytes(data) is [_, (byte)'/', ..];
        int step = token.Kind switch
        {
            _ when isEnd => -1,
            TokenKind.EmptyTag => 0,
            _ => 1,
        };
        if (name.SequenceEqual(_name))
        {
            // After a broken tag, or an end tag of a wrong name, another start of this name is the next record and no
            // child.
            if (!isEnd && (_isBroken || _depth <= 0))
            {
                return token.Start;
            }

            NoteNested(token.Start - recordStart, step);
            _ownDepth += step;
            if (_ownDepth == 0)
            {
                return token.End;
            }
        }
        else if (!name.IsEmpty && name.SequenceEqual(_parentName) && (_parentDepth += step) < 0)
        {
            return GiveUp(data[..token.Start], recordStart, windowOffset, margin: 0) is >= 0 and var next
                ? next
                : token.Start;
        }

        _depth += step;
        _isBroken |= token.Kind == TokenKind.Broken;
        return -1;
    }

    /// <summary>
    /// Where the next record starts inside one that does not end in the bytes, or -1. If no tag shows it, that may be
    /// because a comment or a CDATA section did not end, so the raw bytes are searched.
    /// </summary>
    /// <param name="data">The window, up to the bound of the search.</param>
    /// <param name="recordStart">Where the record starts in it.</param>
    /// <param name="windowOffset">The window's offset in the input.</param>
    /// <param name="margin">
    /// How far before the bound an unclosed tag must lie to be taken for one that never ends.
    /// </param>
    public int GiveUp(ReadOnlySpan<byte> data, int recordStart, long windowOffset, int margin)
    {
        int length = data.Length - recordStart;
        _knownUnending.UnionWith(
            _unclosed
                .Where(tag => length - tag.Distance >= margin)
                .Select(tag => windowOffset + recordStart + tag.Distance)
        );
        return _firstNested >= 0 && _firstNested < length
            ? recordStart + _firstNested
            : NextStart(data, recordStart + 1);
    }

    /// <summary>
    /// Where the rest of an oversized record ends, or -1: after its end tag, or before the next record or the parent's
    /// end.
    /// </summary>
    public int OverflowEnd(ReadOnlySpan<byte> data, int from)
    {
        uint before = Math.Min(
            (uint)NextStart(data, from),
            _parentName is [] ? uint.MaxValue : (uint)Find(data, from, "</"u8, _parentName)
        );
        int endTag = Find(data, from, "</"u8, _name);
        if (endTag < 0 || before < endTag)
        {
            return (int)before;
        }

        int close = data[endTag..].IndexOf((byte)'>');
        return close < 0 ? -1 : endTag + close + 1;
    }

    private int NextStart(ReadOnlySpan<byte> data, int from) => Find(data, from, "<"u8, _name);

    /// <summary>Follows a tag of the record's name, as the search for each record nested here would.</summary>
    private void NoteNested(int distance, int step)
    {
        while (_unclosed is [.., var last] && (step < 0 ? last.OwnDepth >= _ownDepth - 1 : last.Depth >= _depth))
        {
            _unclosed.RemoveAt(_unclosed.Count - 1);
        }

        _firstNested = _firstNested < 0 && step >= 0 ? distance : _firstNested;
        if (step > 0)
        {
            _unclosed.Add((distance, _depth, _ownDepth));
        }
    }

    private static int Find(ReadOnlySpan<byte> data, int from, ReadOnlySpan<byte> opening, ReadOnlySpan<byte> name)
    {
        ReadOnlySpan<byte> wanted = [.. opening, .. name];
        int at;
        while (from < data.Length && (at = data[from..].IndexOf(wanted)) >= 0)
        {
            from += at + wanted.Length;
            if (from < data.Length && Token.EndsName(data[from]))
            {
                return from - wanted.Length;
            }
        }

        return -1;
    }

    private static void Keep(ref byte[] kept, ReadOnlySpan<byte> name) =>
        kept = name.SequenceEqual(kept) ? kept : name.ToArray();
}
