namespace XmlEvents.Cli;

/// <summary>Text as XML has it, where all that comes before '!' is whitespace.</summary>
internal static class XmlText
{
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [] or [> ' '] or [> ' ', .., > ' '] ? text
        : text.IndexOfAnyExceptInRange('\0', ' ') is >= 0 and var first
            ? text[first..(text.LastIndexOfAnyExceptInRange('\0', ' ') + 1)]
        : [];
}
