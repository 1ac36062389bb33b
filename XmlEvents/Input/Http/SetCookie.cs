using System.Globalization;
using System.Net;
using System.Numerics;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Http;

/// <summary>
/// Reads a <c>Set-Cookie</c> line as RFC 6265, 5.2 says: an attribute that makes no sense is ignored. .NET would drop
/// the whole cookie.
/// </summary>
internal static class SetCookie
{
    // RFC 6265bis lets no cookie live longer than 400 days.
    private const int LongestAge = 400 * 24 * 60 * 60;

    /// <summary>The cookie, with its value escaped: .NET refuses a comma in one, which servers do send.</summary>
    /// <exception cref="CookieException">Its name cannot be used.</exception>
    public static Cookie? Parse(string line)
    {
        string[] parts = line.Split(';');
        if (parts[0].Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var content])
        {
            return null;
        }

        var cookie = new Cookie(name, Uri.EscapeDataString(content));
        DateTime? byAge = null;
        DateTime? byDate = null;
        foreach (string attribute in parts.Skip(1))
        {
            string[] pair = attribute.Split('=', 2, StringSplitOptions.TrimEntries);
            string value = pair is [_, var written] ? written.Trim('"') : "";
            switch (pair[0].ToUpperInvariant())
            {
                case "DOMAIN" when value.TrimStart('.') is [_, ..] domain:
                    cookie.Domain = domain;
                    break;
                case "PATH" when value.StartsWith('/'):
                    cookie.Path = value;
                    break;
                case "SECURE":
                    cookie.Secure = true;
                    break;
                case "MAX-AGE" when BigInteger.TryParse(value, CultureInfo.InvariantCulture, out BigInteger seconds):
                    byAge = DateTime.UtcNow.AddSeconds((int)BigInteger.Clamp(seconds, -1, LongestAge));
                    break;
                case "EXPIRES":
                    byDate = ParseDate(value) ?? byDate;
                    break;
            }
        }

        if ((byAge ?? byDate) is { } end)
        {
            cookie.Expires = end;
        }

        return cookie;
    }

    /// <summary>Section 5.1.1: the time and the month may stand anywhere, and the day comes before the year.</summary>
    private static DateTime? ParseDate(string text)
    {
        string[] words = Regex.Split(text, "[^0-9A-Za-z:]+");
        string[] months = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames[..12];
        string? time = words.FirstOrDefault(word => word.Count(':') == 2);
        string? month = months.FirstOrDefault(name =>
            words.Any(word => word.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        );
        if (words.Where(word => word != "" && word.All(char.IsAsciiDigit)).ToArray() is not [var day, var year, ..])
        {
            return null;
        }

        string century =
            year.Length != 2 ? ""
            : year[0] < '7' ? "20"
            : "19";
        return DateTime.TryParseExact(
            $"{day} {month} {century}{year} {time}",
            "d MMM yyyy H:m:s",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out DateTime date
        )
            ? date
            : null;
    }
}
