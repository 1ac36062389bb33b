using System.Diagnostics;
using System.Runtime.CompilerServices;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Rewriting.Formatting;

/// <summary>
/// Indents or minifies a copy. An element is laid out if it has child elements and no text; any other is kept, with all
/// that is inside it. An element is assumed to be laid out, and its edits are undone if text appears in it. So its
/// bytes are held back for the length of the look-ahead, which does not count the whitespace that formatting changes.
/// </summary>
/// <param name="stream">Where the copy goes. It stays open.</param>
/// <param name="options">How it is laid out.</param>
internal sealed class FormatTarget(Stream stream, FormatOptions options) : CopyTarget
{
    private readonly TokenList _tokens = new();
    private EncodedOutput _output = null!;
    private LayoutWriter _writer = null!;
    private CopiedBatch _batch = null!;
    private SpaceRules? _rules;
    private bool _isStandalone;
    private bool _hasSaidStandalone;

    // The open elements that have shown no text so far. The first _settled of them are past the look-ahead.
    private Element[] _open = new Element[16];
    private int _depth;
    private int _settled;

    // How many elements are open from the outermost kept one inward.
    private int _keptDepth;

    // Why the root is kept. The warning waits for a child element, since a root without one needs no layout.
    private string? _whyRootIsKept;

    // Where the current bytes start, and how much whitespace has been left out of the look-ahead.
    private long _offset;
    private long _uncounted;

    // The whitespace since the last token, and what kinds there have been since the last tag.
    private long _gapLength;
    private Gap _sinceTag;

    [Flags]
    private enum Gap : byte
    {
        None = 0,
        Blank = 1,
        LineEnd = 2,
    }

    public override void Begin(OutputEncoding encoding)
    {
        _output = new(stream, encoding);
        _writer = new(_output, options.Warn);
    }

    public override void BeginBatch(CopiedBatch batch) => _batch = batch;

    public override void Between(ReadOnlySpan<byte> bytes)
    {
        _offset = _writer.Offset;
        _writer.LookForLineEnd(bytes);
        _tokens.Clear();
        default(Framer).Frame(bytes, _tokens);
        if (_offset == 0 && XmlBytes.StartsWithDeclaration(bytes))
        {
            var lexer = new TagLexer(bytes);
            _isStandalone = lexer.MoveTo("standalone"u8) && lexer.Value.SequenceEqual("yes"u8);
        }

        Follow(bytes);
        Settle(bytes);
    }

    public override void Record(ReadOnlySpan<byte> bytes) =>
        throw new UnreachableException("A document is formatted without a selector.");

    public override void End()
    {
        StartLineOutsideRoot(_writer.Offset);
        _writer.End();
    }

    public override ValueTask SendAsync(ReadMode mode) => _output.SendAsync(mode);

    private void Follow(ReadOnlySpan<byte> bytes)
    {
        int at = 0;
        int index = 0;
        int count = _tokens.Count;
        while (index < count)
        {
            if (_keptDepth > 0)
            {
                index = PassKept(index, bytes);
                at = _keptDepth > 0 ? bytes.Length : _tokens.At(index - 1, bytes).End;
                continue;
            }

            Token token = _tokens.At(index, bytes);
            if (!TakeText(bytes, at, token.Start) || !TakeToken(bytes, at, token))
            {
                continue;
            }

            index++;
            at = token.End;
            if (token.Kind != TokenKind.StartTag)
            {
                continue;
            }

            // An element without markup inside is kept as it is, so its end tag is skipped here.
            if (index < count && _tokens.At(index, bytes) is { Kind: TokenKind.EndTag } end)
            {
                index++;
                at = end.End;
            }
            else
            {
                Open(bytes, token);
            }
        }

        if (_keptDepth == 0 && TakeText(bytes, at, bytes.Length) && _depth > 0)
        {
            _writer.Replace(_offset + at, bytes[at..], LayoutWriter.NoLine);
        }
    }

