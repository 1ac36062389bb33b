using System.Buffers.Binary;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>xz's CRC-64, and its stored CRC-32s. The checksum of no bytes is 0.</summary>
internal static class XzCrc
{
    private const ulong Polynomial = 0xC96C_5795_D787_0F42;

    private static readonly CrcTable Crc64 = new(value =>
    {
        ulong register = value;
        for (int bit = 0; bit < 8; bit++)
        {
            register = (register >> 1) ^ ((register & 1) * Polynomial);
        }

        return register;
    });

    public static ulong Append64(ulong crc, ReadOnlySpan<byte> bytes) => ~Crc64.Advance(~crc, bytes);

    public static bool IsStored(uint crc, ReadOnlySpan<byte> stored) =>
        crc == BinaryPrimitives.ReadUInt32LittleEndian(stored);

    public static void Verify(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> stored, string what)
    {
        if (!IsStored(Crc32.Append(0, bytes), stored))
        {
            throw PackedDataException.Damaged($"the checksum of {what} is wrong");
        }
    }
}
