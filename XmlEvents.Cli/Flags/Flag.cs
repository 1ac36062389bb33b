using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace XmlEvents.Cli;

/// <summary>Makes the kinds of flag that the commands share.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Repeatable(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description + " May be repeated." };

    /// <summary>One of some words. It is null when absent, so the description says what the default is.</summary>
    public static Option<string?> Choice(string name, string description, params string[] words) =>
        new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(words);

    /// <summary>A whole number, which may end in K, M or G for a power of 1,024.</summary>
    public static Option<long?> Number(string name, string description, long least = 1, long most = int.MaxValue) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result => ParseNumber(result, name, least, most),
        };

    public static Option<bool> ManyRoots() =>
        Switch("--many", "Read any number of roots: a log without a root, or documents that were joined.");

    /// <summary>For the commands that read a document as one sequence of nodes.</summary>
    public static Option<long?> ParsingThreads() =>
        Number("--threads", "How many threads parse (default: every core for a large file, else one).", most: 1024);

    /// <summary>For the commands that read a document in batches.</summary>
    public static Option<long?> BatchThreads() =>
        Number("--threads", "How many batches to parse at once (default: one for each core).", most: 1024);

    /// <summary>A time in seconds, which may have a fraction.</summary>
    public static Option<TimeSpan?> Seconds(string name, string description) =>
        new(name)
        {
            HelpName = "SECONDS",
            Description = description,
            CustomParser = result => ParseSeconds(result, name),
        };

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    private static TimeSpan? ParseSeconds(ArgumentResult result, string name)
    {
        string text = result.Tokens[0].Value;
        if (
            double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0.001 and <= 2_000_000
        )
        {
            return TimeSpan.FromSeconds(seconds);
        }

        result.AddError($"{name} takes seconds from 0.001 to 2000000, not '{text}'.");
        return null;
    }

    private static long? ParseNumber(ArgumentResult result, string name, long least, long most)
    {
        string text = result.Tokens[0].Value;
        int shift =
            text.Length == 0 ? 0 : 10 * ("KMG".IndexOf(char.ToUpperInvariant(text[^1]), StringComparison.Ordinal) + 1);
        if (
            long.TryParse(
                shift == 0 ? text : text[..^1],
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out long number
            )
            && number <= most >> shift
            && number << shift >= least
        )
        {
            return number << shift;
        }

        result.AddError(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{name} takes a whole number from {least} to {most}, not '{text}'."
            )
        );
        return null;
    }
}