    /// <summary>Passes over the tokens of a kept element, and returns the index of the next.</summary>
    private int PassKept(int index, ReadOnlySpan<byte> bytes)
    {
        for (int next = index; _whyRootIsKept is not null && next < _tokens.Count; next++)
        {
            if (_tokens.At(next, bytes).OpensElement)
            {
                SayThatRootIsKept();
            }
        }

        _gapLength = 0;
        _sinceTag = Gap.None;
        return _tokens.SkipToClose(index, bytes, ref _keptDepth);
    }

    /// <summary>Takes what stands between tokens; false if that makes the element a kept one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeText(ReadOnlySpan<byte> bytes, int start, int end)
    {
        // Of checked text, only whitespace is at or below a space.
        int at = start;
        Gap kinds = _sinceTag;
        for (; at < end && bytes[at] <= ' '; at++)
        {
            kinds |= bytes[at] is (byte)'\n' or (byte)'\r' ? Gap.LineEnd : Gap.Blank;
        }

        // Whitespace beyond the longest indentation counts toward the look-ahead, so that memory stays bounded.
        _uncounted += Math.Clamp(LayoutWriter.LongestGap - _gapLength, 0, at - start);
        _gapLength += at - start;
        _sinceTag = kinds;
        return at == end || !KeepForText(bytes, at, isSpace: false);
    }

    /// <summary>Lays out the whitespace before a token; false if the token makes the element a kept one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeToken(ReadOnlySpan<byte> bytes, int gapStart, Token token)
    {
        int level = _depth;
        if (level == 0)
        {
            StartLineOutsideRoot(_offset + token.Start);
            _gapLength = 0;
            _sinceTag = Gap.None;
            return true;
        }

        ref Element element = ref _open[level - 1];
        switch (token.Kind)
        {
            case TokenKind.CData:
                return !KeepForText(bytes, token.Start, isSpace: false);
            case TokenKind.EndTag when !element.HasChild:
                Keep(why: null);
                return false;
            case TokenKind.EndTag:
                _depth = --level;
                _settled = Math.Min(_settled, level);
                _sinceTag = Gap.None;
                break;
            case TokenKind.StartTag or TokenKind.EmptyTag:
                if (!element.HasChild && KeepIfChildless(token.Start))
                {
                    return false;
                }

                if (_sinceTag == Gap.Blank && element.HasChild && element.SpacesAreText)
                {
                    return !KeepForText(bytes, token.Start, isSpace: true);
                }

                if (!element.HasLines && !options.Minify)
                {
                    SayStandalone();
                }

                element.HasChild = true;
                _sinceTag = Gap.None;
                break;
        }

        _writer.Replace(
            _offset + gapStart,
            bytes[gapStart..token.Start],
            element.HasLines ? level : LayoutWriter.NoLine
        );
        _gapLength = 0;
        return true;
    }

    /// <summary>Outside the root all whitespace stays, and a line end comes only where there is none.</summary>
    private void StartLineOutsideRoot(long offset)
    {
        if (_gapLength == 0 && offset > 0)
        {
            _writer.Replace(offset, [], level: 0);
        }
    }

    private void Open(ReadOnlySpan<byte> bytes, Token tag)
    {
        _rules ??= new(_batch.Dtd, _isStandalone);
        SpaceRule rule = _rules.Of(tag.Bytes(bytes));
        if (_depth == _open.Length)
        {
            Array.Resize(ref _open, 2 * _depth);
        }

        _open[_depth++] = new()
        {
            Start = _offset + tag.End,
            UncountedBefore = _uncounted,
            EditsBefore = _writer.EditCount,
            SpacesAreText = rule == SpaceRule.Unknown && !options.IgnoreSpaces,
            HasLines = rule != SpaceRule.Forbidden && !options.Minify,
        };
        if (rule == SpaceRule.Text)
        {
            Keep("has xml:space=\"preserve\", or is declared to hold text");
        }
    }

