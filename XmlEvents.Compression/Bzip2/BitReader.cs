using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Reads bits, the highest of each byte first.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes, int position)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Position { get; set; } = position;

    /// <summary>How many bits there are. It is negative after skipping past the end.</summary>
    public readonly int Left => (8 * _bytes.Length) - Position;

    /// <summary>At least the next 57 bits, from the top down. Past the end they are zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Peek()
    {
        int at = Position >> 3;
        ulong word =
            at <= _bytes.Length - sizeof(ulong)
                ? BinaryPrimitives.ReadUInt64BigEndian(_bytes.Slice(at, sizeof(ulong)))
                : LastWord(_bytes, at);
        return word << (Position & 7);
    }

    /// <summary>Reads 1 to 32 bits, which must be there.</summary>
    public uint Read(int count)
    {
        uint value = (uint)(Peek() >> (64 - count));
        Position += count;
        return Left >= 0 ? value : throw PackedDataException.Truncated();
    }

    public bool ReadFlag() => Read(1) != 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong LastWord(ReadOnlySpan<byte> bytes, int at)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        bytes[Math.Min(at, bytes.Length)..].CopyTo(word);
        return BinaryPrimitives.ReadUInt64BigEndian(word);
    }
}
