using System.Buffers;
using System.Runtime.CompilerServices;

namespace XmlEvents.Common;

/// <summary>Arrays that grow, from the shared pool.</summary>
internal static class PooledArrays
{
    // The pool would keep a larger array alive long after the one token that needed it.
    private const int LargestPooled = 4 << 20;

    private const int Smallest = 64;

    private const int SmallestHuge = 24 << 20;

    // A large value is mostly followed by a few bytes more, which should not need a copy of it.
    private const int Spare = 1 << 20;

    /// <summary>
    /// Whether freed memory goes back to the system before a huge array is made. That stops every thread, so only a
    /// program that owns its process asks for it.
    /// </summary>
    public static bool CollectsBeforeHuge { get; set; }

    /// <summary>Says that an array of a length is about to be made.</summary>
    public static void Expect(int length)
    {
        if (length >= SmallestHuge && CollectsBeforeHuge)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>An array of a length, with anything in it, that is never given back.</summary>
    public static T[] Allocate<T>(int length)
    {
        Expect(length);
        return GC.AllocateUninitializedArray<T>(length);
    }

    /// <summary>An array of at least a length, with anything in it.</summary>
    public static T[] Rent<T>(long length) =>
        length <= LargestPooled
            ? ArrayPool<T>.Shared.Rent((int)length)
            : Allocate<T>((int)Math.Min(length + Spare, Array.MaxLength));

    /// <summary>Gives an array back, and returns an empty one to put in its place.</summary>
    public static T[] Return<T>(T[] items)
    {
        if (items.Length is > 0 and <= LargestPooled)
        {
            ArrayPool<T>.Shared.Return(items, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        }

        return [];
    }

    /// <summary>Moves the items that are used to an array with room for so many more.</summary>
    /// <exception cref="Fault">No array is so long.</exception>
    public static T[] Grow<T>(T[] items, int used, int more)
    {
        if ((long)used + more > Array.MaxLength)
        {
            throw new Fault(XmlErrorCode.LimitExceeded, "An element's values are too long for one tree.");
        }

        T[] larger = Rent<T>(Math.Max(2L * used, Math.Max(used + more, Smallest)));
        items.AsSpan(0, used).CopyTo(larger);
        Return(items);
        return larger;
    }
}
