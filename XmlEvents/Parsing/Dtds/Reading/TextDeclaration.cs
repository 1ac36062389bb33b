using System.Text.RegularExpressions;

namespace XmlEvents.Parsing.Dtds.Reading;

/// <summary>The declaration that an external entity, or a module of a DTD, may start with.</summary>
internal static partial class TextDeclaration
{
    public const string Rule =
        "The declaration of an external entity must name an encoding, and at most the version 1.0 before it.";

    /// <summary>
    /// The length of the declaration that a text starts with: 0 if it has none, null if that is malformed.
    /// </summary>
    public static int? LengthIn(string text)
    {
        if (!text.StartsWith("<?xml", StringComparison.Ordinal) || text.Length < 6 || !XmlBytes.IsWhitespace(text[5]))
        {
            return 0;
        }

        return Shape().Match(text) is { Success: true } declaration ? declaration.Length : null;
    }

    [GeneratedRegex(
        """
            \A<\?xml
            (?:[ \t\r\n]+version[ \t\r\n]*=[ \t\r\n]*(?<a>["'])1\.0\k<a>)?
            [ \t\r\n]+encoding[ \t\r\n]*=[ \t\r\n]*(?<b>["'])[A-Za-z][A-Za-z0-9._-]*\k<b>
            [ \t\r\n]*\?>
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Shape();
}
