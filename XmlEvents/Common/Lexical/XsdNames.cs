using System.Xml;

namespace XmlEvents.Common.Lexical;

/// <summary>The types that are names. XSD 1.0 takes their characters from XML 1.0 before its fifth edition.</summary>
internal static class XsdNames
{
    private const int LongestSubtag = 8;

    public static bool IsNmtoken(ReadOnlySpan<char> text)
    {
        foreach (char c in text)
        {
            if (!XmlConvert.IsNCNameChar(c) && c != ':')
            {
                return false;
            }
        }

        return !text.IsEmpty;
    }

    public static bool IsName(ReadOnlySpan<char> text) =>
        IsNmtoken(text) && (XmlConvert.IsStartNCNameChar(text[0]) || text[0] == ':');

    public static bool IsNCName(ReadOnlySpan<char> text) => IsName(text) && !text.Contains(':');

    public static bool IsQName(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        return (colon < 0 || IsNCName(text[..colon])) && IsNCName(text[(colon + 1)..]);
    }

    // [a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*
    public static bool IsLanguage(ReadOnlySpan<char> text)
    {
        bool isFirst = true;
        int length = 0;
        foreach (char c in text)
        {
            if (c == '-' && length > 0)
            {
                isFirst = false;
                length = 0;
            }
            else if (++length > LongestSubtag || !(isFirst ? char.IsAsciiLetter(c) : char.IsAsciiLetterOrDigit(c)))
            {
                return false;
            }
        }

        return length > 0;
    }
}
