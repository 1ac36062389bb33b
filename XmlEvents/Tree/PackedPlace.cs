using System.Numerics;
using System.Runtime.CompilerServices;

namespace XmlEvents.Tree;

/// <summary>
/// A <see cref="Place"/> in eight bytes. Line and column share 58 bits, split wherever the column needs.
/// </summary>
internal readonly struct PackedPlace
{
    private const int SplitBits = 6;
    private const int MostColumnBits = 48;
    private const int UncountedMark = (1 << SplitBits) - 1;

    private readonly ulong _bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedPlace(Place place)
    {
        int split = Math.Min(BitOperations.Log2((ulong)place.Column) + 1, MostColumnBits);
        ulong line = Math.Min((ulong)place.Line, ulong.MaxValue >> (SplitBits + split));
        _bits = (((line << split) | ((ulong)place.Column & ((1UL << split) - 1))) << SplitBits) | (uint)split;
    }

    private PackedPlace(ulong bits) => _bits = bits;

    /// <summary>The row of a node whose place has not been counted yet, or null.</summary>
    public int? Row => Split == UncountedMark ? (int)(_bits >> SplitBits) : null;

    public long Line => (long)(_bits >> (SplitBits + Split));

    public long Column => (long)((_bits >> SplitBits) & ((1UL << Split) - 1));

    private int Split => (int)(_bits & ((1 << SplitBits) - 1));

    /// <summary>Stands for the place of a row of the node's page, until somebody asks for that.</summary>
    public static PackedPlace OfRow(int row) => new(((ulong)row << SplitBits) | UncountedMark);

    public Place Unpack() => new(Line, Column);
}
