using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace XmlEvents.Compression;

/// <summary>Computes any CRC of up to 64 bits, sixteen bytes at a time.</summary>
internal sealed class CrcTable
{
    private const int Rows = 16;

    // Row k holds the effect of each byte that k more follow.
    private readonly ulong[] _table = new ulong[Rows * 256];

    /// <param name="effect">The register after one byte has gone into an empty one.</param>
    public CrcTable(Func<byte, ulong> effect)
    {
        for (int index = 0; index < _table.Length; index++)
        {
            _table[index] =
                index < 256 ? effect((byte)index) : _table[(byte)_table[index - 256]] ^ (_table[index - 256] >> 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Advance(ulong register, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<ulong> table = _table.AsSpan(0, Rows * 256);
        for (; bytes.Length >= Rows; bytes = bytes[Rows..])
        {
            register =
                Effect(table[..(8 * 256)], BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]))
                ^ Effect(table[(8 * 256)..], BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ register);
        }

        foreach (byte value in bytes)
        {
            register = table[(byte)(register ^ value)] ^ (register >> 8);
        }

        return register;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Effect(ReadOnlySpan<ulong> rows, ulong word) =>
        (rows[(7 * 256) + (byte)word] ^ rows[(6 * 256) + (byte)(word >> 8)])
        ^ (rows[(5 * 256) + (byte)(word >> 16)] ^ rows[(4 * 256) + (byte)(word >> 24)])
        ^ (rows[(3 * 256) + (byte)(word >> 32)] ^ rows[(2 * 256) + (byte)(word >> 40)])
        ^ (rows[256 + (byte)(word >> 48)] ^ rows[(byte)(word >> 56)]);
}
