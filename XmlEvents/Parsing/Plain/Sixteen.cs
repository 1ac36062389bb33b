using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace XmlEvents.Parsing.Plain;

/// <summary>
/// Sixteen bytes that are searched at once. Names, values and most texts are short, so wider vectors would not help.
/// Each search gives an offset among them, or 16.
/// </summary>
internal readonly struct Sixteen(Vector128<byte> bytes)
{
    public const int Count = 16;

    /// <summary>Where the name ends that they start with.</summary>
    public int EndOfName
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First(AtMost((byte)' ') | Is((byte)'>') | Is((byte)'/') | Is((byte)'='));
    }

    /// <summary>Where a text ends, or holds something that needs a closer look: a reference, a CR or a '&gt;'.</summary>
    public int StopInText
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First(Is((byte)'<') | Is((byte)'&') | Is((byte)'\r') | Is((byte)'>'));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sixteen At(byte[] array, int offset) =>
        new(Vector128.Create(new ReadOnlySpan<byte>(array, offset, Count)));

    /// <summary>Where a value ends, or holds a '&lt;', a reference or whitespace that becomes a space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StopInValue(byte quote) => First(Is(quote) | Is((byte)'<') | Is((byte)'&') | AtMost(0x1F));

    /// <summary>Where they first differ from others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CommonLength(Sixteen others) =>
        BitOperations.TrailingZeroCount(~Vector128.Equals(bytes, others.Bytes).ExtractMostSignificantBits());

    /// <summary>The first so many, and zeros after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<byte> Head(int length) =>
        bytes & Vector128.LessThan(Vector128<sbyte>.Indices, Vector128.Create((sbyte)length)).AsByte();

    private Vector128<byte> Bytes => bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int First(Vector128<byte> marks) =>
        BitOperations.TrailingZeroCount(marks.ExtractMostSignificantBits() | (1u << Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Is(byte value) => Vector128.Equals(bytes, Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> AtMost(byte value) =>
        Vector128.Equals(Vector128.Min(bytes, Vector128.Create(value)), bytes);
}
