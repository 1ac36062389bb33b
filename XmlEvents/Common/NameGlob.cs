using System.Text;

namespace XmlEvents.Common;

/// <summary>What a glob takes besides <c>*</c> and <c>**</c>.</summary>
[Flags]
internal enum GlobOptions
{
    None = 0,

    /// <summary><c>?</c> stands for one character.</summary>
    QuestionMark = 1,

    /// <summary><c>[abc]</c>, <c>[a-c]</c>, <c>[!a]</c> and <c>[^a]</c> stand for one character.</summary>
    Sets = 2,

    IgnoreCase = 4,
}

/// <summary>A pattern for one name of a path. The two may be in different Unicode forms.</summary>
internal sealed class NameGlob
{
    private readonly bool _ignoresCase;
    private readonly Part[] _composed;

    // Null if there is a set, which must see a letter and its accent as one character.
    private readonly Part[]? _asWritten;

    public NameGlob(string pattern, GlobOptions options)
    {
        _ignoresCase = options.HasFlag(GlobOptions.IgnoreCase);
        _composed = Parse(ComposedText.Of(pattern), options);
        _asWritten =
            options.HasFlag(GlobOptions.Sets) && pattern.Contains('[', StringComparison.Ordinal)
                ? null
                : Parse(pattern, options);
    }

    public bool Matches(string name) =>
        (_asWritten is not null && Matches(_asWritten, name)) || Matches(_composed, ComposedText.Of(name));

    private static Part[] Parse(string pattern, GlobOptions options)
    {
        List<Part> parts = [];
        ReadOnlySpan<int> rest = [.. pattern.EnumerateRunes().Select(rune => rune.Value)];
        while (!rest.IsEmpty)
        {
            int setLength = options.HasFlag(GlobOptions.Sets) ? SetLength(rest) : 0;
            parts.Add(
                rest[0] switch
                {
                    '*' => Part.Star,
                    '?' when options.HasFlag(GlobOptions.QuestionMark) => new([], IsNegated: true),
                    '[' when setLength > 0 => ParseSet(rest[1..(setLength - 1)]),
                    var literal => new([(literal, literal)]),
                }
            );
            rest = rest[Math.Max(1, setLength)..];
        }

        return [.. parts];
    }

    /// <summary>The length of the set that starts here, or 0. Its first member may be ']'.</summary>
    private static int SetLength(ReadOnlySpan<int> text)
    {
        int second = text is [_, '!' or '^', ..] ? 3 : 2;
        return text[0] == '[' && text.Length > second && text[second..].IndexOf(']') is >= 0 and var end
            ? second + end + 1
            : 0;
    }

    private static Part ParseSet(ReadOnlySpan<int> members)
    {
        bool isNegated = members[0] is '!' or '^';
        List<(int, int)> ranges = [];
        members = members[(isNegated ? 1 : 0)..];
        while (!members.IsEmpty)
        {
            int last = members is [_, '-', _, ..] ? 2 : 0;
            ranges.Add((members[0], members[last]));
            members = members[(last + 1)..];
        }

        return new([.. ranges], isNegated);
    }

    private bool Matches(Part[] parts, ReadOnlySpan<char> name)
    {
        // After a mismatch only the latest star takes one more character, so the cost is never exponential.
        (int Part, int At)? retry = null;
        int part = 0;
        int at = 0;
        while (at < name.Length)
        {
            Rune.DecodeFromUtf16(name[at..], out Rune next, out int length);
            if (part < parts.Length && parts[part].IsStar)
            {
                retry = (++part, at);
            }
            else if (part < parts.Length && Takes(parts[part], next))
            {
                part++;
                at += length;
            }
            else if (retry is { } from)
            {
                retry = (part, at) = (from.Part, from.At + (char.IsHighSurrogate(name[from.At]) ? 2 : 1));
            }
            else
            {
                return false;
            }
        }

        while (part < parts.Length && parts[part].IsStar)
        {
            part++;
        }

        return part == parts.Length;
    }

    private bool Takes(Part part, Rune next) =>
        part.IsNegated
        != (
            part.Has(next)
            || (_ignoresCase && (part.Has(Rune.ToUpperInvariant(next)) || part.Has(Rune.ToLowerInvariant(next))))
        );

    /// <summary>A star, or the characters that may stand at one place.</summary>
    private sealed record Part((int First, int Last)[] Ranges, bool IsNegated = false, bool IsStar = false)
    {
        public static Part Star { get; } = new([], IsStar: true);

        public bool Has(Rune character)
        {
            foreach ((int first, int last) in Ranges)
            {
                if (first <= character.Value && character.Value <= last)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