    /// <summary>Keeps the innermost element, which has text at an offset; false if none is open.</summary>
    private bool KeepForText(ReadOnlySpan<byte> bytes, int at, bool isSpace)
    {
        if (_depth == 0)
        {
            return false;
        }

        long distance = Distance(_depth - 1, at);
        if (distance > options.LookAhead && _open[_depth - 1].HasChild)
        {
            throw TooLate(_batch.Place.After(bytes[..at]), distance, isSpace);
        }

        if (!KeepIfChildless(at))
        {
            Keep(_depth == 1 ? DescribeText(_batch.Place.After(bytes[..at]), isSpace) : null);
        }

        return true;
    }

    /// <summary>Keeps the innermost element if all of its look-ahead has shown no child.</summary>
    private bool KeepIfChildless(int at)
    {
        if (_open[_depth - 1].HasChild || Distance(_depth - 1, at) <= options.LookAhead)
        {
            return false;
        }

        Keep("has no child element within the look-ahead (--look-ahead)");
        return true;
    }

    private void Keep(string? why)
    {
        ref Element element = ref _open[--_depth];
        _writer.TakeBack(element.EditsBefore);
        _uncounted = element.UncountedBefore;
        _keptDepth = 1;
        _whyRootIsKept = _depth == 0 ? why : null;
        if (element.HasChild && _whyRootIsKept is not null)
        {
            SayThatRootIsKept();
        }
    }

    /// <summary>
    /// How far an offset in the current bytes lies inside an open element. Reading on never lowers it.
    /// </summary>
    private long Distance(int level, int at) =>
        _offset + at - _open[level].Start - (_uncounted - _open[level].UncountedBefore);

    /// <summary>Writes the bytes whose edits can no longer be undone.</summary>
    private void Settle(ReadOnlySpan<byte> bytes)
    {
        if (_depth > 0)
        {
            KeepIfChildless(bytes.Length);
        }

        while (_settled < _depth && Distance(_settled, bytes.Length) > options.LookAhead)
        {
            _settled++;
        }

        if (_settled < _depth)
        {
            _writer.Write(bytes, _open[_settled].Start, _open[_settled].EditsBefore);
        }
        else
        {
            _writer.Write(bytes, _offset + bytes.Length, _writer.EditCount);
        }
    }

    private void SayThatRootIsKept()
    {
        options.Warn?.Invoke($"The root is left as it was, since it {_whyRootIsKept}.");
        _whyRootIsKept = null;
    }

    private void SayStandalone()
    {
        if (!_hasSaidStandalone)
        {
            _hasSaidStandalone = true;
            options.Warn?.Invoke(
                "Elements that are declared outside this standalone document are not indented, since "
                    + "whitespace in them "
                    + "is invalid. To indent them all the same, add --ignore-dtd."
            );
        }
    }

    private static string DescribeText(Place place, bool isSpace) =>
        isSpace
            ? $"has a space between two elements, before line {place.Line}, column {place.Column}. "
                + "If such spaces are no text, add --ignore-spaces"
            : $"holds text, at line {place.Line}, column {place.Column}";

    private XmlScanException TooLate(Place place, long distance, bool isSpace)
    {
        string what = isSpace ? "The space before this element is text, and comes" : "This text comes";
        string remedy =
            distance <= FormatOptions.MostLookAhead
                ? $" To leave that element as it is, raise --look-ahead to {distance} or more."
                : " No --look-ahead reaches so far.";
        string message =
            $"{what} {SafeText.Number(distance)} bytes into an element whose whitespace has already been changed."
            + remedy
            + (isSpace ? " If such spaces are no text, add --ignore-spaces." : "");
        return new Fault(XmlErrorCode.LimitExceeded, message).At(_batch.Job.Scan.Context.SourceName, place);
    }

    private struct Element
    {
        /// <summary>Where its content starts.</summary>
        public long Start;
        public long UncountedBefore;
        public long EditsBefore;
        public bool HasChild;
        public bool SpacesAreText;
        public bool HasLines;
    }
}
