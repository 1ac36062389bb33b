using XmlEvents.Markup;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Tells what a script printed outside a root, such as PHP's warnings, from the XML around it. Text there is always
/// such words. An element is only if it is all HTML and stands as in a message, because it might be a root.
/// </summary>
/// <param name="isMany">Whether further documents may follow the first.</param>
/// <param name="log">Counts each passage of words.</param>
internal sealed class ScriptWords(bool isMany, RepairLog log)
{
    /// <summary>How far to look for the end of an element, and for what follows it.</summary>
    public const int Lookahead = 256 << 10;

    private const int QuotedLength = 256;

    private byte[] _quoted = [];
    private long _passages;
    private Line _line;

    // What the current line of a passage holds so far.
    private enum Line
    {
        Nothing,

        /// <summary>Nothing, and a break's tag ended the line before it.</summary>
        Break,
        Text,
        Markup,
    }

    /// <summary>Whether a passage has begun, and nothing has ended it.</summary>
    public bool IsInPassage { get; private set; }

    /// <summary>The name of the latest root; empty before the first.</summary>
    public byte[] RootName { get; set; } = [];

    /// <summary>The start of the first passage, quoted for a message.</summary>
    public string Quote => SafeText.Quote(_quoted.AsSpan().TrimEnd(XmlBytes.Whitespace), 120);

    private bool HasRoot => RootName.Length > 0;

    private bool IsInsideMessage => _line == Line.Markup || (_line == Line.Text && HasRoot && !isMany);

    /// <summary>The bytes that no later ones can change the meaning of.</summary>
    public static ReadOnlySpan<byte> Settled(ReadOnlySpan<byte> bytes, bool isAll) =>
        isAll ? bytes : bytes[..default(Framer).SafeEnd(bytes)];

    /// <summary>How many bytes to hold before <see cref="Take"/> is tried again, so that the cost stays linear.</summary>
    public static int NextTry(int held) => held + 1 + (held >> 10 << 7);

    /// <summary>How many bytes at the start are words, with the whitespace after them.</summary>
    /// <param name="bytes"><see cref="Settled"/> bytes outside a root, from the end of the last words taken.</param>
    /// <param name="isAll">Whether no more will come.</param>
    /// <param name="place">Where they start.</param>
    /// <returns>Their length, and whether something that is no words is known to follow.</returns>
    public (int Length, bool IsOver) Take(ReadOnlySpan<byte> bytes, bool isAll, Place place)
    {
        int taken = 0;
        while (taken < bytes.Length)
        {
            ReadOnlySpan<byte> near = bytes.Slice(taken, Math.Min(Lookahead, bytes.Length - taken));
            int? length = Measure(near, isAll || near.Length == Lookahead);
            if (length is null)
            {
                break;
            }

            if (length == 0)
            {
                IsInPassage = false;
                _line = Line.Nothing;
                return (taken, true);
            }

            Count(near[..length.Value], place);
            taken += length.Value;
        }

        return (taken, false);
    }

    private static bool StartsMarkup(byte second) =>
        char.IsAsciiLetter((char)second) || second >= 0x80 || "/!?_:"u8.Contains(second);

    /// <summary>Whether the bytes start as "&lt;b&gt;Warning&lt;/b&gt;:" does; null if that takes more of them.</summary>
    private static bool? IsHeading(ReadOnlySpan<byte> bytes) =>
        !bytes.StartsWith("<b>"u8) ? false
        : HtmlMarkup.LengthOfElement(bytes) is { } length && length < bytes.Length ? bytes[length] == ':'
        : null;

    /// <summary>Whether a break that nothing comes before starts a message, and is not itself the root.</summary>
    private static bool? StartsMessage(ReadOnlySpan<byte> tag, ReadOnlySpan<byte> after)
    {
        ReadOnlySpan<byte> next = after.TrimStart(XmlBytes.Whitespace);
        return next switch
        {
            [] or [(byte)'<', ..] when next.Length < "<?xml ".Length => null,
            _ when !tag.EndsWith("/>"u8) => IsHeading(next),
            [(byte)'<', (byte)'!' or (byte)'?', ..] => XmlBytes.StartsWithDeclaration(next),
            _ => true,
        };
    }

