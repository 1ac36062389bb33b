using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>Finds the nodes of a record by their places, listing one element's children at a time and only on demand.</summary>
internal sealed class WrittenRecord
{
    private readonly ReadOnlyMemory<byte> _data;
    private readonly Dictionary<Place, WrittenNode> _byPlace = [];
    private readonly Stack<WrittenNode> _unread = [];
    private readonly List<NodeRef> _children = [];

    public WrittenRecord(RecordNode record, ReadOnlyMemory<byte> data)
    {
        _data = data;
        Top = Add(record, null, record.Rows);
    }

    public WrittenNode Top { get; }

    /// <summary>The record's node of the same kind with the same line and column, or null.</summary>
    public WrittenNode? Find(Node node)
    {
        if (node.Line == 0)
        {
            return null;
        }

        // A node that has moved may come from anywhere in the record.
        WrittenNode? found;
        while (!_byPlace.TryGetValue(node.Place.Unpack(), out found) && _unread.TryPop(out WrittenNode? element))
        {
            ReadChildren(element);
        }

        bool fits = (node, found?.Node) switch
        {
            (ElementNode element, ElementNode old) => !found!.HoldsSupplied || element.Name == old.Name,
            (_, var old) => node is not ElementNode && old is not ElementNode,
        };
        return fits ? found : null;
    }

    /// <summary>Makes an element's children known, so that <see cref="Find"/> need not search for them.</summary>
    public void ReadChildren(WrittenNode parent)
    {
        if (parent.IsRead)
        {
            return;
        }

        parent.IsRead = true;
        _children.Clear();
        foreach (NodeRef child in parent.Row.Children)
        {
            _children.Add(child);
            parent.HoldsSupplied |= child is { Kind: RowKind.Element, IsSupplied: true };
        }

        for (int index = 0; index < _children.Count && !parent.HoldsSupplied; index++)
        {
            NodeRef child = _children[index];
            if (child.Kind == RowKind.Element || HasOwnBytes(index))
            {
                Add(child.Page.NodeAt(child.Row, (ElementNode)parent.Node, index + 1), parent, child);
            }
        }
    }

    /// <summary>False for the nodes that come from one text with entity references: they share its offset.</summary>
    private bool HasOwnBytes(int index) =>
        _children[index] is { Length: > 0, Offset: var offset }
        && (index == 0 || _children[index - 1].Offset != offset)
        && (index + 1 == _children.Count || _children[index + 1].Offset != offset);

    private WrittenNode Add(Node node, WrittenNode? parent, NodeRef row)
    {
        var written = new WrittenNode(node, parent, _data, row);
        _byPlace.TryAdd(node.Place.Unpack(), written);
        if (node is ElementNode)
        {
            _unread.Push(written);
        }

        return written;
    }
}
