using System.Globalization;
using System.Numerics;

namespace XmlEvents.Common.Lexical;

/// <summary>Reads xs:float and xs:double.</summary>
internal static class XsdFloat
{
    public static bool IsValid(ReadOnlySpan<char> text)
    {
        if (text is "INF" or "-INF" or "NaN")
        {
            return true;
        }

        int mark = text.IndexOfAny('e', 'E');
        return mark < 0
            ? XsdDecimal.TryParse(text, out _)
            : XsdDecimal.TryParse(text[..mark], out _)
                && XsdDecimal.TryParse(text[(mark + 1)..], out XsdDecimal exponent)
                && !exponent.HasPoint;
    }

    /// <summary>The value nearest to a valid text, rounded once. What is too large becomes infinite.</summary>
    public static T Of<T>(ReadOnlySpan<char> text)
        where T : IFloatingPointIeee754<T> =>
        text switch
        {
            "INF" => T.PositiveInfinity,
            "-INF" => T.NegativeInfinity,
            "NaN" => T.NaN,
            _ => T.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
        };

    /// <summary>Null if only one is NaN: that equals itself, and is neither above nor below anything else.</summary>
    public static int? Compare(double left, double right) =>
        double.IsNaN(left) == double.IsNaN(right) ? left.CompareTo(right) : null;
}
