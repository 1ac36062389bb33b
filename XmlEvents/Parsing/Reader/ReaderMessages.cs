using System.Text.RegularExpressions;
using System.Xml;

namespace XmlEvents.Parsing.Reader;

/// <summary>Rewords XmlReader's messages: without its own idea of the place, and with what to do.</summary>
internal static partial class ReaderMessages
{
    public const string SecondRoot =
        "A second root element follows the first. To read several, use records or stats with Many (--many).";
    public const string TextOutsideRoot = "Text stands outside the root element.";

    public const string BareAmpersand = "An '&' does not begin a reference; write it as &amp;.";

    /// <param name="error">What the reader threw.</param>
    /// <param name="word">The name that starts at the fault, of which the reader may quote only a part.</param>
    /// <param name="ignoresDtd">Whether the DOCTYPE was passed over.</param>
    public static string Explain(XmlException error, string word = "", bool ignoresDtd = false)
    {
        string message = PlaceSuffix().Replace(error.Message, "");
        return message switch
        {
            _ when InvalidCharacter().Match(message) is { Success: true } character => Common.XmlText.DescribeForbidden(
                Convert.ToInt32(character.Groups[1].Value, 16)
            ),
            _ when UndeclaredEntity().Match(message) is { Success: true } entity => Undeclared(
                entity.Groups[1].Value,
                ignoresDtd
            ),
            _ when message.Contains("EntityName", StringComparison.Ordinal)
                    || message.Contains("The expected token is ';'", StringComparison.Ordinal)
                    || (
                        message.StartsWith("Invalid syntax for a", StringComparison.Ordinal)
                        && message.Contains("entity reference", StringComparison.Ordinal)
                    ) => BareAmpersand,

            // The reader quotes as much of the wrong word as has arrived, which depends on where the input was cut.
            _ when BadOpening().IsMatch(message) =>
                "A '<!' begins no comment (<!--), CDATA section (<![CDATA[) or DOCTYPE that may stand here.",
            _ when message.StartsWith("There are multiple root", StringComparison.Ordinal) => SecondRoot,
            _ when message.StartsWith("Unexpected XML declaration", StringComparison.Ordinal) =>
                "An XML declaration may only stand at the very start. "
                    + "To read documents that were joined, use records or stats with Many (--many).",
            _ when message.StartsWith("Data at the root level", StringComparison.Ordinal) => TextOutsideRoot,
            _ when word.Length > 0 && UnexpectedToken().Match(message) is { Success: true } token =>
                $"'{word}'{message[token.Length..]}",

            // A name gets no stand-ins where it is out of place, and then the reader blames its first letter.
            _ when word is [var first, ..]
                    && NameRules.IsNew(first, isFirst: true)
                    && BadNameCharacter().Match(message).Groups["first"].Success =>
                $"'{word}' is an unexpected token. Expecting whitespace.",

            // An app that is trimmed of the runtime's texts gets only their keys.
            _ when message.StartsWith("Xml_", StringComparison.Ordinal) => "The XML is not well-formed here.",
            _ => message,
        };
    }

    /// <summary>The character that the reader refused in a name, if the fifth edition allows it there.</summary>
    public static string? RefusedNewCharacter(XmlException error) =>
        BadNameCharacter().Match(error.Message) is { Success: true } bad
        && NameRules.IsNew(bad.Groups["c"].Value[0], isFirst: bad.Groups["first"].Success)
            ? bad.Groups["c"].Value
            : null;

    public static string Undeclared(string entity, bool ignoresDtd) =>
        $"The entity &{entity}; is not declared. "
        + (
            ignoresDtd
                ? "Under IgnoreDtd (--ignore-dtd), the DOCTYPE declares nothing."
                : "Declare it in a DTD that can be loaded."
        );

    [GeneratedRegex(@"(?: Line -?\d+, position -?\d+\.)+\z")]
    private static partial Regex PlaceSuffix();

    [GeneratedRegex("hexadecimal value 0x([0-9A-F]+), is an invalid character")]
    private static partial Regex InvalidCharacter();

    [GeneratedRegex(@"\AReference to undeclared entity '(.*)'")]
    private static partial Regex UndeclaredEntity();

    [GeneratedRegex(@"The expected token is '(?:-|CDATA\[|DOCTYPE|<!--)'")]
    private static partial Regex BadOpening();

    [GeneratedRegex(@"\A'[^']+'(?= is an unexpected token)")]
    private static partial Regex UnexpectedToken();

    [GeneratedRegex(@"\A(?:The|(?<first>Name cannot begin with the)) '(?<c>[^']+)' character, ")]
    private static partial Regex BadNameCharacter();
}
