namespace XmlEvents.Markup;

/// <summary>
/// Holds the bytes that are not yet in a batch, finds their tokens step by step, and cuts where a policy says. It never
/// reads: its bytes are brought to it. Offsets count from the first byte that it holds.
/// </summary>
/// <param name="offset">The first byte's offset in the input.</param>
/// <param name="place">The first byte's place.</param>
/// <param name="step">How many bytes are framed at a time.</param>
internal sealed class Cutter(long offset, Place place, int step)
{
    // A list is larger than an idle stream may be, and costs a small document more than framing does.
    [ThreadStatic]
    private static TokenList? t_idleTokens;

    // For each kind of token with a closing delimiter, a range of the input that is known to hold none.
    private Dictionary<TokenKind, (long From, long Until)>? _withoutClosing;
    private TokenList? _tokens;
    private Framer _framer;
    private int _framed;
    private bool _hasInputEnded;

    /// <summary>Where new bytes are put. A cut may replace it.</summary>
    public ByteWindow Bytes { get; private set; } = new();

    /// <summary>The chunk that the latest bytes came from, if another thread has framed them.</summary>
    public FramedChunk? FramedAhead { get; set; }

    /// <summary>Why no more bytes could be read.</summary>
    public Exception? Failure { get; set; }

    public int Step => step;

    /// <summary>The first byte's offset in the input.</summary>
    public long Offset { get; private set; } = offset;

    /// <summary>The first byte's place.</summary>
    public Place Place { get; private set; } = place;

    /// <summary>The bytes that have been framed. After <see cref="GoBackTo"/>, they may be far fewer than it holds.</summary>
    public ReadOnlySpan<byte> Data => Bytes.Span[.._framed];

    /// <summary>All the bytes, framed or not.</summary>
    public ReadOnlySpan<byte> Held => Bytes.Span;

    /// <summary>What the latest <see cref="Frame"/> found.</summary>
    public TokenList Tokens => _tokens ??= Interlocked.Exchange(ref t_idleTokens, null) ?? new();

    /// <summary>Whether framing will start again from an earlier offset, so that the remaining tokens are void.</summary>
    public bool WentBack { get; private set; }

    public bool HasFramedAll => _framed == Bytes.Length;

    /// <summary>Whether more bytes may come.</summary>
    public bool IsOpen => !_hasInputEnded && Failure is null;

    /// <summary>Whether <see cref="Data"/> ends where the input does.</summary>
    public bool IsAtEnd => _hasInputEnded && HasFramedAll;

    /// <inheritdoc cref="Framer.InToken"/>
    public bool InToken => _framer.InToken;

    /// <inheritdoc cref="Framer.TokenStart"/>
    public int TokenStart => _framer.TokenStart;

    /// <inheritdoc cref="Framer.SafeEnd"/>
    public int SafeEnd => _framer.SafeEnd(Data);

    public bool InDoctype => InToken && Data[TokenStart..].StartsWith("<!DOCTYPE"u8);

    /// <summary>Whether the next step may frame all of a DOCTYPE.</summary>
    public bool MayCompleteDoctype =>
        InDoctype || Held[Math.Max(0, _framed - "<!DOCTYPE".Length)..EndOfNextStep].IndexOf("<!DOCTYPE"u8) >= 0;

    private int EndOfNextStep => (int)Math.Min(Bytes.Length, (long)_framed + step);

    /// <summary>Says that the input has no more bytes.</summary>
    public void EndInput() => _hasInputEnded = true;

    /// <summary>Takes one more step of the bytes into <see cref="Data"/>, and does not look at them.</summary>
    public void Advance()
    {
        _framed = EndOfNextStep;
        WentBack = false;
    }

    /// <summary>Takes one more step of the bytes into <see cref="Data"/>, and finds the tokens that end in it.</summary>
    /// <param name="listsTokens">False if only <see cref="SafeEnd"/> is wanted, and not <see cref="Tokens"/>.</param>
    public void Frame(bool listsTokens = true)
    {
        int stepStart = _framed;
        Advance();
        TokenList? tokens = listsTokens ? Tokens : null;
        tokens?.Clear();
        if (tokens is null || !TryTakeFramedStep(stepStart))
        {
            _framer.Frame(Data, tokens);
        }

        if (_framer.DelimitedToken is { } kind && _withoutClosing is not null)
        {
            SkipWhatWasSearched(kind);
        }
    }

    /// <summary>Has the bytes from an offset on framed again, as text.</summary>
    public void GoBackTo(int offset)
    {
        _withoutClosing ??= [];
        _framer = Framer.At(offset);
        _framed = offset;
        WentBack = true;
    }

    /// <summary>Cuts off the first bytes, and gives them to the caller. The next byte is at a place.</summary>
    public ByteWindow Take(int count, Place next)
    {
        // Only the shorter part is copied. A read that failed may still write to the window, which then stays here.
        var other = new ByteWindow();
        if (Bytes.Length - count > count || Failure is not null)
        {
            other.Append(Held[..count]);
            Drop(count, next);
            return other;
        }

        ByteWindow taken = Bytes;
        other.Append(Held[count..]);
        taken.Truncate(count);
        Bytes = other;
        Shift(count, next);
        return taken;
    }

    /// <summary>Forgets the first bytes. The next is at a place.</summary>
    public void Drop(int count, Place next)
    {
        Bytes.Consume(count);
        Shift(count, next);
    }

    /// <summary>Gives back the list of tokens, and the buffer if it is empty.</summary>
    public void Rest()
    {
        t_idleTokens = _tokens ?? t_idleTokens;
        _tokens = null;
        if (Bytes.Length == 0 && Failure is null)
        {
            Bytes.Release();
        }
    }

    /// <summary>Forgets all the bytes, as if they had never come, and gives back what was pooled.</summary>
    public void Release()
    {
        Bytes.Truncate(0);
        _framer = default;
        _framed = 0;
        Rest();
    }

    private void Shift(int count, Place next)
    {
        _framer.Shift(count);
        _framed -= count;
        Offset += count;
        Place = next;
    }

    /// <summary>Takes the tokens that another thread found in this step, if its guess about the first was right.</summary>
    private bool TryTakeFramedStep(int stepStart)
    {
        int chunkStart = Bytes.Length - FramedAhead?.Bytes.Length ?? 0;
        if (FramedAhead?.StepAt(stepStart - chunkStart, _framed - chunkStart) is not { } framed)
        {
            return false;
        }

        Framer before = _framer;
        _framer.Frame(Data[..(chunkStart + framed.Markup)], Tokens);
        if (_framer.InToken)
        {
            _framer = before;
            Tokens.Clear();
            return false;
        }

        Tokens.AddAll(framed.Tokens, chunkStart);
        _framer = framed.After;
        _framer.Shift(-chunkStart);
        return true;
    }

    /// <summary>Without this, every record whose comment never ends would search all the records after it.</summary>
    private void SkipWhatWasSearched(TokenKind kind)
    {
        (long from, long until) = _withoutClosing!.GetValueOrDefault(kind);
        if (Offset + _framed >= until)
        {
            _withoutClosing![kind] = (Offset + TokenStart, Offset + _framed);
        }
        else if (Offset + TokenStart >= from)
        {
            _framed = (int)(until - Offset);
            _framer.SkipSearched(_framed);
        }
    }
}
