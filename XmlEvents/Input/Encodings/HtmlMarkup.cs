using System.Text;
using XmlEvents.Markup;

namespace XmlEvents.Input.Encodings;

/// <summary>The HTML that scripts put in their messages.</summary>
internal static class HtmlMarkup
{
    private const int LongestName = 6;

    public enum Kind
    {
        /// <summary>No such HTML.</summary>
        None,
        Break,

        /// <summary>What PHP and Xdebug start a message with.</summary>
        Emphasis,

        /// <summary>What holds a whole message.</summary>
        Block,

        /// <summary>What only stands inside a message.</summary>
        Inner,
    }

    public static Kind KindOf(ReadOnlySpan<byte> name) =>
        (name.Length > LongestName ? "" : Encoding.Latin1.GetString(name).ToUpperInvariant()) switch
        {
            "BR" or "HR" => Kind.Break,
            "B" or "STRONG" or "FONT" => Kind.Emphasis,
            "DIV" or "P" or "PRE" or "H1" or "H2" or "H3" or "H4" or "SCRIPT" => Kind.Block,
            "A" or "I" or "U" or "EM" or "CODE" or "SPAN" or "SMALL" or "UL" or "OL" or "LI" => Kind.Inner,
            "TABLE" or "TBODY" or "TR" or "TH" or "TD" => Kind.Inner,
            _ => Kind.None,
        };

    /// <summary>
    /// The length of the element that the bytes start with: 0 if it holds other markup, null if its end is not in them.
    /// </summary>
    public static int? LengthOfElement(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> outer = Token.NameOf(bytes);
        int depth = 0;
        int end = 0;
        do
        {
            int distance = bytes[end..].IndexOf((byte)'<');
            ReadOnlySpan<byte> rest = distance < 0 ? [] : bytes[(end + distance)..];
            ReadOnlySpan<byte> tag = rest[..(rest.IndexOf((byte)'>') + 1)];
            if (tag.IsEmpty)
            {
                return null;
            }

            ReadOnlySpan<byte> name = Token.NameOf(tag);
            Kind kind = KindOf(name);
            if (kind == Kind.None)
            {
                return 0;
            }

            if (kind != Kind.Break && Ascii.EqualsIgnoreCase(name, outer) && !tag.EndsWith("/>"u8))
            {
                depth += tag[1] == '/' ? -1 : 1;
            }

            end += distance + tag.Length;
        } while (depth > 0);

        return end;
    }
}
