using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>A number in up to nine bytes of seven bits, the lowest first.</summary>
internal static class XzNumber
{
    private const int Longest = 9;

    /// <summary>The number that the bytes start with, or null if they end inside it.</summary>
    public static (long Value, int Length)? Read(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int at = 0; at < bytes.Length; at++)
        {
            if (at == Longest || (at > 0 && bytes[at] == 0))
            {
                throw PackedDataException.Damaged("a size is written with too many bytes");
            }

            value |= (bytes[at] & 0x7FL) << (7 * at);
            if (bytes[at] < 0x80)
            {
                return (value, at + 1);
            }
        }

        return null;
    }
}
