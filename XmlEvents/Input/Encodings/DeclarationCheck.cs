using System.Text;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Judges what XmlReader lets pass in an XML declaration: it reads only the start of a version, and never an encoding
/// that is already decoded.
/// </summary>
internal static partial class DeclarationCheck
{
    /// <summary>Warns of a flaw in the declaration that the bytes start with, if they start with one.</summary>
    /// <returns>The error to raise instead, if reading is strict.</returns>
    public static Fault? Judge(ReadOnlySpan<byte> bytes, ScanContext context, Place place)
    {
        if (FindFlaw(bytes) is not { } flaw)
        {
            return null;
        }

        string message = $"In the XML declaration, {flaw}.";
        if (context.Options.Strict)
        {
            return new(XmlErrorCode.Malformed, message);
        }

        context.Warn(XmlErrorCode.Deviation, $"{message} The document was read all the same.", place);
        return null;
    }

    private static string? FindFlaw(ReadOnlySpan<byte> bytes)
    {
        // XmlReader refuses a version that starts otherwise.
        if (Declaration.Value(bytes, "version"u8) is not { } range || !bytes[range].StartsWith("1.0"u8))
        {
            return null;
        }

        string version = Encoding.UTF8.GetString(bytes[range]);
        if (!Version().IsMatch(version))
        {
            return $"{SafeText.Quote(version)} is not a version number";
        }

        return Declaration.EncodingLabel(bytes) is { } label && !EncodingName().IsMatch(label)
            ? $"{SafeText.Quote(label)} is not the name of an encoding"
            : null;
    }

    [GeneratedRegex(@"\A1\.[0-9]+\z")]
    private static partial Regex Version();

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9._-]*\z")]
    private static partial Regex EncodingName();
}
