using System.Numerics;
using System.Runtime.CompilerServices;

namespace XmlEvents.Parsing.Plain;

/// <summary>Checks in one pass that bytes are UTF-8, and that XML allows each of their characters.</summary>
internal static class PlainCharacters
{
    // A byte is judged with the three before it.
    private const int Before = 3;

    public static bool AreAllowed(ReadOnlySpan<byte> bytes)
    {
        int width = Vector<byte>.Count;
        Vector<byte> faults = FaultsAtEdge(bytes, 0);
        int at = width;
        for (; at <= bytes.Length - 2 * width; at += 2 * width)
        {
            ReadOnlySpan<byte> step = bytes.Slice(at - Before, Before + 2 * width);
            var first = new Vector<byte>(step[Before..]);
            var second = new Vector<byte>(step[(Before + width)..]);
            faults |= Controls(first) | Controls(second);
            if (Vector.LessThanAny(Vector.AsVectorSByte(new Vector<byte>(step) | first | second), Vector<sbyte>.Zero))
            {
                faults |= BadSequences(step) | BadSequences(step[width..]);
            }
        }

        // One step lies past the end, where a character that was cut short shows.
        for (; at <= bytes.Length; at += width)
        {
            faults |= FaultsAtEdge(bytes, at);
        }

        return faults == Vector<byte>.Zero;
    }

    /// <summary>Judges one vector's bytes from an offset on, as if spaces stood before the first and after the last.</summary>
    private static Vector<byte> FaultsAtEdge(ReadOnlySpan<byte> bytes, int at)
    {
        Span<byte> padded = stackalloc byte[Before + Vector<byte>.Count];
        padded.Fill((byte)' ');
        int from = Math.Max(at - Before, 0);
        bytes[from..Math.Min(at + Vector<byte>.Count, bytes.Length)].CopyTo(padded[(Before + from - at)..]);
        return Controls(new(padded[Before..])) | BadSequences(padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Controls(Vector<byte> bytes) =>
        Vector.AndNot(AtMost(bytes, 0x1F), Is(bytes, (byte)'\n') | Is(bytes, (byte)'\t') | Is(bytes, (byte)'\r'));

    /// <summary>Marks the bytes, from the fourth on, that UTF-8 does not allow after the three before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> BadSequences(ReadOnlySpan<byte> bytes)
    {
        var third = new Vector<byte>(bytes);
        var second = new Vector<byte>(bytes[1..]);
        var last = new Vector<byte>(bytes[2..]);
        var own = new Vector<byte>(bytes[Before..]);
        Vector<byte> mustContinue = AtLeast(last, 0xC0) | AtLeast(second, 0xE0) | AtLeast(third, 0xF0);
        Vector<byte> continues = Is(own & new Vector<byte>(0xC0), 0x80);
        Vector<byte> neverOccurs = Is(own & new Vector<byte>(0xFE), 0xC0) | AtLeast(own, 0xF5);
        Vector<byte> tooLong = (Is(last, 0xE0) & AtMost(own, 0x9F)) | (Is(last, 0xF0) & AtMost(own, 0x8F));
        Vector<byte> surrogate = Is(last, 0xED) & AtLeast(own, 0xA0);
        Vector<byte> pastUnicode = Is(last, 0xF4) & AtLeast(own, 0x90);
        Vector<byte> fffeOrFfff = Is(second, 0xEF) & Is(last, 0xBF) & AtLeast(own, 0xBE);
        return (mustContinue ^ continues) | neverOccurs | tooLong | surrogate | pastUnicode | fffeOrFfff;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Is(Vector<byte> bytes, byte value) => Vector.Equals(bytes, new(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> AtMost(Vector<byte> bytes, byte value) =>
        Vector.Equals(Vector.Min(bytes, new(value)), bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> AtLeast(Vector<byte> bytes, byte value) =>
        Vector.Equals(Vector.Max(bytes, new(value)), bytes);
}
