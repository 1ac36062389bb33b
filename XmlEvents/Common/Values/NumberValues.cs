using System.Globalization;
using System.Numerics;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Common.Values;

/// <summary>The <see cref="ValueParser{T}"/>s of numbers.</summary>
internal static class NumberValues
{
    public const string OutOfRange = "It is outside the type's range.";

    // A decimal holds any 28 digits, and some numbers of 29.
    private const int SafeDecimalDigits = 28;

    public static string? ReadInteger<T>(ReadOnlySpan<char> text, out T value)
        where T : struct, IBinaryInteger<T>
    {
        value = default;
        if (!XsdDecimal.TryParse(text, out XsdDecimal number) || number.HasPoint)
        {
            return "An integer is like -12.";
        }

        return T.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value)
            ? null
            : OutOfRange;
    }

    public static string? ReadDecimal(ReadOnlySpan<char> text, out decimal value)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        value = default;
        if (!XsdDecimal.TryParse(text, out XsdDecimal number))
        {
            return "A decimal is like -1234.50, with no exponent.";
        }

        if (!decimal.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
        {
            return OutOfRange;
        }

        bool isExact =
            number.Whole.Length + number.Fraction.Length <= SafeDecimalDigits
            || number.CompareTo(XsdDecimal.Of(value.ToString(CultureInfo.InvariantCulture))) == 0;
        return isExact ? null : "It has more digits than the type holds, and would be rounded.";
    }

    public static string? ReadFloat<T>(ReadOnlySpan<char> text, out T value)
        where T : struct, IFloatingPointIeee754<T>
    {
        value = default;
        if (!XsdFloat.IsValid(text))
        {
            return "A floating-point number is like -1234.5, 1.2E3, INF or NaN.";
        }

        value = XsdFloat.Of<T>(text);
        if (T.IsInfinity(value) && !text.EndsWith("INF"))
        {
            return OutOfRange;
        }

        return T.IsZero(value) && !IsWrittenAsZero(text) ? "It is so small that it would become zero." : null;
    }

    private static bool IsWrittenAsZero(ReadOnlySpan<char> text)
    {
        int exponent = text.IndexOfAny('e', 'E');
        return !(exponent < 0 ? text : text[..exponent]).ContainsAnyInRange('1', '9');
    }
}
