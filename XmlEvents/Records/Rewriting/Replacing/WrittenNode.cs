using XmlEvents.Markup;
using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>A node of a record, with the bytes that it was read from.</summary>
/// <param name="node">The node.</param>
/// <param name="parent">Null for the record.</param>
/// <param name="data">The record's bytes.</param>
/// <param name="row">The node's row, which says where it lies in them.</param>
internal sealed class WrittenNode(Node node, WrittenNode? parent, ReadOnlyMemory<byte> data, NodeRef row)
{
    private readonly int _start = (int)row.Offset;

    // The end of an element's start tag, or of all of another node.
    private readonly int _firstEnd =
        row.Kind == RowKind.Element ? TagLexer.EndOfTag(data.Span, (int)row.Offset) : (int)row.Offset + row.Length;

    public Node Node => node;

    public WrittenNode? Parent => parent;

    public NodeRef Row => row;

    /// <summary>Whether its children have been listed.</summary>
    public bool IsRead { get; set; }

    /// <summary>
    /// Whether an entity supplies some of its child elements. Those may have the same line and column as it has.
    /// </summary>
    public bool HoldsSupplied { get; set; }

    public bool IsEmptyTag => StartTag.EndsWith("/>"u8);

    public ReadOnlySpan<byte> Bytes =>
        data.Span[_start..(row.Kind == RowKind.Element ? row.Links.EndTag + EndTag.Length : _firstEnd)];

    public ReadOnlySpan<byte> StartTag => data.Span[_start.._firstEnd];

    /// <summary>Nothing for an empty tag.</summary>
    public ReadOnlySpan<byte> Content => data.Span[_firstEnd..row.Links.EndTag];

    /// <summary>Nothing for an empty tag.</summary>
    public ReadOnlySpan<byte> EndTag =>
        IsEmptyTag ? [] : data.Span[row.Links.EndTag..TagLexer.EndOfTag(data.Span, row.Links.EndTag)];
}
