using System.Collections.Concurrent;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>What a tree knows of an element besides its row. Rows are named by their ids, which count through all pages.</summary>
internal struct ElementLinks
{
    /// <summary>The id after all that is inside it.</summary>
    public int End;

    /// <summary>Its parent's id, or -1 for the top.</summary>
    public int Parent;

    /// <summary>Its number among its siblings, from 1.</summary>
    public int Position;

    public int Children;

    /// <summary>How many of the tree's bytes come before its end tag, or before the end of its empty tag.</summary>
    public int EndTag;
}

/// <summary>
/// Some rows of a parsed tree, with their own copy of their bytes, and the node objects that have been asked for. A
/// tree has no rows for ends. Any number of threads may read it: the first object that is made for a row stays.
/// </summary>
internal sealed class TreePage : RowBlock
{
    private const int LongestCopied = 4096;

    private Made[]? _elements;

    // By row: the node of a comment, an instruction or a CDATA section, or the ids of a wide element's children.
    // By the complement of a row: its long value.
    private ConcurrentDictionary<int, object>? _rare;

    /// <summary>Copies finished rows into arrays that fit.</summary>
    public TreePage(RowWriter rows, ReadOnlySpan<byte> bytes, Place place, ReadOnlySpan<ElementLinks> links)
    {
        Count = rows.Count;
        Rows = Copy<Row>(rows.Rows.AsSpan(0, Count + 1));
        Extras = Copy<RowExtra>(rows.Extras.AsSpan(0, rows.ExtraCount));
        Values = rows.TakeValues();
        Names = rows.Names;
        Links = Copy(links);
        Use(Copy(bytes), 0, bytes.Length, place);
    }

    public ElementLinks[] Links { get; }

    /// <summary>The id of its first row.</summary>
    public int FirstId { get; init; }

    /// <summary>How many of the tree's bytes come before its own.</summary>
    public long Offset { get; init; }

    /// <summary>All the pages of the tree, or null if this is the only one.</summary>
    public TreePage[]? Pages { get; set; }

    /// <summary>The tree's top element, if this is its first page.</summary>
    public ElementNode? Top { get; set; }

    private ConcurrentDictionary<int, object> Rare => LazyInitializer.EnsureInitialized(ref _rare, () => new(1, 4));

    /// <summary>The row with an id, on this page or another.</summary>
    public NodeRef At(int id) => (uint)(id - FirstId) < (uint)Count ? new(this, id - FirstId) : Elsewhere(id);

    /// <summary>The one object of an element.</summary>
    /// <param name="row">The element's row.</param>
    /// <param name="parent">The object of its parent, if that is at hand. Otherwise it is made when asked for.</param>
    public ElementNode ElementAt(int row, ElementNode? parent = null)
    {
        if (row == 0 && Top is not null)
        {
            return Top;
        }

        if (_elements is null)
        {
            Interlocked.CompareExchange(ref _elements, new Made[Links.Length], null);
        }

        int number = Rows[row].Length;
        ref ElementNode? kept = ref _elements[number].Node;
        if (kept is null)
        {
            var made = new ElementNode(
                NameAt(row),
                null,
                (object?)parent ?? this,
                Links[number].Position,
                PackedPlace.OfRow(row)
            );
            made.View(new(this, row));
            Interlocked.CompareExchange(ref kept, made, null);
        }

        return kept;
    }

    /// <summary>The node at a row. Plain text gets a new object each time, which costs less than keeping one.</summary>
    /// <param name="row">The row.</param>
    /// <param name="parent">The one object of its parent.</param>
    /// <param name="position">Its number among its siblings.</param>
    public Node NodeAt(int row, ElementNode parent, long position) =>
        KindAt(row) switch
        {
            RowKind.Element => ElementAt(row, parent),
            RowKind.Text => NewLeaf(row, parent, position),
            _ => (Node)(
                Rare.TryGetValue(row, out object? kept) ? kept : Rare.GetOrAdd(row, NewLeaf(row, parent, position))
            ),
        };

    /// <summary>
    /// The value of a text or an attribute. A long one is shared until it is collected, since every child may ask for
    /// its parent's, and keeping it would triple the tree.
    /// </summary>
    public string SharedStringAt(int row) =>
        ValueAt(row) is { Length: <= LongestCopied } value ? StringOf(value) : LongStringAt(row);

    /// <summary>The ids of an element's children, for reaching them by index.</summary>
    public int[] ChildrenOf(int row) =>
        (int[])Rare.GetOrAdd(row, static (_, parent) => ListChildren(parent), new NodeRef(this, row));

    private static T[] Copy<T>(ReadOnlySpan<T> items)
    {
        T[] copy = items.IsEmpty ? [] : GC.AllocateUninitializedArray<T>(items.Length);
        items.CopyTo(copy);
        return copy;
    }

    private static int[] ListChildren(NodeRef parent)
    {
        int[] ids = new int[parent.ChildCount];
        int index = 0;
        foreach (NodeRef child in parent.Children)
        {
            ids[index++] = child.Id;
        }

        return ids;
    }

    private NodeRef Elsewhere(int id)
    {
        int index = Pages.AsSpan().BinarySearch(new FirstIdKey(id));
        TreePage page = Pages![index >= 0 ? index : ~index - 1];
        return new(page, id - page.FirstId);
    }

    private string LongStringAt(int row)
    {
        var shared = (WeakReference<string?>)Rare.GetOrAdd(~row, static _ => new WeakReference<string?>(null));
        if (!shared.TryGetTarget(out string? value))
        {
            value = StringAt(row);
            shared.SetTarget(value);
        }

        return value;
    }

    private Node NewLeaf(int row, ElementNode parent, long position) =>
        KindAt(row) switch
        {
            RowKind.Comment => new CommentNode(StringAt(row), parent, position, new(PlaceAt(row))),
            RowKind.Instruction => new InstructionNode(
                NameAt(row).Name,
                StringAt(row),
                parent,
                position,
                new(PlaceAt(row))
            ),
            _ => new TextNode(new(this, row), parent, position),
        };

    // A struct, because a reference into an array of a class checks the type.
    private struct Made
    {
        public ElementNode? Node;
    }

    private readonly struct FirstIdKey(int id) : IComparable<TreePage>
    {
        public int CompareTo(TreePage? other) => id.CompareTo(other!.FirstId);
    }
}
