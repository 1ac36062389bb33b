using System.Numerics;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>The one type that holds every value of a column exactly.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="WhyText">If the values have types but must stay text: why, as a sentence.</param>
internal readonly record struct ColumnType(ValueKind Kind, string? WhyText = null)
{
    public const int MostDigits = 38;

    public static ColumnType Of(PathFacts facts)
    {
        ValueKind? kind = CommonKind(facts);
        string? whyText = kind switch
        {
            _ when facts.Has(Traits.Misfit) => "A value does not fit its type.",
            null => "Its values have different types.",
            ValueKind.Decimal when facts.Whole + facts.Scale > MostDigits =>
                $"Its numbers need more than {MostDigits} digits.",
            ValueKind.DateTime when facts.Has(Traits.Zoned | Traits.Unzoned) =>
                "Some of its times have a zone, and some have none.",
            ValueKind.DateTime when facts.Has(Traits.Fine | Traits.Far) =>
                "Its times need nanoseconds, which reach only from 1678 to 2261.",
            _ => null,
        };
        return whyText is null ? new(kind!.Value) : new(ValueKind.Text, whyText);
    }

    /// <summary>Of kinds that widen into each other, the widest is the last in <see cref="ValueKind"/>.</summary>
    private static ValueKind? CommonKind(PathFacts facts)
    {
        var last = (ValueKind)BitOperations.Log2(facts.Kinds);
        int narrower = last switch
        {
            ValueKind.Integer or ValueKind.Decimal => PathFacts.Bit(ValueKind.Int) | PathFacts.Bit(ValueKind.Integer),
            ValueKind.Double => PathFacts.Bit(ValueKind.Float),
            _ => 0,
        };
        if ((facts.Kinds & ~(narrower | PathFacts.Bit(last))) != 0)
        {
            return null;
        }

        return facts.Has(Traits.Wide) ? ValueKind.Decimal : last;
    }
}
