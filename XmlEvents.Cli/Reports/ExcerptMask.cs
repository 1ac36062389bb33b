using System.Text.RegularExpressions;

namespace XmlEvents.Cli;

/// <summary>Puts stars over the credentials of the addresses in a piece of a source line. No column moves.</summary>
internal static class ExcerptMask
{
    private const string WholeUserInfo = """(?<=://)[^/\s"<>]+(?=@)""";
    private const string CutAtStart = """(?<=^(\w*:)?/*)[^/\s"<>]+(?=@[\w.:\[\]-]+/)""";
    private const string CutAtEnd = """(?<=://[^/:\s"<>@]*:)(?!\d+$)[^/\s"<>@]+$""";
    private const string Query = """(?<=/[^\s"'<>]*\?)[^\s"'<>]+""";

    /// <summary>A query is covered only where loading failed. Elsewhere its bare '&amp;' is often the fault.</summary>
    public static string Apply(string excerpt, XmlErrorCode code)
    {
        bool isOfLoading =
            code
            is XmlErrorCode.FetchFailed
                or XmlErrorCode.FetchRefused
                or XmlErrorCode.BadSchema
                or XmlErrorCode.DtdSkipped;
        string text = isOfLoading ? Cover(excerpt, Query) : excerpt;
        return text.Contains('@', StringComparison.Ordinal) || text.Contains("://", StringComparison.Ordinal)
            ? Cover(text, $"{WholeUserInfo}|{CutAtStart}|{CutAtEnd}")
            : text;
    }

    private static string Cover(string text, string pattern) =>
        Regex.Replace(text, pattern, found => new('*', found.Length));
}
