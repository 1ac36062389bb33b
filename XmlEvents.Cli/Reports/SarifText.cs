using System.Text;
using System.Text.Json.Nodes;

namespace XmlEvents.Cli;

/// <summary>SARIF's message objects.</summary>
internal static class SarifText
{
    /// <summary>
    /// Braces would be placeholders (section 3.11.5 of the standard), and "[text](target)" a link (3.11.6).
    /// </summary>
    public static JsonObject Of(string text)
    {
        bool looksLikeLink = text.Contains("](", StringComparison.Ordinal);
        var escaped = new StringBuilder(text).Replace("{", "{{").Replace("}", "}}");
        if (looksLikeLink)
        {
            escaped.Replace(@"\", @"\\").Replace("[", @"\[").Replace("]", @"\]");
        }

        return new() { ["text"] = escaped.ToString() };
    }
}
