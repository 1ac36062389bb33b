using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>A facet that bounds a value, its length or its digits.</summary>
/// <param name="kind">Which one.</param>
/// <param name="text">Its value, valid and without whitespace.</param>
internal sealed class Limit(FacetKinds kind, string text)
{
    // No value is as long as a count that does not fit.
    private readonly long _count =
        (kind & FacetKinds.Bounds) == 0 ? long.CreateSaturating(XsdDecimal.Of(text).Saturated()) : 0;

    public FacetKinds Kind => kind;

    public string Text => text;

    /// <summary>Whether a restriction may not change it.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Whether it is a built-in type's own, which that type's syntax has already seen to.</summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>The end of a sentence about a value that breaks it.</summary>
    public string Cause { get; } = $"{Demand(kind)} {(text.Length > 200 ? text[..200] + "…" : text)}";

    public bool AllowsLength(long length) =>
        kind switch
        {
            FacetKinds.MinLength => length >= _count,
            FacetKinds.MaxLength => length <= _count,
            _ => length == _count,
        };

    /// <summary>A value that has no order with a bound is outside it.</summary>
    public bool Allows(ReadOnlySpan<char> value, Primitive primitive) =>
        kind switch
        {
            FacetKinds.MinInclusive => primitive.Compare(value, text) >= 0,
            FacetKinds.MinExclusive => primitive.Compare(value, text) > 0,
            FacetKinds.MaxInclusive => primitive.Compare(value, text) <= 0,
            FacetKinds.MaxExclusive => primitive.Compare(value, text) < 0,
            FacetKinds.TotalDigits => TotalDigits(XsdDecimal.Of(value)) <= _count,
            FacetKinds.FractionDigits => XsdDecimal.Of(value).Fraction.Length <= _count,
            _ => primitive.Length(value) is not { } length || AllowsLength(length),
        };

    private static int TotalDigits(XsdDecimal value) => value.Whole.Length + value.Fraction.Length;

    private static string Demand(FacetKinds kind) =>
        kind switch
        {
            FacetKinds.MinInclusive => "must be at least",
            FacetKinds.MaxInclusive => "must be at most",
            FacetKinds.MinExclusive => "must be more than",
            FacetKinds.MaxExclusive => "must be less than",
            FacetKinds.MinLength => "must have a length of at least",
            FacetKinds.MaxLength => "must have a length of at most",
            FacetKinds.TotalDigits => "has too many digits; the most is",
            FacetKinds.FractionDigits => "has too many digits after the point; the most is",
            _ => "must have a length of",
        };
}
