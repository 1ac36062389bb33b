using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// A node or an attribute of a parsed tree, as the place of its row. Nothing here makes a node object unless it says
/// so. The axes are for elements.
/// </summary>
internal readonly record struct NodeRef(TreePage Page, int Row)
{
    public RowKind Kind => Page.KindAt(Row);

    /// <summary>Grows in document order.</summary>
    public int Id => Page.FirstId + Row;

    public NodeName Name => Page.NameAt(Row);

    /// <inheritdoc cref="RowBlock.ValueAt"/>
    public ReadOnlySpan<byte> Value => Page.ValueAt(Row);

    public bool IsText => Page.Rows[Row].IsText;

    /// <summary>Whether an entity supplies it, so that it has no bytes.</summary>
    public bool IsSupplied => Page.OriginAt(Row)?.Entity is not null;

    /// <summary>How many of the tree's bytes come before its own.</summary>
    public long Offset => Page.Offset + Page.StartOf(Row);

    /// <summary>How many bytes a node that is no element has.</summary>
    public int Length => Page.EndOf(Row) - Page.StartOf(Row);

    /// <summary>An element's one object, which is made if need be.</summary>
    public ElementNode Node => Page.ElementAt(Row);

    public ref readonly ElementLinks Links => ref Page.Links[Page.Rows[Row].Length];

    public int ChildCount => Links.Children;

    public NodeRef? Parent => Links.Parent is >= 0 and var id ? Page.At(id) : null;

    public AttributeRows Attributes => new(this);

    public ChildRows Children => new(this);

    /// <summary>Every row inside it, with its own attributes and those of the elements below it.</summary>
    public DescendantRows Descendants => new(this);

    /// <summary>All the text inside it.</summary>
    public string Text
    {
        get
        {
            if (TryGetLoneText(out ReadOnlySpan<byte> lone))
            {
                return lone.IsEmpty ? "" : Page.SharedStringAt(Links.End - 1 - Page.FirstId);
            }

            var text = new StringBuilder();
            foreach (NodeRef node in Descendants)
            {
                text.Append(node.IsText ? node.Page.StringAt(node.Row) : null);
            }

            return text.ToString();
        }
    }

    /// <summary>The same as UTF-8, which is copied only if it is in several pieces.</summary>
    public ReadOnlyMemory<byte> Utf8Text
    {
        get
        {
            int length = 0;
            NodeRef latest = default;
            foreach (NodeRef node in Descendants)
            {
                if (node.IsText)
                {
                    length += node.Value.Length;
                    latest = node;
                }
            }

            if (length == 0 || length == latest.Value.Length)
            {
                return length == 0 ? default : latest.ValueMemory;
            }

            PooledArrays.Expect(length);
            var text = new ArrayBufferWriter<byte>(length);
            foreach (NodeRef node in Descendants)
            {
                text.Write(node.IsText ? node.Value : []);
            }

            return text.WrittenMemory;
        }
    }

    /// <summary>A value that is not empty, where it lies.</summary>
    private ReadOnlyMemory<byte> ValueMemory =>
        Page.Bytes.AsSpan().Overlaps(Value, out int start) ? Page.Bytes.AsMemory(start, Value.Length)
        : Page.Values.AsSpan().Overlaps(Value, out start) ? Page.Values.AsMemory(start, Value.Length)
        : throw new UnreachableException();

    /// <summary>Gives the text of an element that holds nothing else, or nothing at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetLoneText(out ReadOnlySpan<byte> text)
    {
        ref readonly ElementLinks links = ref Links;
        int last = links.End - 1 - Page.FirstId;
        bool isLone =
            links.Children == 1 && last < Page.Count && Page.Rows[last].IsText && Page.ContentAfter(Row) == last;
        text = isLone ? Page.ValueAt(last) : default;
        return isLone || links.Children == 0;
    }

    /// <summary>The text that stands directly in it, joined.</summary>
    public byte[] OwnText()
    {
        int length = 0;
        foreach (NodeRef child in Children)
        {
            length += child.IsText ? child.Value.Length : 0;
        }

        byte[] text = PooledArrays.Allocate<byte>(length);
        Span<byte> rest = text;
        foreach (NodeRef child in Children)
        {
            ReadOnlySpan<byte> piece = child.IsText ? child.Value : default;
            piece.CopyTo(rest);
            rest = rest[piece.Length..];
        }

        return text;
    }

    /// <summary>Looks at no more attributes than that.</summary>
    public bool HasAtMostAttributes(int count)
    {
        int row = Row + 1;
        while (row <= Row + count && Page.KindAt(row) == RowKind.Attribute)
        {
            row++;
        }

        return Page.KindAt(row) != RowKind.Attribute;
    }

    /// <summary>The value of the attribute with a written or an expanded name, or null.</summary>
    public string? Attribute(string name) =>
        Page.FindAttribute(Row, name) is >= 0 and var row ? Page.SharedStringAt(row) : null;
}
