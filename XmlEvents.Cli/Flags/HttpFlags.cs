using System.CommandLine;
using System.CommandLine.Parsing;

namespace XmlEvents.Cli;

/// <summary>The flags that make <see cref="HttpSourceOptions"/>. None of them shapes an output.</summary>
internal static class HttpFlags
{
    private static readonly Option<string[]> Headers = CreateHeaders();
    private static readonly Option<long?> Retries = Flag.Number(
        "--retries",
        "How often in a row a failed request or download is tried again (default 6).",
        least: 0
    );
    private static readonly Option<TimeSpan?> IdleTimeout = Flag.Seconds(
        "--idle-timeout",
        "How long a server may send nothing before that counts as a failure (default 30)."
    );

    public static IEnumerable<Option> Options => [Headers, Retries, IdleTimeout];

    /// <summary>For the addresses that the command line names.</summary>
    public static HttpSourceOptions ForSources(ParseResult parsed) =>
        ForFetches(parsed) with
        {
            Headers = Parse(parsed.GetValue(Headers) ?? []),
        };

    /// <summary>For the addresses that documents name, which get no headers.</summary>
    public static HttpSourceOptions ForFetches(ParseResult parsed)
    {
        var options = new HttpSourceOptions();
        options = parsed.GetValue(Retries) is { } retries ? options with { Retries = (int)retries } : options;
        return parsed.GetValue(IdleTimeout) is { } timeout ? options with { IdleTimeout = timeout } : options;
    }

    /// <summary>
    /// The parser's errors as they may be shown. After a header without quotes, the others would repeat the words of
    /// its value. And an argument that was not understood may be an address, a header or a user with a password.
    /// </summary>
    public static IEnumerable<string> ErrorsWithoutSecrets(ParseResult parsed)
    {
        IReadOnlyList<ParseError> errors = parsed.Errors;
        string[] doubtful =
        [
            .. parsed
                .Tokens.Select(token => token.Value)
                .Where(word => word.StartsWith('-') || SourceName.IsAddress(word))
                .Concat(parsed.UnmatchedTokens)
                .Where(word => word.IndexOf(':', StringComparison.Ordinal) > 1),
        ];
        return errors.FirstOrDefault(error => (error.SymbolResult as OptionResult)?.Option == Headers) is { } own
            ? [own.Message]
            : errors.Select(error => doubtful.Aggregate(error.Message, Hide));
    }

    private static string Hide(string message, string word) =>
        message.Replace(
            word,
            SourceName.IsAddress(word) ? SafeText.Identifier(word) : $"{word.Split(':')[0]}:…",
            StringComparison.Ordinal
        );

    private static Option<string[]> CreateHeaders()
    {
        Option<string[]> option = Flag.Repeatable(
            "--header",
            "'NAME: VALUE'",
            "An HTTP header for the addresses that you name. A redirect takes it to no other origin."
        );
        option.Validators.Add(result =>
        {
            try
            {
                _ = new HttpSourceOptions { Headers = Parse(result.Tokens.Select(token => token.Value)) };
            }
            catch (ArgumentException e)
            {
                result.AddError(e.Message);
            }
        });
        return option;
    }

    private static Dictionary<string, string> Parse(IEnumerable<string> lines)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string line in lines)
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, [_, ..] value])
            {
                throw new ArgumentException("--header takes a name and a value, in quotes: --header 'Name: value'.");
            }

            // RFC 9110, 5.3: lines of one name mean the same as a list.
            string separator = name.Equals("Cookie", StringComparison.OrdinalIgnoreCase) ? "; " : ", ";
            headers[name] = headers.TryGetValue(name, out string? earlier) ? earlier + separator + value : value;
        }

        return headers;
    }
}
