using System.Runtime.CompilerServices;

namespace XmlEvents;

/// <summary>Text that has been parsed, in which all that is below the space is whitespace.</summary>
internal static class XmlText
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [] or [> ' '] or [> ' ', .., > ' '] ? text : TrimEnds(text);

    private static ReadOnlySpan<char> TrimEnds(ReadOnlySpan<char> text)
    {
        int start = 0;
        int end = text.Length;
        while (start < end && text[start] <= ' ')
        {
            start++;
        }

        while (start < end && text[end - 1] <= ' ')
        {
            end--;
        }

        return text[start..end];
    }
}
