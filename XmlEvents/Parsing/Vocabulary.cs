using XmlEvents.Parsing.Plain;
using XmlEvents.Parsing.Reader.Feed;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Parsing;

/// <summary>
/// The names that one parser has met, in each form that it needs. Learning them costs more than parsing a kilobyte, so a
/// thread keeps those of one small document for the next.
/// </summary>
internal sealed class Vocabulary
{
    // So short a document cannot reach a limit of so many names, even with those that others left.
    private const int LargestSmall = 32 << 10;
    private const int MostKept = 1024;

    [ThreadStatic]
    private static Vocabulary? t_idle;

    private readonly ScanLimits _limits;

    public Vocabulary(ScanLimits limits)
    {
        _limits = limits;
        Counted = new(limits, StandIns);
        Written = new(Counted, Bindings);
    }

    public StandIns StandIns { get; } = new();

    /// <summary>Prefixes, local names and namespaces, as XmlReader asks for them. These are what is limited.</summary>
    public GuardedNameTable Counted { get; }

    /// <summary>Whole names, as rows have them.</summary>
    public NameList Resolved { get; } = new();

    /// <summary>Names by their bytes, for the plain lane.</summary>
    public PlainNames Written { get; }

    public Bindings Bindings { get; } = new();

    /// <summary>What the thread has kept, if that suits a document of a length; otherwise a new one.</summary>
    public static Vocabulary For(ScanLimits limits, long? length) =>
        length <= LargestSmall && limits.MaxNames >= LargestSmall && t_idle?._limits == limits
            ? Interlocked.Exchange(ref t_idle, null)!
            : new(limits);

    /// <summary>Leaves it to the thread's next document. Its own must have been read to its end, without a DTD.</summary>
    public void Keep()
    {
        Counted.IsInContent = false;
        StandIns.Begin(default);
        t_idle = Counted.Count <= MostKept && Resolved.Numbered.Length <= MostKept ? this : null;
    }
}
