using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace XmlEvents.Common;

/// <summary>Makes users' text fit for a one-line message on a terminal.</summary>
internal static class SafeText
{
    private const int LongestMessage = 1200;
    private const int LongestPath = 200;

    public static string Escape(string text)
    {
        text = Shorten(WithoutUserInfo(text), LongestMessage);
        var escaped = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                escaped.Append(text, i++, 2);
            }
            else
            {
                Append(escaped, text[i]);
            }
        }

        return escaped.ToString();
    }

    public static string Quote(string text, int longest = 60)
    {
        text = WithoutUserInfo(text);
        return $"'{Escape(text.Length > longest ? text[..longest] + "…" : text)}'";
    }

    public static string Quote(ReadOnlySpan<byte> utf8, int longest = 60) =>
        Quote(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * longest + 4)]).TrimEnd(), longest);

    public static string ShortenPath(string path) => Shorten(path, LongestPath);

    /// <summary>A number with thousands separators, the same in every culture.</summary>
    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Text with an ellipsis for the user name and password of each address in it.</summary>
    public static string WithoutUserInfo(string text) =>
        text.Contains('@', StringComparison.Ordinal) && text.Contains("://", StringComparison.Ordinal)
            ? Regex.Replace(text, """(?<=(?i:https?|ftps?)://)[^/\s"<>]+@""", "…@")
            : text;

    /// <summary>An address without its user name, password and query, where credentials travel.</summary>
    public static string Address(Uri address) =>
        address.IsFile
            ? address.LocalPath
            : address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
                + (address.Query.Length > 1 ? "?…" : "");

    /// <summary>
    /// The same for an identifier as it was written, which may be relative, or no valid address at all.
    /// </summary>
    public static string Identifier(string written)
    {
        if (FileUri.AsAddress(written) is { } address)
        {
            return Address(address);
        }

        int authority = written.IndexOf("//", StringComparison.Ordinal);
        int at = written.LastIndexOf('@');
        string rest = authority >= 0 && at > authority ? written.Remove(authority + 2, at - authority - 1) : written;
        return rest.IndexOf('?', StringComparison.Ordinal) is >= 0 and var query ? rest[..query] + "?…" : rest;
    }

    private static string Shorten(string text, int longest) =>
        text.Length <= longest ? text : $"{text.AsSpan(0, longest / 2)}…{text.AsSpan(text.Length - longest / 2 + 1)}";

    private static void Append(StringBuilder escaped, char c) =>
        _ = c switch
        {
            '\n' => escaped.Append("\\n"),
            '\r' => escaped.Append("\\r"),
            '\t' => escaped.Append("\\t"),
            _ when IsUnsafe(c) => escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}"),
            _ => escaped.Append(c),
        };

    // Controls, marks that reorder a line, and what XML cannot hold.
    private static bool IsUnsafe(char c) =>
        char.IsControl(c)
        || char.IsSurrogate(c)
        || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
}
