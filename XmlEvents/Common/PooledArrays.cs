using System.Buffers;
using System.Runtime.CompilerServices;

namespace XmlEvents.Common;

/// <summary>Arrays that grow, from the shared pool.</summary>
internal static class PooledArrays
{
    // The pool would keep a larger array alive long after the one token that needed it.
    private const int LargestPooled = 4 << 20;

    private const int Smallest = 64;

    /// <summary>An array of at least a length, with anything in it.</summary>
    public static T[] Rent<T>(long length) =>
        length <= LargestPooled
            ? ArrayPool<T>.Shared.Rent((int)length)
            : GC.AllocateUninitializedArray<T>((int)Math.Min(length, Array.MaxLength));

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
