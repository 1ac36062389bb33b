namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>An XSD pattern, which matches whole texts and never backtracks. Any thread may use it.</summary>
internal sealed class Pattern
{
    // A large schema has many patterns that no document needs.
    private readonly Lazy<PatternAutomaton> _automaton;

    /// <param name="text">As the schema wrote it.</param>
    /// <param name="budget">About how many bytes the automaton may keep.</param>
    /// <exception cref="Fault">The text is no XSD pattern, or is too large.</exception>
    public Pattern(string text, int budget = 2 << 20)
    {
        PatternNode root = PatternParser.Parse(text);
        Text = text;
        _automaton = new(() => new(new(root), budget));
    }

    public string Text { get; }

    public bool IsMatch(ReadOnlySpan<char> text) => _automaton.Value.IsMatch(text);
}
