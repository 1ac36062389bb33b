using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace XmlEvents.Markup;

/// <summary>Sixty-four bytes, compared at once with the widest vectors that the processor has.</summary>
internal readonly ref struct Block(ReadOnlySpan<byte> bytes)
{
    public const int Size = 64;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    /// <summary>
    /// Sets each bit to the parity of the bits up to it, which turns pairs of delimiters into the regions between them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Between(ulong bits)
    {
        if (Pclmulqdq.IsSupported)
        {
            // Multiplying by all ones without carries is the same as the shifts below, in one instruction.
            return Pclmulqdq
                .CarrylessMultiply(Vector128.CreateScalarUnsafe(bits), Vector128<ulong>.AllBitsSet, 0)
                .ToScalar();
        }

        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ (bits << 32);
    }

    /// <summary>A bit for each byte that is <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Find(byte value)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return Vector512.Equals(Vector512.Create(_bytes), Vector512.Create(value)).ExtractMostSignificantBits();
        }

        return Vector256.IsHardwareAccelerated
            ? Find256(0, value) | Find256(32, value)
            : Find128(0, value) | Find128(16, value) | Find128(32, value) | Find128(48, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Find256(int offset, byte value) =>
        (ulong)
            Vector256.Equals(Vector256.Create(_bytes[offset..]), Vector256.Create(value)).ExtractMostSignificantBits()
        << offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Find128(int offset, byte value) =>
        (ulong)
            Vector128.Equals(Vector128.Create(_bytes[offset..]), Vector128.Create(value)).ExtractMostSignificantBits()
        << offset;
}
