using System.Text;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Finds the end of a DOCTYPE that may be broken. A sound one ends where XML says. Any other reaches up to the root's
/// start tag, and a quote or a comment's opening in it counts only if it is closed as it should be.
/// </summary>
internal sealed class DoctypeSearch
{
    // How far to look for the end of a literal or a comment.
    private const int LongestEnclosed = 1 << 20;

    // How far to look for what follows something, past whitespace or a name.
    private const int Lookahead = 1024;

    // For each kind of closing delimiter, by its first byte, the offset before which there is none to find.
    private readonly Dictionary<byte, int> _searched = [];
    private int _position = Opening.Length;
    private Range? _rootName;
    private bool _hasSubset;

    // The offset after the last byte that is no whitespace, comment or instruction.
    private int _end = Opening.Length;

    private enum Answer
    {
        No,
        Yes,
        NeedsMore,
    }

    public static ReadOnlySpan<byte> Opening => "<!DOCTYPE"u8;

    /// <summary>Where the next opening starts, in any case and even if the bytes end inside it; or -1.</summary>
    public static int IndexOfOpening(ReadOnlySpan<byte> data, int from)
    {
        for (int distance; (distance = data[from..].IndexOf("<!"u8)) >= 0; from += distance + 1)
        {
            ReadOnlySpan<byte> rest = data[(from + distance)..];
            int length = Math.Min(rest.Length, Opening.Length);
            if (Ascii.EqualsIgnoreCase(rest[..length], Opening[..length]))
            {
                return from + distance;
            }
        }

        return data[from..] is [.., (byte)'<'] ? data.Length - 1 : -1;
    }

    /// <summary>The DOCTYPE's length; null if its end is not in the bytes. It goes on from where it last was.</summary>
    /// <param name="data">The bytes from the DOCTYPE's start.</param>
    /// <param name="isAll">Whether no more will come.</param>
    public int? Find(ReadOnlySpan<byte> data, bool isAll)
    {
        while (_position < data.Length)
        {
            ReadOnlySpan<byte> rest = data[_position..];
            if (XmlBytes.IsWhitespace(rest[0]))
            {
                _position++;
                continue;
            }

            _rootName ??= NameAt(data, _position, isAll);
            Answer isPast = rest[0] == '<' ? IsPastEnd(data, isAll) : Answer.No;
            if (isPast == Answer.Yes)
            {
                return _end;
            }

            if (_rootName is null || isPast == Answer.NeedsMore || !TryPass(data, isAll))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>The name, which may be empty, at an offset; null if more of it may come.</summary>
    private static Range? NameAt(ReadOnlySpan<byte> data, int start, bool isAll)
    {
        ReadOnlySpan<byte> near = Near(data, start);
        int length = near.IndexOfAnyExcept(XmlBytes.ReferenceCharacters);
        return length >= 0 ? start..(start + length)
            : isAll || near.Length == Lookahead ? start..(start + near.Length)
            : null;
    }

    private static ReadOnlySpan<byte> Near(ReadOnlySpan<byte> data, int start) =>
        data.Slice(start, Math.Min(Lookahead, data.Length - start));

    private static bool IsKeyword(ReadOnlySpan<byte> name) =>
        name.SequenceEqual("ELEMENT"u8)
        || name.SequenceEqual("ATTLIST"u8)
        || name.SequenceEqual("ENTITY"u8)
        || name.SequenceEqual("NOTATION"u8);

    /// <summary>Whether the quotes at two offsets are followed by what follows a literal.</summary>
    private static Answer IsLiteral(ReadOnlySpan<byte> data, int open, int close, bool isAll)
    {
        ReadOnlySpan<byte> after = Near(data, close + 1);
        ReadOnlySpan<byte> next = after.TrimStart(XmlBytes.Whitespace);
        if (next.IsEmpty)
        {
            return isAll || after.Length == Lookahead ? Answer.Yes : Answer.NeedsMore;
        }

        // Only an entity's value may hold markup, and it ends its declaration.
        bool fits =
            next[0] is (byte)'>' or (byte)'[' || (next.Length < after.Length && !data[open..close].Contains((byte)'<'));
        return fits ? Answer.Yes : Answer.No;
    }

    /// <summary>Whether the markup at the position is the root's tag, or follows a DOCTYPE that is closed.</summary>
    private Answer IsPastEnd(ReadOnlySpan<byte> data, bool isAll)
    {
        ReadOnlySpan<byte> rest = data[_position..];
        if (NameAt(data, _position + 1, isAll) is not { } range || (!isAll && "<!-"u8.StartsWith(rest)))
        {
            return Answer.NeedsMore;
        }

        ReadOnlySpan<byte> name = data[range];
        bool followsMarkup = data[_end - 1] == '>';
        bool isClosed =
            followsMarkup
            && (!_hasSubset || data[..(_end - 1)].TrimEnd(XmlBytes.Whitespace) is [.., not (byte)']', (byte)']']);
        bool isPast = name.IsEmpty
            ? isClosed && (rest.StartsWith("<!--"u8) || rest.StartsWith("<?"u8))
            : isClosed || (followsMarkup && !IsKeyword(name)) || name.SequenceEqual(data[_rootName ?? ..0]);
        return isPast ? Answer.Yes : Answer.No;
    }

    /// <summary>Passes a literal, a comment, an instruction or one byte; false if that takes more bytes.</summary>
    private bool TryPass(ReadOnlySpan<byte> data, bool isAll)
    {
        ReadOnlySpan<byte> rest = data[_position..];
        ReadOnlySpan<byte> closing = rest switch
        {
            [(byte)'"' or (byte)'\'', ..] => rest[..1],
            [(byte)'<', (byte)'!', (byte)'-', (byte)'-', ..] => "-->"u8,
            [(byte)'<', (byte)'?', ..] => "?>"u8,
            _ => [],
        };
        int close = 0;
        Answer encloses = closing.IsEmpty ? Answer.No : Encloses(data, closing, isAll, out close);
        if (encloses == Answer.Yes)
        {
            _position = close + closing.Length;
            _end = rest[0] == '<' ? _end : _position;
        }
        else if (encloses == Answer.No)
        {
            _hasSubset |= rest[0] is (byte)'[' or (byte)'<';
            _end = ++_position;
        }

        return encloses != Answer.NeedsMore;
    }

    private Answer Encloses(ReadOnlySpan<byte> data, ReadOnlySpan<byte> closing, bool isAll, out int close)
    {
        bool isComment = closing[0] == '-';
        int inside = _position + (isComment ? "<!--".Length : closing.Length);
        int limit = (int)Math.Min(data.Length, (long)inside + LongestEnclosed);
        int from = Math.Max(inside, _searched.GetValueOrDefault(closing[0]));
        int length = data[from..limit].IndexOf(closing);
        close = length < 0 ? limit - closing.Length + 1 : from + length;
        _searched[closing[0]] = close;
        if (length < 0)
        {
            return isAll || limit - inside == LongestEnclosed ? Answer.No : Answer.NeedsMore;
        }

        return closing.Length == 1 ? IsLiteral(data, _position, close, isAll)
            : isComment && data[inside..close].IndexOf("<!--"u8) >= 0 ? Answer.No
            : Answer.Yes;
    }
}
