namespace XmlEvents.Validation.Datatypes.Patterns;

/// <summary>A part of a parsed XSD pattern.</summary>
/// <param name="MatchesEmpty">Whether it matches the empty string.</param>
internal abstract record PatternNode(bool MatchesEmpty)
{
    public sealed record Character(CharSet Set) : PatternNode(false);

    public sealed record Sequence(List<PatternNode> Parts) : PatternNode(Parts.All(part => part.MatchesEmpty));

    public sealed record Choice(List<PatternNode> Branches) : PatternNode(Branches.Any(branch => branch.MatchesEmpty));

    /// <summary>A null <paramref name="Most"/> is no bound.</summary>
    public sealed record Repeat(PatternNode Body, int Least, int? Most) : PatternNode(Least == 0 || Body.MatchesEmpty);
}
