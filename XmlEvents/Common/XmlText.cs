using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;

namespace XmlEvents.Common;

/// <summary>Text that has been parsed, in which all that is below the space is whitespace.</summary>
internal static class XmlText
{
    /// <summary>Refuses text that no XML document could hold.</summary>
    public static string Check(string text, [CallerArgumentExpression(nameof(text))] string? parameter = null)
    {
        ArgumentNullException.ThrowIfNull(text, parameter);
        try
        {
            return XmlConvert.VerifyXmlChars(text);
        }
        catch (XmlException e)
        {
            throw new ArgumentException($"XML cannot hold this text: {SafeText.Escape(e.Message)}", parameter, e);
        }
    }

    public static string DescribeForbidden(int character) => $"The character U+{character:X4} is not allowed in XML.";

    public static string Decode(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text);

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) => text.Trim(" \t\r\n");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        text is [] or [> (byte)' '] or [> (byte)' ', .., > (byte)' '] ? text : TrimEnds(text);

    private static ReadOnlySpan<byte> TrimEnds(ReadOnlySpan<byte> text)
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
