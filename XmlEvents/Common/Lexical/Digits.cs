namespace XmlEvents.Common.Lexical;

/// <summary>Takes the parts of a number, a date or a duration off the front of a text.</summary>
internal static class Digits
{
    /// <summary>The ASCII digits at the front, which may be none.</summary>
    public static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            count++;
        }

        ReadOnlySpan<char> digits = text[..count];
        text = text[count..];
        return digits;
    }

    public static bool Skip(ref ReadOnlySpan<char> text, char mark)
    {
        bool isThere = text.StartsWith(mark);
        text = isThere ? text[1..] : text;
        return isThere;
    }

    /// <summary>Takes a point and its digits, if there is one. False if the point has no digit after it.</summary>
    /// <param name="text">What is left to read.</param>
    /// <param name="fraction">The digits, without zeros at their end.</param>
    public static bool TakeFraction(scoped ref ReadOnlySpan<char> text, out ReadOnlySpan<char> fraction)
    {
        fraction = [];
        if (!Skip(ref text, '.'))
        {
            return true;
        }

        ReadOnlySpan<char> digits = Take(ref text);
        fraction = digits.TrimEnd('0');
        return !digits.IsEmpty;
    }
}
