namespace XmlEvents.Records.Resuming;

/// <summary>An element outside the records, as it was written, that its parent keeps for later records.</summary>
/// <param name="depth">The depth of its parent.</param>
/// <param name="bytes">Its bytes; none if it stands for children that were too large to keep.</param>
/// <param name="place">Where it starts.</param>
/// <param name="context">A point inside its parent, or null if it has been parsed already.</param>
internal sealed class KeptElement(int depth, byte[] bytes, Place place, DocumentPoint? context)
{
    public int Depth => depth;

    public byte[] Bytes => bytes;

    public Place Place => place;

    public DocumentPoint? Context => context;

    public bool IsTooLarge => bytes is [];

    /// <summary>Its tree, once a worker has needed that. Workers that race make equal ones.</summary>
    public ElementNode? Node { get; set; }
}

/// <summary>
/// What the open elements keep, the latest first. Lists never change, so any number of points share theirs.
/// </summary>
internal sealed class KeptList
{
    // Each child counts as at least this many bytes. That limits their number, since every record may search them.
    private const int LeastCost = 256;

    // What the children of the last one's parent cost together.
    private readonly long _size;

    private KeptList(KeptElement last, KeptList? before)
    {
        bool hasSibling = before?.Last.Depth == last.Depth;
        Last = last;
        Before = before;
        Outer = hasSibling ? before!.Outer : before;
        _size = Math.Max(last.Bytes.Length, LeastCost) + (hasSibling ? before!._size : 0);
    }

    public KeptElement Last { get; }

    public KeptList? Before { get; }

    /// <summary>The list without the last element and its siblings.</summary>
    public KeptList? Outer { get; }

    /// <summary>Adds an element. If its parent then keeps too much, one mark stands for all its children.</summary>
    public static KeptList Add(KeptList? list, KeptElement element, int mostBytes)
    {
        if (list is { Last.IsTooLarge: true } && list.Last.Depth == element.Depth)
        {
            return list;
        }

        var longer = new KeptList(element, list);
        bool isAlone = longer.Before == longer.Outer;
        return !element.IsTooLarge && (isAlone ? element.Bytes.Length : longer._size) <= mostBytes
            ? longer
            : new(new(element.Depth, [], element.Place, null), longer.Outer);
    }

    /// <summary>What the elements down to a depth keep.</summary>
    public static KeptList? UpTo(KeptList? list, int depth)
    {
        while (list?.Last.Depth > depth)
        {
            list = list.Outer;
        }

        return list;
    }

    /// <summary>The elements of a list that a shorter one lacks, in document order.</summary>
    public static IEnumerable<KeptElement> InOrder(KeptList? list, KeptList? shorter = null)
    {
        Stack<KeptElement> elements = [];
        for (; list != shorter; list = list.Before)
        {
            elements.Push(list!.Last);
        }

        return elements;
    }
}
