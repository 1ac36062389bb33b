using System.Net.Http.Headers;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Http;

/// <summary>A <c>Content-Type</c>, also one that breaks the grammar, which .NET takes for none.</summary>
/// <param name="MediaType">In lower case, or empty.</param>
/// <param name="Charset">Without quotes.</param>
internal readonly record struct ContentType(string MediaType, string? Charset)
{
    // Other quoted values are matched too, so that the word charset inside one is passed over.
    private const string CharsetOrQuoted = """(?<![\w-])charset\s*=[\s"'\\]*([^\s;,"'\\]+)|"(?:[^"\\]|\\.)*" """;

    public static ContentType Of(HttpContentHeaders headers)
    {
        if (!headers.NonValidated.TryGetValues("Content-Type", out HeaderStringValues lines))
        {
            return new("", null);
        }

        string text = lines.ToString().Trim();
        const RegexOptions Options =
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;
        return new(
            text.Split(';', ',', ' ', '\t')[0].ToLowerInvariant(),
            Regex
                .Matches(text, CharsetOrQuoted, Options)
                .Select(match => match.Groups[1].Value)
                .FirstOrDefault(charset => charset != "")
        );
    }
}
