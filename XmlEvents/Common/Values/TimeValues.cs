using System.Globalization;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Common.Values;

/// <summary>The <see cref="ValueParser{T}"/>s of dates, times and durations.</summary>
internal static class TimeValues
{
    private const int DigitsOfTicks = 7;
    private const string TooFine = "It is finer than the type's 100 nanoseconds, and would be rounded.";
    private const string OutOfYears = "It is outside the years 1 to 9999.";
    private const string LosesDatesZone = "The type would lose the date's zone. Read it as DateTimeOffset.";

    public static string? ReadDate(ReadOnlySpan<char> text, out DateOnly value)
    {
        value = default;
        if (!XsdMoment.TryParse(text, MomentFields.Date, out XsdMoment moment))
        {
            return "A date is a day of the calendar, like 2024-02-29.";
        }

        if (moment.Zone is not null)
        {
            return LosesDatesZone;
        }

        string? refusal = ReadClock(moment, out DateTime clock);
        value = DateOnly.FromDateTime(clock);
        return refusal;
    }

    public static string? ReadTime(ReadOnlySpan<char> text, out TimeOnly value)
    {
        value = default;
        if (!XsdMoment.TryParse(text, MomentFields.Time, out XsdMoment moment))
        {
            return "A time is like 13:05:00 or 13:05:00.25.";
        }

        if (moment.Zone is not null)
        {
            return "The type would lose the time's zone.";
        }

        string? refusal = ReadClock(moment, out DateTime clock);
        value = TimeOnly.FromDateTime(clock);
        return refusal;
    }

    /// <summary>A time with a zone becomes the same instant in UTC. The machine's zone plays no part.</summary>
    public static string? ReadDateTime(ReadOnlySpan<char> text, out DateTime value)
    {
        string? refusal = ReadClock(text, out value, out int? zone);
        if (refusal is not null || zone is not { } minutes)
        {
            return refusal;
        }

        // In UTC it could be the day before.
        if (minutes != 0 && !text.Contains('T'))
        {
            return LosesDatesZone;
        }

        refusal = InZone(value, minutes, out DateTimeOffset instant);
        value = instant.UtcDateTime;
        return refusal;
    }

    public static string? ReadDateTimeOffset(ReadOnlySpan<char> text, out DateTimeOffset value)
    {
        value = default;
        return ReadClock(text, out DateTime clock, out int? zone)
            ?? (zone is { } minutes ? InZone(clock, minutes, out value) : "It has no zone. Read it as DateTime.");
    }

    public static string? ReadDuration(ReadOnlySpan<char> text, out TimeSpan value)
    {
        value = default;
        if (!XsdDuration.TryParse(text, out XsdDuration duration))
        {
            return "A duration is like P2DT3H4M5.5S.";
        }

        if (duration.Months.Sign != 0)
        {
            return "It has years or months, whose length is not fixed.";
        }

        if (duration.Fraction.Length > DigitsOfTicks)
        {
            return TooFine;
        }

        Int128 length = (Int128)duration.Seconds.Top * TimeSpan.TicksPerSecond + Ticks(duration.Fraction);
        Int128 ticks = duration.IsNegative ? -length : length;
        if (!duration.Seconds.Limbs.IsEmpty || ticks < long.MinValue || ticks > long.MaxValue)
        {
            return NumberValues.OutOfRange;
        }

        value = new((long)ticks);
        return null;
    }

    /// <summary>Reads an xs:dateTime, or an xs:date as the start of its day.</summary>
    private static string? ReadClock(ReadOnlySpan<char> text, out DateTime clock, out int? zone)
    {
        MomentFields fields = text.Contains('T') ? MomentFields.Date | MomentFields.Time : MomentFields.Date;
        bool isValid = XsdMoment.TryParse(text, fields, out XsdMoment moment);
        zone = moment.Zone;
        clock = default;
        return isValid
            ? ReadClock(moment, out clock)
            : "A date and time is like 2024-02-29T13:05:00, and a zone like Z or +01:00.";
    }

    /// <summary>What a calendar and a clock show in the moment's own zone.</summary>
    private static string? ReadClock(XsdMoment moment, out DateTime clock)
    {
        clock = default;
        if (moment.IsBeforeYearOne || moment.Year.Length > 4)
        {
            return OutOfYears;
        }

        if (moment.Fraction.Length > DigitsOfTicks)
        {
            return TooFine;
        }

        var day = new DateTime(int.Parse(moment.Year, CultureInfo.InvariantCulture), moment.Month, moment.Day);
        long ticks = day.Ticks + moment.SecondOfDay * TimeSpan.TicksPerSecond + Ticks(moment.Fraction);
        if (ticks > DateTime.MaxValue.Ticks)
        {
            return OutOfYears;
        }

        clock = new(ticks);
        return null;
    }

    private static string? InZone(DateTime clock, int minutes, out DateTimeOffset instant)
    {
        TimeSpan offset = TimeSpan.FromMinutes(minutes);
        long utc = clock.Ticks - offset.Ticks;
        bool fits = utc >= 0 && utc <= DateTime.MaxValue.Ticks;
        instant = fits ? new(clock, offset) : default;
        return fits ? null : OutOfYears;
    }

    private static int Ticks(ReadOnlySpan<char> fraction)
    {
        int ticks = 0;
        for (int i = 0; i < DigitsOfTicks; i++)
        {
            ticks = ticks * 10 + (i < fraction.Length ? fraction[i] - '0' : 0);
        }

        return ticks;
    }
}
