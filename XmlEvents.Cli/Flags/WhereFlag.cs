using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary><c>--where</c>, which chooses among the selected records.</summary>
internal sealed class WhereFlag
{
    public Option<string?> Option { get; } =
        Flag.Text(
            "--where",
            "XPATH",
            "Take only the records for which this XPath 1.0 is true: price > 10 and tag = 'a'."
        );

    /// <summary>Null if every record is wanted.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="keepsChildren">Whether the user has said which children of the ancestors to keep.</param>
    public RecordExpression? Read(ParseResult parsed, bool keepsChildren) =>
        parsed.GetValue(Option) is { } text ? new("--where", text, keepsChildren) : null;
}
