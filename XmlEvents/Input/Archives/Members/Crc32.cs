using System.Buffers.Binary;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>The checksum of zip, eight bytes at a time. The platform keeps its own to itself.</summary>
internal static class Crc32
{
    private const uint Polynomial = 0xEDB88320;

    // Row k holds the checksum of each byte followed by k zeros.
    private static readonly uint[] Table = MakeTable();

    /// <summary>The checksum after more bytes. That of none is 0.</summary>
    public static uint Append(uint crc, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<uint> table = Table.AsSpan(0, 8 * 256);
        crc = ~crc;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ crc;
            crc =
                table[(7 * 256) + (byte)word]
                ^ table[(6 * 256) + (byte)(word >> 8)]
                ^ table[(5 * 256) + (byte)(word >> 16)]
                ^ table[(4 * 256) + (byte)(word >> 24)]
                ^ table[(3 * 256) + (byte)(word >> 32)]
                ^ table[(2 * 256) + (byte)(word >> 40)]
                ^ table[256 + (byte)(word >> 48)]
                ^ table[(byte)(word >> 56)];
        }

        foreach (byte next in bytes)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }

    /// <summary>A checksum as a <see cref="ByteSource.Validator"/>.</summary>
    public static string AsValidator(uint crc) => $"crc32 {crc:x8}";

    private static uint[] MakeTable()
    {
        uint[] table = new uint[8 * 256];
        for (uint index = 0; index < table.Length; index++)
        {
            uint crc = index < 256 ? index : table[index - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }

            table[index] = crc;
        }

        return table;
    }
}
