using System.Numerics;
using System.Runtime.Intrinsics;

namespace XmlEvents.Markup;

/// <summary>
/// Finds where markup starts and ends in UTF-8 bytes. It can pause at any byte and goes on from there. It is exact for
/// well-formed XML and checks nothing: a parser reads whatever it delivers.
/// </summary>
internal struct Framer
{
    // The longest entity or character reference that is kept whole at a cut.
    private const int LongestReference = 1024;

    private State _state;
    private byte _quote;
    private bool _inSubset;
    private int _position;
    private int _tokenStart;
    private int _subsetMarkupStart;

    // The vector path handles the first three.
    private enum State : byte
    {
        Text,
        Tag,
        Value,
        Opening,
        Comment,
        CData,
        Instruction,
        Doctype,
        Literal,
    }

    /// <summary>Keeps to the byte-by-byte path, which the vector path must agree with.</summary>
    public bool IsScalar { get; init; }

    public readonly bool InToken => _state != State.Text;

    /// <summary>Whether the bytes end inside an attribute's value.</summary>
    public readonly bool InValue => _state == State.Value;

    /// <summary>Where the unfinished token starts, while <see cref="InToken"/>.</summary>
    public readonly int TokenStart => _tokenStart;

    /// <summary>The kind of the unfinished token, if only one closing delimiter can end it.</summary>
    public readonly TokenKind? DelimitedToken =>
        _state switch
        {
            _ when _inSubset => null,
            State.Comment => TokenKind.Comment,
            State.CData => TokenKind.CData,
            State.Instruction => TokenKind.Instruction,
            _ => null,
        };

    /// <summary>A framer that starts in text, at an offset.</summary>
    public static Framer At(int offset) => new() { _position = offset };

    /// <summary>Frames the bytes that are new since the last call, and adds the tokens that end in them.</summary>
    public void Frame(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        if (InToken)
        {
            tokens?.Add(_tokenStart);
        }

        bool useVectors = Vector128.IsHardwareAccelerated && !IsScalar;
        do
        {
            if (useVectors && _state <= State.Value)
            {
                if (tokens is null)
                {
                    SkipTags(data);
                }

                FrameBlocks(data, tokens);
            }
        } while (FrameBytes(data, Math.Min(data.Length, _position + Block.Size), tokens));

        tokens?.DropUnfinished();
    }

    /// <summary>
    /// Passes over bytes that are known to hold no whole delimiter for the <see cref="DelimitedToken"/>.
    /// </summary>
    public void SkipSearched(int end) => _position = Math.Max(_position, end - "]]".Length);

    /// <summary>Follows the caller, who dropped the first <paramref name="count"/> bytes.</summary>
    public void Shift(int count)
    {
        _position -= count;
        _tokenStart -= count;
        _subsetMarkupStart -= count;
    }

    /// <summary>
    /// How many of the framed bytes can be parsed now, such that no later byte changes their meaning: no part of a
    /// token, a character, a reference, a CR LF or a "]]&gt;" is left behind. Nor is a reference to the first half of a
    /// surrogate pair, which a repair joins to the second.
    /// </summary>
    public readonly int SafeEnd(ReadOnlySpan<byte> data)
    {
        if (InToken)
        {
            return _tokenStart;
        }

        ReadOnlySpan<byte> tail = data[Math.Max(0, data.Length - LongestReference)..];
        int last = tail.LastIndexOfAnyExcept(XmlBytes.ReferenceCharacters);
        int end =
            data.Length
            - tail switch
            {
                _ when last >= 0 && tail[last] == '&' => tail.Length - last,
                [.., (byte)']', (byte)']'] => 2,
                [.., (byte)']' or (byte)'\r' or >= 0xC0] => 1,
                [.., >= 0xE0, >= 0x80] => 2,
                [.., >= 0xF0, >= 0x80, >= 0x80] => 3,
                _ => 0,
            };
        return end - LengthOfFirstHalf(data[Math.Max(0, end - LongestReference)..end]);
    }

