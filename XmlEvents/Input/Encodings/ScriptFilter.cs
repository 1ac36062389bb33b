using XmlEvents.Input.Sources;
using XmlEvents.Markup;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Under <see cref="ScannerOptions.Repair"/>, drops the <see cref="ScriptWords"/> outside the roots. If anything
/// follows them, whitespace keeps its line and column. All other bytes pass as they are.
/// </summary>
/// <param name="source">UTF-8, from the start of a document.</param>
/// <param name="words">Tells the words from the rest.</param>
/// <param name="start">The place of the source's first byte.</param>
/// <param name="options">The scan's options.</param>
internal sealed class ScriptFilter(ByteSource source, ScriptWords words, Place start, ScannerOptions options)
    : ByteSource
{
    private const int ReadSize = 64 << 10;

    // Framing starts with few bytes, since the markup may end soon and words must not be framed.
    private const int FirstStep = 256;

    private readonly ByteWindow _held = new();
    private readonly ByteWindow _passed = new();
    private readonly TokenList _tokens = new();
    private Framer _framer;
    private int _framed;

    // How many more bytes to frame at once. It is 0 while neither a root nor other markup is open.
    private int _step;

    // Only tags with the root's name are counted, since those of a bad record need not balance.
    private long _openRoots;

    // The place of the first held byte.
    private Place _place = start;

    // The place where the passed bytes end, while that is before the held ones because words were dropped.
    private Place? _gap;
    private bool _hasEnded;
    private bool _isDone;

    /// <summary>Drops the words that come before everything else, where no whitespace may replace them.</summary>
    /// <returns>The place of what is left.</returns>
    /// <exception cref="Fault">Nothing is left.</exception>
    public static async ValueTask<Place> DropLeadAsync(PeekSource input, ScriptWords words, Place start)
    {
        while (true)
        {
            int lead = words.IsInPassage ? 0 : Declaration.Lead(input.Head);
            if (!words.IsInPassage && input.Head[lead..] is [not (byte)'<', ..])
            {
                await input.PeekAsync(lead + TarHeader.Length).ConfigureAwait(false);
                lead = Declaration.Lead(input.Head);
                if (NotXml.IsOtherFormat(input.Head[lead..]))
                {
                    return start;
                }
            }

            Place first = start.After(input.Head[..lead]);
            ReadOnlySpan<byte> rest = ScriptWords.Settled(input.Head[lead..], input.HasEnded);
            (int length, bool isOver) = words.Take(rest, input.HasEnded, first);
            if (length > 0)
            {
                start = first.After(rest[..length]);
                input.Drop(lead + length);
            }

            if (input.HasEnded && words.IsInPassage)
            {
                throw new Fault(
                    XmlErrorCode.NotXml,
                    $"The input is not XML: it has no root, only text or a script's words. It starts with {words.Quote}."
                );
            }

            if (isOver || input.HasEnded || lead > ScriptWords.Lookahead)
            {
                return start;
            }

            await input.PeekAsync(ScriptWords.NextTry(input.Head.Length)).ConfigureAwait(false);
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (_passed.Length == 0)
        {
            if (_isDone)
            {
                return await source.ReadAsync(buffer).ConfigureAwait(false);
            }

            while (!_isDone && _passed.Length < ReadSize && (_step > 0 ? TryPassMarkup() : TryReachMarkup())) { }

            _isDone |= _passed.Length == 0 && (_hasEnded || (_step > 0 && _held.Length > options.Limits.MaxValueSize));
            if (_isDone)
            {
                Pass(_held.Length);
            }
            else if (_passed.Length == 0)
            {
                await FillAsync(_step > 0 ? _held.Length + 1 : ScriptWords.NextTry(_held.Length)).ConfigureAwait(false);
            }
        }

        int count = Math.Min(_passed.Length, buffer.Length);
        _passed.Span[..count].CopyTo(buffer.Span);
        _passed.Consume(count);
        return count;
    }

    /// <summary>Skips bytes without reading them, if they all lie in the root that is open.</summary>
    /// <param name="count">How many.</param>
    /// <param name="place">The place after them.</param>
    /// <param name="openTags">The start tags of the elements that are open there.</param>
    public async ValueTask<bool> TrySkipInRootAsync(long count, Place place, IEnumerable<byte[]> openTags)
    {
        long unread = count - _passed.Length - _held.Length;
        int openRoots = openTags.Count(tag => Token.NameOf(tag).SequenceEqual(words.RootName));
        if (_openRoots == 0 || openRoots == 0 || unread < 0 || !await source.TrySkipAsync(unread).ConfigureAwait(false))
        {
            return false;
        }

        _passed.Consume(_passed.Length);
        _held.Consume(_held.Length);
        StartFraming();
        _openRoots = openRoots;
        _place = place;
        return true;
    }

    public override void Dispose() => source.Dispose();

    /// <summary>How many bytes at the start are whitespace, byte order marks, or dropped by another repair.</summary>
    private static int LengthOfBlank(ReadOnlySpan<byte> bytes)
    {
        int length = Declaration.Lead(bytes);
        while (length < bytes.Length && Damage.DroppedLength(bytes[length..]) is > 0 and var dropped)
        {
            length += dropped + Declaration.Lead(bytes[(length + dropped)..]);
        }

        return length;
    }

    private async ValueTask FillAsync(int length)
    {
        while (_held.Length < length && !_hasEnded)
        {
            int read = await source.ReadAsync(_held.Reserve(ReadSize)).ConfigureAwait(false);
            _held.Commit(read);
            _hasEnded = read == 0;
        }
    }

    /// <summary>Takes one step towards the next markup outside the roots; false if that takes more bytes.</summary>
    private bool TryReachMarkup()
    {
        ReadOnlySpan<byte> bytes = ScriptWords.Settled(_held.Span, _hasEnded);
        if (_gap is { } gap && !words.IsInPassage)
        {
            FillGap(gap);
            return true;
        }

        if (!words.IsInPassage && LengthOfBlank(bytes) is > 0 and var blank)
        {
            Pass(blank);
            return true;
        }

        (int length, bool isOver) = words.Take(bytes, _hasEnded, _place);
        if (length > 0)
        {
            _gap ??= _place;
            _place = _place.After(bytes[..length]);
            _held.Consume(length);
        }
        else if (isOver && _gap is null)
        {
            StartFraming();
        }

        return isOver;
    }

    /// <summary>Writes a part of the whitespace that leads from a place to that of the held bytes.</summary>
    private void FillGap(Place gap)
    {
        bool isOnLine = gap.Line == _place.Line;
        int count = (int)Math.Clamp(isOnLine ? _place.Column - gap.Column : _place.Line - gap.Line, 0, ReadSize);

        // The space keeps a line feed apart from a carriage return before the words.
        _passed.Append(isOnLine ? [] : " "u8);
        _passed.Reserve(count).Span.Fill(isOnLine ? (byte)' ' : (byte)'\n');
        _passed.Commit(count);
        _gap =
            count == 0 ? null
            : isOnLine ? gap with { Column = gap.Column + count }
            : new Place(gap.Line + count, 1);
    }

    private void StartFraming()
    {
        _framer = default;
        _framed = 0;
        _step = FirstStep;
    }

    /// <summary>Passes more of a root, or of other markup outside one; false if that takes more bytes.</summary>
    private bool TryPassMarkup()
    {
        if (_framed == _held.Length)
        {
            return false;
        }

        _framed = (int)Math.Min(_held.Length, (long)_framed + _step);
        _step = Math.Min(2 * _step, ReadSize);
        ReadOnlySpan<byte> data = _held.Span[.._framed];
        _tokens.Clear();
        _framer.Frame(data, _tokens);
        for (int i = 0; i < _tokens.Count; i++)
        {
            Token token = _tokens.At(i, data);
            Follow(token, data);
            if (_openRoots == 0)
            {
                Pass(token.End);
                _step = 0;
                _isDone = options.StopAfterRoot && words.RootName.Length > 0;
                return true;
            }
        }

        int safe = _framer.SafeEnd(data);
        Pass(safe);
        _framer.Shift(safe);
        _framed -= safe;
        return true;
    }

    private void Follow(Token token, ReadOnlySpan<byte> data)
    {
        // A broken tag counts, so that a bad record's text is not taken for words.
        if (token.Kind is not (TokenKind.StartTag or TokenKind.EndTag or TokenKind.EmptyTag or TokenKind.Broken))
        {
            return;
        }

        bool isEnd = token.Bytes(data).StartsWith("</"u8);
        if (_openRoots == 0 && !isEnd && !token.Name(data).SequenceEqual(words.RootName))
        {
            words.RootName = token.Name(data).ToArray();
        }

        if (token.Kind != TokenKind.EmptyTag && token.Name(data).SequenceEqual(words.RootName))
        {
            _openRoots = Math.Max(0, _openRoots + (isEnd ? -1 : 1));
        }
    }

    private void Pass(int count)
    {
        _place = _place.After(_held.Span[..count]);
        _passed.Append(_held.Span[..count]);
        _held.Consume(count);
    }
}
