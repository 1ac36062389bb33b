using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace XmlEvents.Common;

/// <summary>SHA-256 as FIPS 180-4 defines it, for a system whose .NET has none. It guards no secrets.</summary>
internal sealed class PortableSha256
{
    private const int BlockSize = 64;
    private const int Rounds = 64;

    private static readonly uint[] RoundConstants = FractionsOfPrimes(Math.Cbrt, Rounds);
    private static readonly uint[] FirstState = FractionsOfPrimes(Math.Sqrt, 8);

    private readonly uint[] _state = [.. FirstState];
    private readonly byte[] _block = new byte[BlockSize];
    private long _length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int filled = (int)(_length % BlockSize);
            int count = Math.Min(bytes.Length, BlockSize - filled);
            bytes[..count].CopyTo(_block.AsSpan(filled));
            bytes = bytes[count..];
            _length += count;
            if (filled + count == BlockSize)
            {
                MixBlock();
            }
        }
    }

    public byte[] Finish()
    {
        Span<byte> bitCount = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bitCount, _length * 8);
        Append([0x80]);
        while (_length % BlockSize != BlockSize - bitCount.Length)
        {
            Append([0]);
        }

        Append(bitCount);
        byte[] hash = new byte[_state.Length * sizeof(uint)];
        for (int i = 0; i < _state.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(hash.AsSpan(i * sizeof(uint)), _state[i]);
        }

        return hash;
    }

    /// <summary>The first 32 bits after the point, of a root of each of the first primes.</summary>
    private static uint[] FractionsOfPrimes(Func<double, double> root, int count) =>
        [
            .. Enumerable
                .InfiniteSequence(2, 1)
                .Where(number => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0))
                .Take(count)
                .Select(prime => (uint)Math.ScaleB(root(prime) % 1, 32)),
        ];

    private void MixBlock()
    {
        Span<uint> words = stackalloc uint[Rounds];
        for (int i = 0; i < BlockSize / sizeof(uint); i++)
        {
            words[i] = BinaryPrimitives.ReadUInt32BigEndian(_block.AsSpan(i * sizeof(uint)));
        }

        for (int i = BlockSize / sizeof(uint); i < Rounds; i++)
        {
            uint early = words[i - 15];
            uint late = words[i - 2];
            words[i] =
                words[i - 16]
                + (RotateRight(early, 7) ^ RotateRight(early, 18) ^ (early >> 3))
                + words[i - 7]
                + (RotateRight(late, 17) ^ RotateRight(late, 19) ^ (late >> 10));
        }

        (uint a, uint b, uint c, uint d) = (_state[0], _state[1], _state[2], _state[3]);
        (uint e, uint f, uint g, uint h) = (_state[4], _state[5], _state[6], _state[7]);
        for (int i = 0; i < Rounds; i++)
        {
            uint choice = (e & f) ^ (~e & g);
            uint majority = (a & b) ^ (a & c) ^ (b & c);
            uint first = h + (RotateRight(e, 6) ^ RotateRight(e, 11) ^ RotateRight(e, 25)) + choice;
            first += RoundConstants[i] + words[i];
            uint second = (RotateRight(a, 2) ^ RotateRight(a, 13) ^ RotateRight(a, 22)) + majority;
            (a, b, c, d, e, f, g, h) = (first + second, a, b, c, d + first, e, f, g);
        }

        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < mixed.Length; i++)
        {
            _state[i] += mixed[i];
        }
    }
}
