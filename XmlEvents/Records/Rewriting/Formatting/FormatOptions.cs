namespace XmlEvents.Records.Rewriting.Formatting;

/// <summary>How a <see cref="FormatTarget"/> lays a document out.</summary>
internal sealed record FormatOptions
{
    public const int DefaultLookAhead = 1 << 20;
    public const int MostLookAhead = 1 << 30;

    /// <summary>Whether whitespace that is no text is taken out, instead of being made indentation.</summary>
    public bool Minify { get; init; }

    /// <summary>
    /// How many bytes into an element its first text may come, not counting whitespace that is no text.
    /// </summary>
    public int LookAhead { get; init; } = DefaultLookAhead;

    /// <summary>Whether blanks between two elements on one line are no text.</summary>
    public bool IgnoreSpaces { get; init; }

    /// <summary>Gets a warning where something is not laid out as asked.</summary>
    public Action<string>? Warn { get; init; }
}
