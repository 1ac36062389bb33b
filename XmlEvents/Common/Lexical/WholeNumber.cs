using System.Globalization;

namespace XmlEvents.Common.Lexical;

/// <summary>
/// An integer of any size, for years and durations. Unlike BigInteger it counts in a power of ten, so reading it takes
/// linear time. One below 10^18 allocates nothing.
/// </summary>
internal readonly struct WholeNumber
{
    private const int DigitsPerLimb = 18;
    private const long Base = 1_000_000_000_000_000_000;

    // Only the top has a sign. Where there are limbs it is neither 0 nor -1, so each number has one form.
    private readonly long[]? _limbs;

    private WholeNumber(long top, long[]? limbs)
    {
        Top = top;
        _limbs = limbs;
    }

    public long Top { get; }

    /// <summary>What stands below <see cref="Top"/>, the least first.</summary>
    public ReadOnlySpan<long> Limbs => _limbs;

    public int Sign => Math.Sign(Top);

    public static implicit operator WholeNumber(int number) => new(number, null);

    public static WholeNumber operator +(WholeNumber left, WholeNumber right) => left.TimesPlus(1, right);

    public static WholeNumber operator -(WholeNumber left, WholeNumber right) => right.TimesPlus(-1, left);

    public static WholeNumber operator *(WholeNumber left, int right) => left.TimesPlus(right, 0);

    /// <summary>Reads ASCII digits; none are zero.</summary>
    public static WholeNumber Of(ReadOnlySpan<char> digits)
    {
        digits = digits.TrimStart('0');
        long[]? limbs = digits.Length > DigitsPerLimb ? new long[(digits.Length - 1) / DigitsPerLimb] : null;
        for (int i = 0; i < limbs?.Length; i++)
        {
            limbs[i] = long.Parse(digits[^DigitsPerLimb..], CultureInfo.InvariantCulture);
            digits = digits[..^DigitsPerLimb];
        }

        return new(digits.IsEmpty ? 0 : long.Parse(digits, CultureInfo.InvariantCulture), limbs);
    }

    /// <summary>Rounds down, so that the remainder is never negative.</summary>
    public (WholeNumber Quotient, int Remainder) DivideBy(int divisor)
    {
        (long top, long rest) = Math.DivRem(Top, divisor);
        if (rest < 0)
        {
            top--;
            rest += divisor;
        }

        if (_limbs is null)
        {
            return (new(top, null), (int)rest);
        }

        long[] limbs = new long[_limbs.Length];
        for (int i = limbs.Length - 1; i >= 0; i--)
        {
            (Int128 quotient, Int128 remainder) = Int128.DivRem((Int128)rest * Base + _limbs[i], divisor);
            limbs[i] = (long)quotient;
            rest = (long)remainder;
        }

        return (Shortest(top, limbs), (int)rest);
    }

    private static WholeNumber Shortest(long top, long[] limbs)
    {
        int count = limbs.Length;
        while (count > 0 && top is 0 or -1)
        {
            top = top * Base + limbs[--count];
        }

        return new(top, count > 0 ? limbs[..count] : null);
    }

    private long At(int index) =>
        (index - Limbs.Length) switch
        {
            < 0 => Limbs[index],
            0 => Top,
            _ => 0,
        };

    private WholeNumber TimesPlus(int factor, WholeNumber addend)
    {
        Int128 carry = Math.BigMul(Top, factor) + addend.Top;
        if (_limbs is null && addend._limbs is null && carry >= -Base && carry < Base)
        {
            return new((long)carry, null);
        }

        long[] limbs = new long[Math.Max(Limbs.Length, addend.Limbs.Length) + 2];
        carry = 0;
        for (int i = 0; i < limbs.Length; i++)
        {
            (carry, Int128 limb) = Int128.DivRem(carry + Math.BigMul(At(i), factor) + addend.At(i), Base);
            if (limb < 0)
            {
                carry--;
                limb += Base;
            }

            limbs[i] = (long)limb;
        }

        return Shortest((long)carry, limbs);
    }
}
