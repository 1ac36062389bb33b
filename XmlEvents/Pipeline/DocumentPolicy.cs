using XmlEvents.Markup;

namespace XmlEvents.Pipeline;

/// <summary>A batch of a whole document, which may start and end at any depth, and inside a text.</summary>
/// <param name="Bytes">Its bytes.</param>
/// <param name="Place">Where they start.</param>
/// <param name="Innermost">The innermost element that is open there, if the policy follows the nesting.</param>
/// <param name="DepthAfter">How many elements are open at its end, if it is well-formed.</param>
internal sealed record DocumentBatch(ByteWindow Bytes, Place Place, OpenTag? Innermost, int DepthAfter)
    : Batch(Bytes, Place)
{
    /// <summary>Whether all of it lies inside the root, so that any parser can be brought to it.</summary>
    public bool IsInsideRoot => Innermost is not null && DepthAfter > 0 && !IsLast;
}

/// <summary>Cuts a document wherever no token is divided. It only counts tags, and leaves every check to the parsers.</summary>
/// <param name="cutter">The document's bytes.</param>
/// <param name="options">How it is read.</param>
/// <param name="threads">Who parses it. One parser knows by itself where it is, so then no tag is counted.</param>
internal sealed class DocumentPolicy(Cutter cutter, ScannerOptions options, ThreadChoice threads)
    : ICutPolicy<DocumentBatch>
{
    private OpenTag? _innermost;
    private bool _followsNesting = threads.Count > 1 || options.StopAfterRoot;

    public bool IsDone { get; private set; }

    /// <summary>Whether the last batch ended with the root, as <see cref="ScannerOptions.StopAfterRoot"/> asks.</summary>
    public bool HasLeftRest { get; private set; }

    // Workers want full batches, but a live source must not make its events wait for one.
    public bool NeedsBytes =>
        cutter.HasFramedAll || (threads is { Count: > 1, IsStored: true } && cutter.Held.Length < cutter.Step / 2);

    public bool MayFetch => false;

    public DocumentBatch? Cut()
    {
        cutter.Frame(listsTokens: _followsNesting);
        OpenTag? before = _innermost;
        (int counted, Place place) = _followsNesting ? Follow() : (0, cutter.Place);
        ReadOnlySpan<byte> data = cutter.Data;
        int end = HasLeftRest ? counted : cutter.SafeEnd;

        bool endsInFault = !HasLeftRest && EndsInFault(data);
        bool isAtEnd = cutter.IsAtEnd && !HasLeftRest;
        IsDone = HasLeftRest || endsInFault || (!cutter.IsOpen && cutter.HasFramedAll);
        if (end == 0 && !IsDone)
        {
            return null;
        }

        // Only workers need the place of a batch.
        int length = endsInFault || isAtEnd ? data.Length : end;
        Place start = cutter.Place;
        Place next = threads.Count > 1 ? place.After(data[counted..length]) : start;
        return new(cutter.Take(length, next), start, before, OpenTag.DepthOf(_innermost))
        {
            IsLast = IsDone,
            TailStart =
                endsInFault ? length
                : isAtEnd || HasLeftRest ? end
                : null,
            Failure = IsDone && !HasLeftRest ? cutter.Failure : null,
        };
    }

    /// <summary>
    /// Whether the last token is too long to wait for, or is broken by a '&lt;' that a cut would hide. It then goes to
    /// the parser as it is, to be refused.
    /// </summary>
    private bool EndsInFault(ReadOnlySpan<byte> data) =>
        cutter.InToken
        && (
            data.Length - cutter.TokenStart > options.Limits.MaxValueSize
            || (
                _followsNesting
                && cutter.Tokens is { Count: > 0 } tokens
                && tokens.At(tokens.Count - 1, data).Kind == TokenKind.Broken
            )
        );

    /// <summary>Follows the new tokens, and returns the offset up to which it has counted places, with the place there.</summary>
    private (int Offset, Place Place) Follow()
    {
        TokenList tokens = cutter.Tokens;
        ReadOnlySpan<byte> data = cutter.Data;
        int first = 0;
        while (_innermost is null && first < tokens.Count && !tokens.At(first, data).OpensElement)
        {
            first++;
        }

        (int Offset, Place Place) counted = (0, cutter.Place);
        if (first == tokens.Count)
        {
            return counted;
        }

        Nesting nesting = tokens.FollowNesting(first, data, OpenTag.DepthOf(_innermost));
        _innermost = OpenTag.UpTo(_innermost, nesting.Lowest);
        foreach (int index in nesting.Unclosed)
        {
            Token tag = tokens.At(index, data);
            counted = (tag.Start, counted.Place.After(data[counted.Offset..tag.Start]));
            _innermost = new(tag.Bytes(data).ToArray(), counted.Place, position: 1, _innermost);
        }

        _followsNesting = _innermost is not null;
        HasLeftRest = _innermost is null && options.StopAfterRoot;
        return HasLeftRest ? (tokens.At(nesting.Followed - 1, data).End, default) : counted;
    }
}
