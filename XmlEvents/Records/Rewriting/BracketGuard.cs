namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Text may not hold "]]&gt;", but two texts can form it when the node between them is left out. This counts the
/// brackets at the end of an output.
/// </summary>
internal struct BracketGuard
{
    private int _brackets;

    public readonly bool EndsInBracket => _brackets > 0;

    /// <summary>The bytes, with their '&gt;' escaped if it would complete "]]&gt;" after so many brackets.</summary>
    public static ReadOnlySpan<byte> Escape(ReadOnlySpan<byte> bytes, int brackets) =>
        bytes.TrimStart((byte)']') is [(byte)'>', ..] rest && brackets + bytes.Length - rest.Length >= 2
            ? (byte[])[.. bytes[..^rest.Length], .. "&gt;"u8, .. rest[1..]]
            : bytes;

    /// <summary>Takes the next bytes of the output, and returns them as they must be written.</summary>
    public ReadOnlySpan<byte> Add(ReadOnlySpan<byte> bytes)
    {
        bytes = Escape(bytes, _brackets);
        int trailing = bytes.Length - bytes.TrimEnd((byte)']').Length;
        _brackets = Math.Min(2, trailing + (trailing == bytes.Length ? _brackets : 0));
        return bytes;
    }
}
