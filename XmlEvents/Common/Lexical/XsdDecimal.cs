namespace XmlEvents.Common.Lexical;

/// <summary>An xs:decimal of any size, as the digits of its text.</summary>
internal readonly ref struct XsdDecimal
{
    /// <summary>False for zero, however it was written.</summary>
    public bool IsNegative { get; private init; }

    /// <summary>The digits before the point, without leading zeros.</summary>
    public ReadOnlySpan<char> Whole { get; private init; }

    /// <summary>The digits after the point, without zeros at their end.</summary>
    public ReadOnlySpan<char> Fraction { get; private init; }

    public bool HasPoint { get; private init; }

    public static bool TryParse(ReadOnlySpan<char> text, out XsdDecimal value)
    {
        bool hasMinus = !Digits.Skip(ref text, '+') && Digits.Skip(ref text, '-');
        ReadOnlySpan<char> whole = Digits.Take(ref text);
        bool hasPoint = Digits.Skip(ref text, '.');
        ReadOnlySpan<char> fraction = Digits.Take(ref text);
        bool hasDigits = whole.Length + fraction.Length > 0;
        whole = whole.TrimStart('0');
        fraction = fraction.TrimEnd('0');
        value = new()
        {
            IsNegative = hasMinus && whole.Length + fraction.Length > 0,
            Whole = whole,
            Fraction = fraction,
            HasPoint = hasPoint,
        };
        return hasDigits && text.IsEmpty;
    }

    /// <summary>Reads a text that is known to be valid.</summary>
    public static XsdDecimal Of(ReadOnlySpan<char> text) =>
        TryParse(text, out XsdDecimal value) ? value : throw new FormatException("The text is no decimal.");

    /// <summary>The whole part, held to 10^20 either way, which is beyond every bounded type of XSD.</summary>
    public Int128 Saturated()
    {
        const int MostDigits = 20;
        const int DigitsOfLong = 18;
        ReadOnlySpan<char> digits = Whole.Length > MostDigits ? "100000000000000000000" : Whole;
        long head = 0;
        foreach (char digit in digits[..Math.Min(digits.Length, DigitsOfLong)])
        {
            head = head * 10 + (digit - '0');
        }

        Int128 number = head;
        for (int i = DigitsOfLong; i < digits.Length; i++)
        {
            number = number * 10 + (digits[i] - '0');
        }

        return IsNegative ? -number : number;
    }

    public int CompareTo(XsdDecimal other)
    {
        if (IsNegative != other.IsNegative)
        {
            return IsNegative ? -1 : 1;
        }

        int order = Whole.Length - other.Whole.Length;
        order = order != 0 ? order : Whole.SequenceCompareTo(other.Whole);
        order = order != 0 ? order : Fraction.SequenceCompareTo(other.Fraction);
        return IsNegative ? -order : order;
    }
}
