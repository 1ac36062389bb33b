namespace XmlEvents.Parsing.Rows;

/// <summary>The places of some bytes at even distances, so that any other is found by counting a few bytes.</summary>
internal sealed class PlaceIndex
{
    /// <summary>About how many bytes lie between two known places.</summary>
    public const int Step = 256;

    private readonly Place[] _places;

    public PlaceIndex(ReadOnlySpan<byte> bytes, Place first)
    {
        _places = new Place[bytes.Length / Step + 1];
        _places[0] = first;
        for (int index = 1; index < _places.Length; index++)
        {
            _places[index] = _places[index - 1].After(bytes[StartOfStep(bytes, index - 1)..StartOfStep(bytes, index)]);
        }
    }

    /// <param name="bytes">The bytes that the index was made of.</param>
    /// <param name="offset">An offset in them.</param>
    public Place PlaceOf(ReadOnlySpan<byte> bytes, int offset) =>
        _places[offset / Step].After(bytes[StartOfStep(bytes, offset / Step)..offset]);

    /// <summary>A step starts a little early where it would divide a character or a CR LF.</summary>
    private static int StartOfStep(ReadOnlySpan<byte> bytes, int index)
    {
        int start = index * Step;
        if (start == 0 || start == bytes.Length)
        {
            return start;
        }

        for (int back = 0; back < 3 && (bytes[start] & 0xC0) == 0x80; back++)
        {
            start--;
        }

        return bytes[start] == '\n' && bytes[start - 1] == '\r' ? start - 1 : start;
    }
}