    private static int LengthOfFirstHalf(ReadOnlySpan<byte> text)
    {
        int start = text is [.. var before, (byte)';'] ? before.LastIndexOfAnyExcept(XmlBytes.ReferenceCharacters) : -1;
        return
            start >= 0
            && XmlBytes.ReadCharacterReference(text[start..]) is (uint code, int length)
            && code is >= 0xD800 and < 0xDC00
            ? length
            : 0;
    }

    /// <summary>
    /// Goes on from the last '&lt;' up to the first "&lt;!" or "&lt;?". Before those, every '&lt;' starts a token, so
    /// whoever wants no tokens need not look at the tags.
    /// </summary>
    private void SkipTags(ReadOnlySpan<byte> data)
    {
        int end = _position;
        while (end < data.Length && (data[end] is not ((byte)'!' or (byte)'?') || end == 0 || data[end - 1] != '<'))
        {
            end = data[(end + 1)..].IndexOfAny((byte)'!', (byte)'?') is >= 0 and var next
                ? end + 1 + next
                : data.Length;
        }

        if (data[_position..end].LastIndexOf((byte)'<') is >= 0 and var last)
        {
            _position += last;
            _state = State.Text;
        }
    }

    /// <summary>
    /// Takes whole blocks for as long as they are plain: '&lt;' and '&gt;' alternate, values use one kind of quote and
    /// hold neither, and there is no "&lt;!" or "&lt;?". Each of these is checked, not assumed.
    /// </summary>
    private void FrameBlocks(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        int position = _position;
        int tokenStart = _tokenStart;
        byte quote = _state == State.Value ? _quote : (byte)'"';
        ulong tagCarry = _state == State.Text ? 0 : ulong.MaxValue;
        ulong valueCarry = _state == State.Value ? ulong.MaxValue : 0;
        for (; data.Length - position > Block.Size; position += Block.Size)
        {
            var block = new Block(data.Slice(position, Block.Size));
            ulong opens = block.Find((byte)'<');
            if ((opens | tagCarry) == 0)
            {
                continue;
            }

            ulong closes = block.Find((byte)'>');
            ulong inTag = Block.Between(opens | closes) ^ tagCarry;
            ulong doubles = block.Find((byte)'"') & inTag;
            ulong singles = block.Find((byte)'\'') & inTag;
            if (valueCarry == 0)
            {
                quote = (byte)(
                    BitOperations.TrailingZeroCount(singles) < BitOperations.TrailingZeroCount(doubles) ? '\'' : '"'
                );
            }

            ulong inValue = Block.Between(quote == '"' ? doubles : singles) ^ valueCarry;
            var following = new Block(data.Slice(position + 1, Block.Size));
            ulong surprises =
                (opens & (~inTag | following.Find((byte)'!') | following.Find((byte)'?')))
                | (closes & (inTag | inValue))
                | ((quote == '"' ? singles : doubles) & ~inValue);
            if (surprises != 0)
            {
                break;
            }

            tokens?.Add(position, opens | closes);
            tokenStart = opens == 0 ? tokenStart : position + BitOperations.Log2(opens);
            tagCarry = (ulong)((long)inTag >> 63);
            valueCarry = (ulong)((long)inValue >> 63);
        }

        _position = position;
        _tokenStart = tokenStart;
        _quote = quote;
        _state =
            valueCarry != 0 ? State.Value
            : tagCarry != 0 ? State.Tag
            : State.Text;
    }

    /// <summary>
    /// Goes at least as far as <paramref name="until"/>; false if nothing more can be done without more bytes.
    /// </summary>
    private bool FrameBytes(ReadOnlySpan<byte> data, int until, TokenList? tokens)
    {
        while (_position < until)
        {
            switch (_state)
            {
                case State.Text:
                    SkipText(data, tokens);
                    break;
                case State.Tag or State.Value:
                    SkipTag(data[..until], tokens);
                    break;
                case State.Doctype or State.Literal:
                    StepDoctype(data[_position++], tokens);
                    break;
                default:
                    if (!(_state == State.Opening ? Classify(data, tokens) : SkipDelimited(data, tokens)))
                    {
                        return false;
                    }

                    break;
            }
        }

        return _position < data.Length;
    }

