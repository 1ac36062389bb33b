using System.Runtime.CompilerServices;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// The slots of a cache that keeps one entry for each hash. It starts small, since clearing a large one would cost a
/// short document more than its misses do.
/// </summary>
internal struct RecentTable<T>()
    where T : struct
{
    private const int SmallSize = 32;
    private const int FullSize = 512;
    private const int MissesBeforeGrowing = 128;

    private T[] _slots = new T[1];
    private long _misses;

    /// <summary>The slot for a hash, of which the lowest nine bits count.</summary>
    public readonly ref T this[uint hash]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _slots[hash & (_slots.Length - 1)];
    }

    /// <summary>Notes that a slot had to be filled. The table may then forget all its entries.</summary>
    public void CountMiss()
    {
        if (++_misses is 1 or MissesBeforeGrowing)
        {
            _slots = new T[_misses == 1 ? SmallSize : FullSize];
        }
    }
}
