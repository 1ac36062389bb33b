using System.Globalization;
using System.Text;

namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>Parses the regular expressions of XML Schema 1.0, part 2, appendix F.</summary>
internal sealed class PatternParser
{
    private const int LongestPattern = 100_000;
    private const int MostNesting = 100;
    private const int MostRepeats = 1_000_000_000;

    private readonly string _text;
    private int _at;

    private PatternParser(string text) => _text = text;

    private int Next => _at < _text.Length ? _text[_at] : -1;

    /// <exception cref="Fault">The text is no XSD pattern, or is too large.</exception>
    public static PatternNode Parse(string pattern)
    {
        if (pattern.Length > LongestPattern)
        {
            throw new Fault(
                XmlErrorCode.BadSchema,
                $"The pattern has more than {SafeText.Number(LongestPattern)} characters."
            );
        }

        var parser = new PatternParser(pattern);
        PatternNode node = parser.ReadChoice(0);
        return parser.Next < 0 ? node : throw parser.Error("a ')' closes nothing");
    }

    private PatternNode ReadChoice(int depth)
    {
        List<PatternNode> branches = [];
        do
        {
            List<PatternNode> parts = [];
            while (Next is not (-1 or '|' or ')'))
            {
                parts.Add(ReadQuantifier(ReadAtom(depth)));
            }

            branches.Add(parts is [var only] ? only : new PatternNode.Sequence(parts));
        } while (Take("|"));
        return branches is [var branch] ? branch : new PatternNode.Choice(branches);
    }

    private PatternNode ReadAtom(int depth)
    {
        if (Take("("))
        {
            PatternNode group = ReadChoice(Deeper(depth));
            return Take(")") ? group : throw Error("a '(' is not closed");
        }

        return Next is '?' or '*' or '+'
            ? throw Error($"'{(char)Next}' has nothing to repeat; XSD has no '(?' groups and no lazy quantifiers")
            : new PatternNode.Character(
                Take(".") ? NamedSets.Dot
                : Take("[") ? ReadClass(depth)
                : ReadMember(out _)
            );
    }

    private PatternNode ReadQuantifier(PatternNode atom)
    {
        if (!Take("{"))
        {
            return Take("?") ? new PatternNode.Repeat(atom, 0, 1)
                : Take("*") ? new PatternNode.Repeat(atom, 0, null)
                : Take("+") ? new PatternNode.Repeat(atom, 1, null)
                : atom;
        }

        int least = ReadNumber();
        int? most =
            !Take(",") ? least
            : Next == '}' ? null
            : ReadNumber();
        return !Take("}") || most < least
            ? throw Error("a quantifier must be {n}, {n,} or {n,m} with n at most m")
            : new PatternNode.Repeat(atom, least, most);
    }

    private int ReadNumber()
    {
        int start = _at;
        while (Next is >= '0' and <= '9')
        {
            _at++;
        }

        return
            int.TryParse(_text.AsSpan(start.._at), CultureInfo.InvariantCulture, out int number)
            && number <= MostRepeats
            ? number
            : throw Error($"a quantifier needs a number up to {SafeText.Number(MostRepeats)}");
    }

    private CharSet ReadClass(int depth)
    {
        bool isNegated = Take("^");
        List<CharSet> members = [];
        while (members.Count == 0 || !(Next == ']' || IsAt("-[")))
        {
            CharSet member = Next is ']' or '['
                ? throw Error($"a '{(char)Next}' here must be escaped")
                : ReadMember(out int first);
            if (first >= 0 && !IsAt("-]") && !IsAt("-[") && !IsAt("--[") && Take("-"))
            {
                ReadMember(out int last);
                member =
                    last >= first
                        ? new((first, last))
                        : throw Error("a range must end in a character that is not below its first");
            }

            members.Add(member);
        }

        CharSet set = isNegated ? CharSet.Union(members).Complement() : CharSet.Union(members);
        set = Take("-[") ? set.Without(ReadClass(Deeper(depth))) : set;
        return Take("]") ? set : throw Error("a subtraction must end its class");
    }

    /// <summary>Reads a character or an escape; <paramref name="single"/> is -1 if it names a set.</summary>
    private CharSet ReadMember(out int single)
    {
        bool isEscape = Take("\\");
        single =
            Next >= 0 && Rune.TryGetRuneAt(_text, _at, out Rune rune)
                ? rune.Value
                : throw Error("a character is missing");
        _at += single > char.MaxValue ? 2 : 1;
        if (isEscape && single is 'n' or 'r' or 't')
        {
            single = single switch
            {
                'n' => '\n',
                'r' => '\r',
                _ => '\t',
            };
        }
        else if (isEscape && single < 128 && char.IsAsciiLetterOrDigit((char)single))
        {
            char letter = (char)single;
            single = -1;
            return letter == 'p' ? ReadProperty()
                : letter == 'P' ? ReadProperty().Complement()
                : NamedSets.Escape(letter) ?? throw Error($"XSD has no escape \\{letter}");
        }

        // XSD lists the punctuation that may be escaped, but published schemas also write \/ and \$, which can mean
        // only one thing.
        return new((single, single));
    }

    private CharSet ReadProperty()
    {
        int end = Take("{") ? _text.IndexOf('}', _at) : -1;
        string name = end >= 0 ? _text[_at..end] : throw Error("\\p needs a name in braces");
        _at = end + 1;
        return NamedSets.Property(name) ?? throw Error($"{SafeText.Quote(name)} is no Unicode category or block");
    }

    private int Deeper(int depth) =>
        depth < MostNesting ? depth + 1 : throw Error($"it nests more than {MostNesting} deep");

    private bool IsAt(string token) => _text.AsSpan(_at).StartsWith(token);

    private bool Take(string token)
    {
        bool isThere = IsAt(token);
        _at += isThere ? token.Length : 0;
        return isThere;
    }

    private Fault Error(string cause) =>
        new(
            XmlErrorCode.BadSchema,
            $"The pattern {SafeText.Quote(_text, 200)} is not valid near character "
                + $"{Math.Min(_at + 1, _text.Length)}: {cause}."
        );
}
