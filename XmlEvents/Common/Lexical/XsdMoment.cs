namespace XmlEvents.Common.Lexical;

/// <summary>The fields that one of the eight date and time types has.</summary>
[Flags]
internal enum MomentFields
{
    Year = 1,
    Month = 2,
    Day = 4,
    Time = 8,
    Date = Year | Month | Day,
}

/// <summary>
/// A value of xs:dateTime, xs:time, xs:date or one of the g types. Fields that its type lacks are those of
/// 1972-01-01T00:00:00, whose year and month have room for any day.
/// </summary>
internal ref struct XsdMoment
{
    private const int FarthestZone = 14 * 60;

    public bool IsBeforeYearOne { get; private set; }

    /// <summary>Four digits or more.</summary>
    public ReadOnlySpan<char> Year { get; private set; }

    public int Month { get; private set; }

    public int Day { get; private set; }

    /// <summary>The whole seconds since midnight. That is a full day for a date with the time 24:00:00.</summary>
    public int SecondOfDay { get; private set; }

    /// <summary>The digits after the seconds' point, without zeros at their end.</summary>
    public ReadOnlySpan<char> Fraction { get; private set; }

    /// <summary>The minutes ahead of UTC, or null if there is no zone.</summary>
    public int? Zone { get; private set; }

    public static bool TryParse(ReadOnlySpan<char> text, MomentFields fields, out XsdMoment value)
    {
        value = new()
        {
            Year = "1972",
            Month = 1,
            Day = 1,
        };
        return value.Read(text, fields);
    }

    /// <summary>Reads a text that is known to be valid.</summary>
    public static XsdMoment Of(ReadOnlySpan<char> text, MomentFields fields) =>
        TryParse(text, fields, out XsdMoment value) ? value : throw new FormatException("The text is no date or time.");

    /// <summary>The whole seconds from a fixed origin, in UTC if there is a zone.</summary>
    public readonly WholeNumber Seconds()
    {
        const int DaysOfYearZero = 366;
        WholeNumber days = Gregorian.DaysBefore(WholeNumber.Of(Year) * (IsBeforeYearOne ? -12 : 12) + (Month - 1));

        // XSD 1.0 has no year 0, so -0001 ends where 0001 begins.
        days += Day - 1 + (IsBeforeYearOne ? DaysOfYearZero : 0);
        return days * Gregorian.SecondsPerDay + (SecondOfDay - (Zone ?? 0) * 60);
    }

    /// <summary>Null if only one has a zone, and the other could be either side of it in some zone.</summary>
    public readonly int? CompareTo(XsdMoment other)
    {
        WholeNumber lead = Seconds() - other.Seconds();
        int byFraction = Math.Sign(Fraction.SequenceCompareTo(other.Fraction));
        int Order(WholeNumber seconds) => seconds.Sign != 0 ? seconds.Sign : byFraction;

        if (Zone.HasValue == other.Zone.HasValue)
        {
            return Order(lead);
        }

        int earliest = Order(lead - FarthestZone * 60);
        return earliest == Order(lead + FarthestZone * 60) ? earliest : null;
    }

    /// <summary>Two digits as a number, or -1.</summary>
    private static int TakePair(ref ReadOnlySpan<char> text) =>
        Digits.Take(ref text) is [var tens, var ones] ? (tens - '0') * 10 + (ones - '0') : -1;

    private static int TakePairAfter(ref ReadOnlySpan<char> text, char mark) =>
        Digits.Skip(ref text, mark) ? TakePair(ref text) : -1;

    private bool Read(ReadOnlySpan<char> text, MomentFields fields)
    {
        if (fields == MomentFields.Time)
        {
            bool isTime = ReadTime(ref text) && ReadZone(text);
            SecondOfDay %= Gregorian.SecondsPerDay;
            return isTime;
        }

        return ReadDate(ref text, fields)
            && ((fields & MomentFields.Time) == 0 || (Digits.Skip(ref text, 'T') && ReadTime(ref text)))
            && ReadZone(text);
    }

    // '-'? yyyy '-' mm '-' dd, where a '-' stands for a missing year, and nothing for a missing month before a day.
    private bool ReadDate(scoped ref ReadOnlySpan<char> text, MomentFields fields)
    {
        bool hasMinus = Digits.Skip(ref text, '-');
        if ((fields & MomentFields.Year) != 0)
        {
            IsBeforeYearOne = hasMinus;
            Year = Digits.Take(ref text);
            if (Year.Length < 4 || Year is "0000" || (Year.Length > 4 && Year[0] == '0'))
            {
                return false;
            }
        }
        else if (!hasMinus || (fields == MomentFields.Day && !Digits.Skip(ref text, '-')))
        {
            return false;
        }

        Month = (fields & MomentFields.Month) != 0 ? TakePairAfter(ref text, '-') : 1;
        Day = (fields & MomentFields.Day) != 0 ? TakePairAfter(ref text, '-') : 1;
        return Month is >= 1 and <= 12 && Day >= 1 && (Day <= 28 || Day <= Gregorian.DaysInMonth(Year, Month));
    }

    // hh ':' mm ':' ss ('.' s+)?
    private bool ReadTime(scoped ref ReadOnlySpan<char> text)
    {
        int hour = TakePair(ref text);
        int minute = TakePairAfter(ref text, ':');
        int second = TakePairAfter(ref text, ':');
        bool isWhole = Digits.TakeFraction(ref text, out ReadOnlySpan<char> fraction);
        SecondOfDay = (hour * 60 + minute) * 60 + second;
        Fraction = fraction;
        return isWhole
            && minute is >= 0 and < 60
            && second is >= 0 and < 60
            && (hour is >= 0 and < 24 || (SecondOfDay == Gregorian.SecondsPerDay && fraction.IsEmpty));
    }

    // (('+' | '-') hh ':' mm | 'Z')?
    private bool ReadZone(scoped ReadOnlySpan<char> text)
    {
        if (text is "" or "Z")
        {
            Zone = text.IsEmpty ? null : 0;
            return true;
        }

        bool isBehind = text[0] == '-';
        int hours = TakePairAfter(ref text, isBehind ? '-' : '+');
        int minutes = TakePairAfter(ref text, ':');
        int distance = hours * 60 + minutes;
        Zone = isBehind ? -distance : distance;
        return text.IsEmpty && hours >= 0 && minutes is >= 0 and < 60 && distance <= FarthestZone;
    }
}
