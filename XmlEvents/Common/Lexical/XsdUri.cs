using System.Buffers;
using System.Net;

namespace XmlEvents.Common.Lexical;

/// <summary>
/// Reads xs:anyURI: a reference by RFC 2396 and RFC 2732, once spaces, letters beyond ASCII and the like are escaped.
/// So only the characters that give a URI its structure can be wrong.
/// </summary>
internal static class XsdUri
{
    private static readonly SearchValues<char> SchemeCharacters = SearchValues.Create(
        "+-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );
    private static readonly SearchValues<char> AddressCharacters = SearchValues.Create(".:0123456789ABCDEFabcdef");

    public static bool IsValid(ReadOnlySpan<char> text)
    {
        if (!HasWholeEscapes(text) || text.Count('#') > 1)
        {
            return false;
        }

        text = Before(text, '#');
        int end = text.IndexOfAny(':', '/', '?');
        if (end < 0 || text[end] != ':')
        {
            return IsHierarchy(text);
        }

        ReadOnlySpan<char> rest = text[(end + 1)..];
        return char.IsAsciiLetter(text[0])
            && !text[..end].ContainsAnyExcept(SchemeCharacters)
            && (rest.StartsWith('/') ? IsHierarchy(rest) : rest is [not ('[' or ']'), ..]);
    }

    private static ReadOnlySpan<char> Before(ReadOnlySpan<char> text, char mark) =>
        text.IndexOf(mark) is >= 0 and var at ? text[..at] : text;

    private static bool HasWholeEscapes(ReadOnlySpan<char> text)
    {
        int at;
        while ((at = text.IndexOf('%')) >= 0)
        {
            text = text[(at + 1)..];
            if (text.Length < 2 || !XsdBinary.IsHex(text[..2]))
            {
                return false;
            }
        }

        return true;
    }

    // ('//' authority)? path ('?' query)?, where only a query and an IPv6 host may have brackets.
    private static bool IsHierarchy(ReadOnlySpan<char> text)
    {
        text = Before(text, '?');
        if (!text.ContainsAny('[', ']'))
        {
            return true;
        }

        ReadOnlySpan<char> authority = text.StartsWith("//") ? Before(text[2..], '/') : [];
        int open = authority.IndexOf('[');
        int close = authority.IndexOf(']');
        if (open < 0 || close < open || text.Count('[') + text.Count(']') > 2)
        {
            return false;
        }

        ReadOnlySpan<char> host = authority[(open + 1)..close];
        ReadOnlySpan<char> port = authority[(close + 1)..];
        return authority[..open].IndexOf('@') == open - 1
            && (port.IsEmpty || (port[0] == ':' && !port[1..].ContainsAnyExceptInRange('0', '9')))
            && host.Contains(':')
            && !host.ContainsAnyExcept(AddressCharacters)
            && IPAddress.IsValid(host);
    }
}
