using XmlEvents.Common.Lexical;
using XmlEvents.Common.Values;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>Finds what a column needs in order to hold a value of a declared kind exactly.</summary>
internal static class ValueFacts
{
    /// <param name="text">The value, trimmed.</param>
    /// <param name="declared">What it should be.</param>
    /// <param name="refusal">Null, or why no column of that kind can hold it, as a sentence.</param>
    public static PathFacts Of(ReadOnlySpan<char> text, DeclaredValue declared, out string? refusal)
    {
        PathFacts facts = default;
        refusal = declared.Kind switch
        {
            ValueKind.Boolean => TokenValues.ReadBoolean(text, out _),
            ValueKind.Int => NumberValues.ReadInteger(text, out int _) ?? MeasureNumber(text, 0, out facts),
            ValueKind.Integer => MeasureInteger(text, out facts),
            ValueKind.Decimal => MeasureNumber(text, declared.Scale, out facts),
            ValueKind.Float => NumberValues.ReadFloat(text, out float _),
            ValueKind.Double => NumberValues.ReadFloat(text, out double _),
            ValueKind.Date => CheckDate(text),
            ValueKind.Time => MeasureTime(text, out facts),
            ValueKind.DateTime => MeasureDateTime(text, out facts),
            ValueKind.Hex => XsdBinary.IsHex(text) ? null : "It is not pairs of hexadecimal digits.",
            ValueKind.Base64 => TokenValues.ReadBase64(text, out _),
            _ => null,
        };
        return facts.With(PathFacts.Of(declared.Kind)).With(refusal is null ? Traits.None : Traits.Misfit);
    }

    private static byte Count(int digits) => byte.CreateSaturating(digits);

    private static Traits FinenessOf(long ticks) =>
        ticks % TimeSpan.TicksPerMicrosecond == 0 ? Traits.None : Traits.Fine;

    private static string? MeasureNumber(ReadOnlySpan<char> text, int scale, out PathFacts facts)
    {
        bool isValid = XsdDecimal.TryParse(text, out XsdDecimal number);
        facts = new(Traits.None, 0, Count(number.Whole.Length), Count(Math.Max(number.Fraction.Length, scale)));
        return isValid ? null : "It is no number.";
    }

    private static string? MeasureInteger(ReadOnlySpan<char> text, out PathFacts facts)
    {
        MeasureNumber(text, 0, out facts);
        string? refusal = NumberValues.ReadInteger(text, out long _);
        if (refusal != NumberValues.OutOfRange)
        {
            return refusal;
        }

        facts = facts.With(Traits.Wide);
        return null;
    }

    private static string? CheckDate(ReadOnlySpan<char> text) =>
        XsdMoment.TryParse(text, MomentFields.Date, out XsdMoment date) && date.Zone is not null
            ? "The type would lose the date's zone."
            : TimeValues.ReadDate(text, out _);

    private static string? MeasureTime(ReadOnlySpan<char> text, out PathFacts facts)
    {
        string? refusal = TimeValues.ReadTime(text, out TimeOnly time);
        facts = new(FinenessOf(time.Ticks));
        return refusal;
    }

    private static string? MeasureDateTime(ReadOnlySpan<char> text, out PathFacts facts)
    {
        facts = default;
        if (!XsdMoment.TryParse(text, MomentFields.Date | MomentFields.Time, out XsdMoment moment))
        {
            return "It is no date and time.";
        }

        string? refusal = TimeValues.ReadDateTime(text, out DateTime value);
        Traits zone = moment.Zone switch
        {
            null => Traits.Unzoned,
            0 => Traits.Zoned,
            _ => Traits.Zoned | Traits.Offset,
        };
        bool isFar = Math.Abs((value - DateTime.UnixEpoch).Ticks) >= long.MaxValue / TimeSpan.NanosecondsPerTick;
        facts = new(zone | FinenessOf(value.Ticks) | (isFar ? Traits.Far : Traits.None));
        return refusal;
    }
}
