namespace XmlEvents.Common.Lexical;

/// <summary>An xs:duration of any size: months, and seconds, which days, hours and minutes are counted in.</summary>
internal ref struct XsdDuration
{
    // The first days of September 1696, February 1697, March 1903 and July 1903, by which part 2 orders durations.
    private static readonly int[] StartingMonths = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

    /// <summary>False for a duration of nothing, however it was written.</summary>
    public bool IsNegative { get; private set; }

    public WholeNumber Months { get; private set; }

    public WholeNumber Seconds { get; private set; }

    /// <summary>The digits after the seconds' point, without zeros at their end.</summary>
    public ReadOnlySpan<char> Fraction { get; private set; }

    // '-'? 'P' (n 'Y')? (n 'M')? (n 'D')? ('T' (n 'H')? (n 'M')? (n ('.' n)? 'S')?)?, with a field after 'P' and 'T'.
    public static bool TryParse(ReadOnlySpan<char> text, out XsdDuration value)
    {
        value = default;
        bool hasMinus = Digits.Skip(ref text, '-');
        if (!Digits.Skip(ref text, 'P') || text is [] or [.., 'T'])
        {
            return false;
        }

        value.Months = TakeField(ref text, 'Y') * 12 + TakeField(ref text, 'M');
        value.Seconds = TakeField(ref text, 'D') * Gregorian.SecondsPerDay;
        if (Digits.Skip(ref text, 'T') ? !value.ReadTime(text) : !text.IsEmpty)
        {
            return false;
        }

        value.IsNegative = hasMinus && (value.Months.Sign > 0 || value.Seconds.Sign > 0 || !value.Fraction.IsEmpty);
        return true;
    }

    /// <summary>Reads a text that is known to be valid.</summary>
    public static XsdDuration Of(ReadOnlySpan<char> text) =>
        TryParse(text, out XsdDuration value) ? value : throw new FormatException("The text is no duration.");

    /// <summary>Null if which is longer depends on the month that they start in, as for P1M and P30D.</summary>
    public readonly int? CompareTo(XsdDuration other)
    {
        int direction = IsNegative ? -1 : 1;
        if (IsNegative != other.IsNegative)
        {
            return direction;
        }

        int byFraction = Math.Sign(Fraction.SequenceCompareTo(other.Fraction)) * direction;
        int? agreed = null;
        foreach (int start in StartingMonths)
        {
            int bySeconds = (End(start, direction) - other.End(start, direction)).Sign;
            int order = bySeconds != 0 ? bySeconds : byFraction;
            agreed ??= order;
            if (agreed != order)
            {
                return null;
            }
        }

        return agreed;
    }

    /// <summary>Takes a number if it has this unit; else gives zero.</summary>
    private static WholeNumber TakeField(ref ReadOnlySpan<char> text, char unit)
    {
        ReadOnlySpan<char> rest = text;
        ReadOnlySpan<char> digits = Digits.Take(ref rest);
        if (digits.IsEmpty || !Digits.Skip(ref rest, unit))
        {
            return 0;
        }

        text = rest;
        return WholeNumber.Of(digits);
    }

    private bool ReadTime(ReadOnlySpan<char> text)
    {
        Seconds += TakeField(ref text, 'H') * 3600 + TakeField(ref text, 'M') * 60;
        if (text.IsEmpty)
        {
            return true;
        }

        ReadOnlySpan<char> seconds = Digits.Take(ref text);
        bool isWhole = Digits.TakeFraction(ref text, out ReadOnlySpan<char> fraction);
        Seconds += WholeNumber.Of(seconds);
        Fraction = fraction;
        return !seconds.IsEmpty && isWhole && text is "S";
    }

    private readonly WholeNumber End(int start, int direction) =>
        Gregorian.DaysBefore(Months * direction + start) * Gregorian.SecondsPerDay + Seconds * direction;
}