    private void SkipText(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        int length = data[_position..].IndexOf((byte)'<');
        if (length < 0)
        {
            _position = data.Length;
            return;
        }

        _tokenStart = _position + length;
        tokens?.Add(_tokenStart);
        _state = State.Opening;
        _position = _tokenStart + 1;
    }

    private void SkipTag(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        for (int at = _position; at < data.Length; at++)
        {
            byte b = data[at];
            if (b == '<' || (b == '>' && _state == State.Tag))
            {
                tokens?.Add(b == '<' ? ~(at - 1) : at);
                _state = State.Text;
                _position = b == '<' ? at : at + 1;
                return;
            }

            if (b is (byte)'"' or (byte)'\'' && (_state == State.Tag || b == _quote))
            {
                _state = _state == State.Tag ? State.Value : State.Tag;
                _quote = b;
            }
        }

        _position = data.Length;
    }

    /// <summary>Decides what a '&lt;' opens; false if that takes more bytes.</summary>
    private bool Classify(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        int start = _inSubset ? _subsetMarkupStart : _tokenStart;
        ReadOnlySpan<byte> opening = data[start..];
        (State state, int length) = opening[1] switch
        {
            (byte)'?' => (State.Instruction, 2),
            (byte)'!' when opening.StartsWith("<!--"u8) => (State.Comment, 4),
            (byte)'!' when "<!--"u8.StartsWith(opening) => (State.Opening, 1),
            _ when _inSubset => (State.Doctype, 1),
            not (byte)'!' => (State.Tag, 1),
            _ when opening.StartsWith("<![CDATA["u8) => (State.CData, 9),
            _ when opening.StartsWith("<!DOCTYPE"u8) => (State.Doctype, 9),
            _ when "<![CDATA["u8.StartsWith(opening) || "<!DOCTYPE"u8.StartsWith(opening) => (State.Opening, 1),
            _ => (
                State.Text,
                1
                    + Math.Max(
                        opening.CommonPrefixLength("<!--"u8),
                        Math.Max(opening.CommonPrefixLength("<![CDATA["u8), opening.CommonPrefixLength("<!DOCTYPE"u8))
                    )
            ),
        };
        if (state == State.Text)
        {
            // The first wrong byte belongs to the broken token, unless that would cut a character in two.
            length -= opening[length - 1] >= 0x80 ? 1 : 0;
            tokens?.Add(~(start + length - 1));
        }

        _state = state;
        _position = start + length;
        return state != State.Opening;
    }

    /// <summary>Finds the end of a comment, a CDATA section or an instruction; false if it has not come.</summary>
    private bool SkipDelimited(ReadOnlySpan<byte> data, TokenList? tokens)
    {
        ReadOnlySpan<byte> closing = _state switch
        {
            State.Comment => "-->"u8,
            State.CData => "]]>"u8,
            _ => "?>"u8,
        };
        int length = data[_position..].IndexOf(closing);
        if (length < 0)
        {
            _position = Math.Max(_position, data.Length - closing.Length + 1);
            return false;
        }

        _position += length + closing.Length;
        _state = _inSubset ? State.Doctype : State.Text;
        if (!_inSubset)
        {
            tokens?.Add(_position - 1);
        }

        return true;
    }

    private void StepDoctype(byte b, TokenList? tokens)
    {
        if (_state == State.Literal)
        {
            _state = b == _quote ? State.Doctype : State.Literal;
            return;
        }

        switch (b)
        {
            case (byte)'"' or (byte)'\'':
                _state = State.Literal;
                _quote = b;
                break;
            case (byte)'[' or (byte)']':
                _inSubset = b == '[';
                break;
            case (byte)'<' when _inSubset:
                _state = State.Opening;
                _subsetMarkupStart = _position - 1;
                break;
            case (byte)'>' when !_inSubset:
                tokens?.Add(_position - 1);
                _state = State.Text;
                break;
        }
    }
}
