namespace XmlEvents.Cli;

/// <summary>Words what a whole record loses as keys or as columns. Any thread may use it.</summary>
internal sealed class ContentLosses
{
    private readonly Loss[] _kinds = [.. Enum.GetValues<JsonLoss>().Select(_ => new Loss())];

    /// <param name="kind">What is lost.</param>
    /// <param name="at">The element whose content has it.</param>
    /// <param name="notes">Those of its record.</param>
    public void Note(JsonLoss kind, ElementNode at, RecordNotes notes)
    {
        if (_kinds[(int)kind] is { IsNews: true } loss)
        {
            notes.Add(loss, Describe(kind, $"<{at.Name}>"), at);
        }
    }

    private static string Describe(JsonLoss kind, string tag) =>
        kind switch
        {
            JsonLoss.MixedContent => $"{tag} has text beside its child elements, and the output does not say where. "
                + "--format nodes keeps that.",
            JsonLoss.Order =>
                $"The children of {tag} are grouped by name, which changes their order. --format nodes keeps it.",
            JsonLoss.Whitespace => $"The whitespace at the ends of the text of {tag} is trimmed. --no-trim keeps it.",
            JsonLoss.Comment => $"A comment in {tag} is left out. --format nodes keeps comments, "
                + "and --no-comments drops them without a word.",
            _ => $"A processing instruction in {tag} is left out. --format nodes keeps it.",
        };
}