    private void Count(ReadOnlySpan<byte> words, Place place)
    {
        if (!IsInPassage)
        {
            IsInPassage = true;
            _passages++;
            log.Add(RepairKind.ScriptWords, place);
        }

        if (_passages == 1 && _quoted.Length < QuotedLength)
        {
            _quoted = [.. _quoted, .. words[..Math.Min(words.Length, QuotedLength - _quoted.Length)]];
            log.FirstWords = Quote;
        }
    }

    /// <summary>The length of the piece of words that the bytes start with; null if that takes more of them.</summary>
    private int? Measure(ReadOnlySpan<byte> bytes, bool isAll)
    {
        if (XmlBytes.IsWhitespace(bytes[0]))
        {
            _line = bytes[0] is (byte)'\n' or (byte)'\r' && _line != Line.Break ? Line.Nothing : _line;
            return IsInPassage ? 1 : 0;
        }

        if (bytes is [(byte)'<'])
        {
            return isAll ? 0 : null;
        }

        if (bytes is [(byte)'<', var second, ..] && (StartsMarkup(second) || !IsInPassage))
        {
            return MeasureElement(bytes) ?? (isAll ? 0 : null);
        }

        bool isRestOfDoctype = !HasRoot && bytes[0] is (byte)']' or (byte)'>';
        bool startsNoPassage = isRestOfDoctype || Damage.DroppedLength(bytes) > 0;
        if (bytes.StartsWith(XmlBytes.ByteOrderMark) || (startsNoPassage && !IsInPassage))
        {
            return 0;
        }

        _line = _line == Line.Markup ? _line : Line.Text;
        int more = bytes[1..].IndexOfAny("<\r\n"u8);
        return more < 0 ? bytes.Length : 1 + more;
    }

    private int? MeasureElement(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> name = Token.NameOf(bytes);
        if (1 + name.Length == bytes.Length)
        {
            return null;
        }

        bool mayBeWords = bytes[1] != '/' && !name.SequenceEqual(RootName);
        HtmlMarkup.Kind kind = mayBeWords ? HtmlMarkup.KindOf(name) : HtmlMarkup.Kind.None;
        if (kind == HtmlMarkup.Kind.None || (kind == HtmlMarkup.Kind.Inner && !IsInsideMessage))
        {
            return 0;
        }

        int? length = HtmlMarkup.LengthOfElement(bytes);
        if (length is not > 0)
        {
            return length;
        }

        bool? isWords = IsWords(kind, bytes[..length.Value], bytes[length.Value..]);
        if (isWords != true)
        {
            return isWords is null ? null : 0;
        }

        _line = kind == HtmlMarkup.Kind.Break ? Line.Break : Line.Markup;
        return length;
    }

    private bool? IsWords(HtmlMarkup.Kind kind, ReadOnlySpan<byte> element, ReadOnlySpan<byte> after) =>
        kind switch
        {
            HtmlMarkup.Kind.Break when element.Contains((byte)'=') => false,
            HtmlMarkup.Kind.Break => HasRoot || IsInPassage ? true : StartsMessage(element, after),
            HtmlMarkup.Kind.Emphasis when _line != Line.Nothing => true,
            HtmlMarkup.Kind.Emphasis => after.IsEmpty ? null : after[0] == ':',
            HtmlMarkup.Kind.Block when isMany => false,
            HtmlMarkup.Kind.Block => HasRoot ? true : PrecedesDeclaration(after),

            // A root may follow a message on its line, but then no text follows it there.
            _ when HasRoot && !isMany => true,
            _ => after.IsEmpty ? null : !"<\r\n"u8.Contains(after[0]),
        };

    private static bool? PrecedesDeclaration(ReadOnlySpan<byte> after)
    {
        // In a comment or an instruction after a root, "<?xml" is only text.
        ReadOnlySpan<byte> next = after.TrimStart(XmlBytes.Whitespace);
        return next.IndexOf("<?xml "u8) switch
        {
            < 0 => null,
            0 => true,
            _ => next is not [(byte)'<', (byte)'!' or (byte)'?', ..],
        };
    }
}
