namespace XmlEvents.Common.Lexical;

/// <summary>The Gregorian calendar for years of any size. It repeats every 400 years.</summary>
internal static class Gregorian
{
    public const int SecondsPerDay = 24 * 60 * 60;

    private const int YearsPerCycle = 400;
    private const int DaysPerCycle = 146_097;

    /// <summary>The days from a fixed origin to the start of a month, given as 12 × year + month − 1.</summary>
    public static WholeNumber DaysBefore(WholeNumber months)
    {
        (WholeNumber cycles, int rest) = months.DivideBy(YearsPerCycle * 12);
        return cycles * DaysPerCycle + new DateOnly(YearsPerCycle + rest / 12, rest % 12 + 1, 1).DayNumber;
    }

    /// <param name="year">At least four digits. The last four settle whether it is a leap year.</param>
    /// <param name="month">From 1 to 12.</param>
    public static int DaysInMonth(ReadOnlySpan<char> year, int month)
    {
        int lastDigits = 0;
        foreach (char digit in year[^4..])
        {
            lastDigits = lastDigits * 10 + (digit - '0');
        }

        return DateTime.DaysInMonth(YearsPerCycle + lastDigits % YearsPerCycle, month);
    }
}
