using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>What has been seen at a path at least once.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    Seen = 1 << 0,

    /// <summary>Two in one parent.</summary>
    Repeats = 1 << 1,

    /// <summary>A text that is not empty.</summary>
    HasText = 1 << 2,

    /// <summary>A value that no column of its declared kind can hold.</summary>
    Misfit = 1 << 3,

    /// <summary>An integer of more than 64 bits.</summary>
    Wide = 1 << 4,
    Zoned = 1 << 5,
    Unzoned = 1 << 6,

    /// <summary>A zone other than UTC.</summary>
    Offset = 1 << 7,

    /// <summary>A time that is finer than a microsecond.</summary>
    Fine = 1 << 8,

    /// <summary>A moment too far from 1970 to count its nanoseconds in 64 bits.</summary>
    Far = 1 << 9,

    /// <summary>An element with no attribute and nothing in it, which is not nil.</summary>
    Bare = 1 << 10,
}

/// <summary>
/// All that the outputs need to know of the values at a path. Each part only grows, so a worker may read it while it is
/// written, and at worst takes for news what is not.
/// </summary>
/// <param name="Traits">What has been seen.</param>
/// <param name="Kinds">A bit for each <see cref="ValueKind"/>.</param>
/// <param name="Whole">The most digits before a number's point.</param>
/// <param name="Scale">The most digits after it.</param>
internal readonly record struct PathFacts(Traits Traits, ushort Kinds = 0, byte Whole = 0, byte Scale = 0)
{
    public static PathFacts Of(ValueKind kind) => new(Traits.None, Bit(kind));

    public static ushort Bit(ValueKind kind) => (ushort)(1 << (int)kind);

    /// <summary>Whether it has all of these.</summary>
    public bool Has(Traits traits) => (Traits & traits) == traits;

    public PathFacts With(Traits more) => this with { Traits = Traits | more };

    public PathFacts With(PathFacts other) =>
        new(
            Traits | other.Traits,
            (ushort)(Kinds | other.Kinds),
            Math.Max(Whole, other.Whole),
            Math.Max(Scale, other.Scale)
        );

    public bool Covers(PathFacts other) =>
        Has(other.Traits) && (Kinds & other.Kinds) == other.Kinds && Whole >= other.Whole && Scale >= other.Scale;
}
