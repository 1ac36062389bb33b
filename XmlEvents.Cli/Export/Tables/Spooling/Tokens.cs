using System.Runtime.CompilerServices;

namespace XmlEvents.Cli;

/// <summary>
/// A record in the spool is its line and column, and then a token for each element, attribute or field's value, in
/// document order. A token is the id of a path and a value: one of the codes below, or a length and that much UTF-8.
/// Nothing marks an end, since a token belongs to the latest one of its parent's path.
/// </summary>
internal static class Tokens
{
    public const int Nil = 0;

    /// <summary>An element that has only children.</summary>
    public const int NoText = 1;

    /// <summary>What is added to a length.</summary>
    public const int FirstLength = 2;

    public const int LongestNumber = 10;

    /// <summary>Writes seven bits to a byte, and returns where the number ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WriteNumber(byte[] bytes, int at, long number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes[at++] = (byte)(number | 0x80);
        }

        bytes[at++] = (byte)number;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ReadNumber(ReadOnlySpan<byte> bytes, ref int at)
    {
        long number = 0;
        int shift = 0;
        for (; bytes[at] >= 0x80; shift += 7)
        {
            number |= (bytes[at++] & 0x7FL) << shift;
        }

        return number | ((long)bytes[at++] << shift);
    }
}

/// <summary>Makes the <see cref="Tokens"/> of one record after another.</summary>
internal sealed class TokenWriter
{
    private const int FirstSize = 4096;
    private const int MostIdle = 1 << 20;

    private byte[] _bytes = new byte[FirstSize];
    private int _length;

    public void Start(long line, long column) =>
        _length = Tokens.WriteNumber(_bytes, Tokens.WriteNumber(_bytes, 0, line), column);

    /// <summary>Adds a token that has no text.</summary>
    public void Add(TablePath path, int code)
    {
        Reserve(0);
        _length = Tokens.WriteNumber(_bytes, Tokens.WriteNumber(_bytes, _length, path.Id), code);
    }

    public void Add(TablePath path, ReadOnlySpan<byte> text)
    {
        Add(path, text.Length + Tokens.FirstLength);
        Reserve(text.Length);
        text.CopyTo(_bytes.AsSpan(_length));
        _length += text.Length;
    }

    /// <summary>The record's tokens. A large buffer goes with them, and so is neither copied nor kept.</summary>
    public ReadOnlyMemory<byte> End() =>
        _bytes.Length <= MostIdle
            ? _bytes.AsSpan(0, _length).ToArray()
            : Interlocked.Exchange(ref _bytes, new byte[FirstSize]).AsMemory(0, _length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int textLength)
    {
        long needed = (long)_length + textLength + 2 * Tokens.LongestNumber;
        if (needed > _bytes.Length)
        {
            // The spare room is not cleared, and so takes no memory until it is used.
            int size = checked((int)Math.Max(needed, Math.Min(2 * needed, Array.MaxLength)));
            byte[] larger = PooledArrays.Allocate<byte>(size);
            _bytes.AsSpan(0, _length).CopyTo(larger);
            _bytes = larger;
        }
    }
}
