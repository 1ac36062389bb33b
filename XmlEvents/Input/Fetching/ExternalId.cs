using System.Text.RegularExpressions;

namespace XmlEvents.Input.Fetching;

/// <summary>Glances at the identifiers in declarations, which XmlReader's resolver is not told enough about.</summary>
internal static partial class ExternalId
{
    private const string Literal = """(?:"(?<value>[^"]*)"|'(?<value>[^']*)')""";

    /// <summary>
    /// The start of a DOCTYPE, up to its internal subset or its end. The last "value" is the system identifier.
    /// </summary>
    [GeneratedRegex($$"""\A<!DOCTYPE\s+(?<name>[^\s\[>]+)(?:\s+(?:SYSTEM|PUBLIC\s+{{Literal}})\s+{{Literal}})?""")]
    public static partial Regex DoctypeHead();

    /// <summary>The public identifiers that a text seems to hold. A false one, from a comment, does no harm.</summary>
    public static IEnumerable<string> PublicIds(string declarations) =>
        declarations.Contains("PUBLIC", StringComparison.Ordinal)
            ? PublicLiteral().Matches(declarations).Select(match => Normalize(match.Groups["value"].Value))
            : [];

    /// <summary>
    /// Whether an identifier has the shape of a formal public one, for those that parameter entities assemble.
    /// </summary>
    public static bool IsFormal(string id) =>
        id.StartsWith("-//", StringComparison.Ordinal)
        || id.StartsWith("+//", StringComparison.Ordinal)
        || id.Contains("//EN", StringComparison.Ordinal) && id.Contains(' ', StringComparison.Ordinal);

    public static string Normalize(string publicId) =>
        string.Join(' ', publicId.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex($$"""\bPUBLIC\s+{{Literal}}""")]
    private static partial Regex PublicLiteral();
}
