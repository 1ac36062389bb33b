using System.Runtime.CompilerServices;
using XmlEvents.Markup;
using XmlEvents.Query;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>An open element that is no record, as the cutter knows it. The one at depth 0 is the document.</summary>
internal struct Ancestor
{
    /// <summary>Its start tag in the window, until it is saved.</summary>
    public Token Tag;

    public ulong SelectorState;

    /// <summary>How many child elements it has had, not counting a record that is still open.</summary>
    public long Elements;
}

/// <summary>
/// The cutter's open elements. Their tags are copied, and their places counted, only if a point inside them is asked
/// for. The saved ones are always the outermost.
/// </summary>
internal sealed class AncestorStack
{
    private readonly Selector _selector;
    private readonly TagNames _names;
    private Ancestor[] _open = new Ancestor[16];
    private OpenTag? _saved;

    // The place of an offset in the window. It only moves forward, so every byte is counted once.
    private Place _place;
    private int _placeOffset;

    public AncestorStack(DocumentPoint start, Selector selector, TagNames names)
    {
        _selector = selector;
        _names = names;
        _place = start.Place;
        _open[0].SelectorState = selector.Start;
        foreach (OpenTag tag in OpenTag.Chain(start.Innermost))
        {
            Top.Elements = tag.Position - 1;
            selector.MatchName(Top.SelectorState, names.Of(tag.Bytes), out ulong state);
            Push(default, state);
        }

        Top.Elements = start.ElementsBefore;
        _saved = start.Innermost;
        SavedDepth = Depth;
        Kept = start.Kept;
    }

    /// <inheritdoc cref="DocumentPoint.Kept"/>
    public KeptList? Kept { get; set; }

    public int Depth { get; private set; }

    /// <summary>How many of the outermost tags have been copied, and may have left the window.</summary>
    public int SavedDepth { get; private set; }

    public ref Ancestor Top => ref _open[Depth];

    public ref Ancestor this[int depth] => ref _open[depth];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Token tag, ulong selectorState)
    {
        if (Depth + 1 == _open.Length)
        {
            Array.Resize(ref _open, 2 * _open.Length);
        }

        Top.Elements++;
        _open[++Depth] = new() { Tag = tag, SelectorState = selectorState };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop()
    {
        if (Depth == SavedDepth)
        {
            _saved = _saved!.Parent;
            SavedDepth--;
        }

        Depth--;
    }

    /// <summary>Whether an end tag has the innermost element's name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsClosedBy(Token endTag, ReadOnlySpan<byte> data) =>
        Depth > SavedDepth && _names.AreAsWritten ? endTag.Closes(data, Top.Tag.Start) : HasNameOfTop(endTag, data);

    /// <summary>
    /// Follows tokens for as long as they are in elements that can hold no record and nest as they should, and returns
    /// the index of the first that needs a closer look. Most tags of a skimmed input pass through here alone.
    /// </summary>
    public int PassOver(TokenList tokens, int index, ReadOnlySpan<byte> data, int keptDepth, int maxDepth)
    {
        if (_selector.CanMatchBelow(Top.SelectorState) || !_names.AreAsWritten)
        {
            return index;
        }

        Ancestor[] open = _open;
        int depth = Depth;
        int floor = Math.Max(keptDepth, SavedDepth);
        int ceiling = Math.Min(maxDepth, open.Length - 1);
        for (int count = tokens.Count; index < count && open[depth].SelectorState == 0; index++)
        {
            Token token = tokens.At(index, data);
            if (token.Kind == TokenKind.StartTag && depth < ceiling)
            {
                open[depth++].Elements++;
                open[depth] = new() { Tag = token };
            }
            else if (token.Kind == TokenKind.EndTag && depth > floor && token.Closes(data, open[depth].Tag.Start))
            {
                depth--;
            }
            else
            {
                break;
            }
        }

        Depth = depth;
        return index;
    }

    /// <summary>Saves all the open tags, and gives the innermost.</summary>
    public OpenTag? Save(ReadOnlySpan<byte> data)
    {
        for (; SavedDepth < Depth; SavedDepth++)
        {
            Token tag = _open[SavedDepth + 1].Tag;
            _saved = new(tag.Bytes(data).ToArray(), PlaceOf(tag.Start, data), _open[SavedDepth].Elements, _saved);
        }

        return _saved;
    }

    /// <summary>
    /// The place of an offset at or after the start of every unsaved tag, or of the last offset that was asked for.
    /// </summary>
    public Place PlaceAt(int offset, ReadOnlySpan<byte> data)
    {
        Save(data);
        return PlaceOf(offset, data);
    }

    /// <summary>Follows the window, which is about to drop its first bytes, and returns the place after them.</summary>
    public Place Shift(int count, ReadOnlySpan<byte> data)
    {
        Place place = PlaceAt(count, data);
        _placeOffset = 0;
        return place;
    }

    private bool HasNameOfTop(Token endTag, ReadOnlySpan<byte> data) =>
        Depth > 0
        && _names.Of(endTag, data).SequenceEqual(_names.Of(Depth > SavedDepth ? Top.Tag.Bytes(data) : _saved!.Bytes));

    private Place PlaceOf(int offset, ReadOnlySpan<byte> data)
    {
        _place = _place.After(data[_placeOffset..offset]);
        _placeOffset = offset;
        return _place;
    }
}
