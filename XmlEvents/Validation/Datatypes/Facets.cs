using System.Collections.Immutable;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

[Flags]
internal enum FacetKinds
{
    None = 0,
    Length = 1 << 0,
    MinLength = 1 << 1,
    MaxLength = 1 << 2,
    MaxInclusive = 1 << 3,
    MaxExclusive = 1 << 4,
    MinInclusive = 1 << 5,
    MinExclusive = 1 << 6,
    TotalDigits = 1 << 7,
    FractionDigits = 1 << 8,
    WhiteSpace = 1 << 9,
    Pattern = 1 << 10,
    Enumeration = 1 << 11,
    Lengths = Length | MinLength | MaxLength,
    Bounds = MaxInclusive | MaxExclusive | MinInclusive | MinExclusive,
    Digits = TotalDigits | FractionDigits,
}

/// <summary>All that a type and its ancestors demand of a value.</summary>
internal sealed record Facets(WhitespaceRule Whitespace)
{
    public bool IsWhitespaceFixed { get; init; }

    /// <summary>The latest limit of each kind, which implies the earlier ones.</summary>
    public ImmutableArray<Limit> Limits { get; init; } = [];

    public PatternFacet? Patterns { get; init; }

    /// <summary>The latest enumeration, whose values the earlier ones hold.</summary>
    public EnumerationFacet? Enumeration { get; init; }

    public bool DemandsNothing => Limits.IsEmpty && Patterns is null && Enumeration is null;

    public Limit? Find(FacetKinds kind) => Limits.FirstOrDefault(limit => limit.Kind == kind);

    public Facets With(Limit limit) =>
        this with
        {
            Limits = [.. Limits.Where(other => other.Kind != limit.Kind).Append(limit).OrderBy(other => other.Kind)],
        };
}
