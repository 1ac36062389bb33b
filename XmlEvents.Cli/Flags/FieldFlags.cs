using System.CommandLine;
using Word = System.CommandLine.Parsing.Token;

namespace XmlEvents.Cli;

/// <summary>The flags that make a column or a JSON key.</summary>
internal sealed class FieldFlags
{
    public Option<string[]> Paths { get; } =
        Flag.Repeatable(
            "--field",
            "NAME=PATH",
            "A column or a JSON key, by a path from the record: title, @id, ., ../@id, a/b[@k='v']/@c, //name."
        );

    public Option<string[]> XPaths { get; } =
        Flag.Repeatable("--xpath", "NAME=XPATH", "A column or a JSON key, by XPath 1.0: count(tag), tag[1], name().");

    /// <summary>The fields of both flags, in the order of the command line.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="keepsChildren">Whether the user has said which children of the ancestors to keep.</param>
    public Field[] Read(ParseResult parsed, bool keepsChildren)
    {
        var losses = new FieldLosses();
        List<Field> fields = [];
        foreach (Word token in parsed.Tokens)
        {
            if (IsValueOf(Paths, token, parsed))
            {
                fields.Add(PathField.Parse(token.Value, losses));
            }
            else if (IsValueOf(XPaths, token, parsed))
            {
                (string name, string xpath) = Field.Split(token.Value, "--xpath takes NAME=XPATH");
                fields.Add(new XPathField(name, new($"--xpath {name}", xpath, keepsChildren), losses));
            }
        }

        return [.. fields];
    }

    private static bool IsValueOf(Option option, Word token, ParseResult parsed) =>
        parsed.GetResult(option)?.Tokens.Contains(token, ReferenceEqualityComparer.Instance) == true;
}
