using System.Buffers;
using System.Text;
using XmlEvents.Markup;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>The bytes of a prefix, a local name or a target, from the first character that needs a stand-in.</summary>
/// <param name="Start">Where they start in the segment.</param>
/// <param name="End">Where they end.</param>
/// <param name="Letter">What the reader is shown for each of their characters.</param>
internal readonly record struct NewName(int Start, int End, char Letter);

/// <summary>
/// Finds the names that need <see cref="StandIns"/> in a segment's start tags and instructions. It judges nothing: it
/// leaves a tag at the first thing that is out of place, so the reader refuses that, and quotes it as it was written.
/// </summary>
internal sealed class NewNameFinder
{
    // Two rare letters that the reader takes. Where a name really has one, that gets a stand-in too.
    private const char Ohm = '\u2126';
    private const char Kelvin = '\u212A';

    private Framer _framer;
    private int _markupStart;

    // All markup that starts before this offset has been looked at.
    private int _looked;

    // The first character that got a stand-in, of the latest prefix that had one.
    private char _inLastPrefix;

    /// <summary>What has been found, in order, for the caller to take.</summary>
    public Queue<NewName> Found { get; } = [];

    /// <summary>Where a name's first stand-in is, if it may have any, or -1.</summary>
    public static int IndexOfLetter(ReadOnlySpan<char> name) => name.IndexOfAny(Ohm, Kelvin);

    public void Reset()
    {
        _framer = default;
        _looked = 0;
        Found.Clear();
    }

    /// <summary>Looks at all of the markup that starts last up to an offset, unless that has been done.</summary>
    public void LookAround(ReadOnlySpan<byte> segment, int offset)
    {
        int opening = segment[_looked..offset].LastIndexOf((byte)'<');
        int start = _looked + opening;
        _looked = offset;
        if (opening < 0 || segment[start + 1] is (byte)'/' or (byte)'!' || !IsWideOutsideValues(segment, start))
        {
            return;
        }

        _markupStart = start;
        if (segment[start + 1] == '?')
        {
            PassPart(segment, start + "<?".Length);
            return;
        }

        var tag = new TagLexer(segment, start);
        bool goesOn = PassName(segment, start + "<".Length) == tag.End;
        while (goesOn)
        {
            int at = tag.End;
            int name = segment.Length - segment[at..].TrimStart(XmlBytes.Whitespace).Length;
            int sign = name > at ? PassName(segment, name) : name;
            goesOn =
                name > at
                && tag.MoveNext()
                && segment[sign..(tag.ValueStart - 1)].Trim(XmlBytes.Whitespace) is [(byte)'='];
        }
    }

    /// <summary>Whether the tag at an offset has more than ASCII outside its values.</summary>
    private static bool IsWideOutsideValues(ReadOnlySpan<byte> segment, int start)
    {
        var tag = new TagLexer(segment, start);
        for (; tag.MoveNext(); start = tag.End)
        {
            if (!Ascii.IsValid(segment[start..tag.ValueStart]))
            {
                return true;
            }
        }

        return !Ascii.IsValid(segment[start..tag.End]);
    }

    private int PassName(ReadOnlySpan<byte> segment, int start)
    {
        int end = PassPart(segment, start);
        return segment[end..].StartsWith((byte)':') ? PassPart(segment, end + 1) : end;
    }

    /// <summary>The offset after the name without a colon that starts at one.</summary>
    private int PassPart(ReadOnlySpan<byte> segment, int start)
    {
        (int Offset, char Character)? first = null;
        int at = start;
        for (; Rune.DecodeFromUtf8(segment[at..], out Rune rune, out int size) == OperationStatus.Done; at += size)
        {
            char c = rune.IsBmp ? (char)rune.Value : HighSurrogateOf(rune);
            if (c == ':' || !NameRules.Allows(c, isFirst: at == start))
            {
                break;
            }

            if (first is null && (c is Ohm or Kelvin || NameRules.IsNew(c, isFirst: at == start)))
            {
                first = (at, c);
            }
        }

        if (first is var (offset, character) && IsRealMarkup(segment))
        {
            Found.Enqueue(new(offset, at, segment[at..].StartsWith((byte)':') ? LetterForPrefix(character) : Ohm));
        }

        return at;

        static char HighSurrogateOf(Rune rune) => (char)(0xD800 + ((rune.Value - 0x10000) >> 10));
    }

    /// <summary>Tells markup from what only looks like it, as in a comment or a CDATA section.</summary>
    private bool IsRealMarkup(ReadOnlySpan<byte> segment)
    {
        _framer.Frame(segment[..(_markupStart + 1)], null);
        return _framer.TokenStart == _markupStart;
    }

    /// <summary>
    /// The reader does not ask its name table for a prefix that looks like the one before, so a stand-in never may.
    /// </summary>
    private char LetterForPrefix(char first)
    {
        char letter = _inLastPrefix == Ohm ? Kelvin : Ohm;
        _inLastPrefix = first;
        return letter;
    }
}
