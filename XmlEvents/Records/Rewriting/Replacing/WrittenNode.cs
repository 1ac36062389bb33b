namespace XmlEvents;

/// <summary>A node of a record, with the bytes that it was read from.</summary>
/// <param name="node">The node.</param>
/// <param name="parent">Null for the record.</param>
/// <param name="data">The record's bytes.</param>
/// <param name="first">An element's start tag, or all of another node.</param>
/// <param name="last">An element's end tag, or else the same again.</param>
internal sealed class WrittenNode(Node node, WrittenNode? parent, byte[] data, Token first, Token last)
{
    public Node Node => node;

    public WrittenNode? Parent => parent;

    /// <summary>For an element: its start tag's index among the record's tokens.</summary>
    public int TokenIndex { get; init; }

    /// <summary>Whether its children have been aligned with their bytes.</summary>
    public bool IsRead { get; set; }

    /// <summary>Whether an entity supplies some of its child elements, which then claim its place.</summary>
    public bool HoldsSupplied { get; set; }

    public bool IsEmptyTag => first.Kind == TokenKind.EmptyTag;

    public ReadOnlySpan<byte> Bytes => data.AsSpan(first.Start..last.End);

    public ReadOnlySpan<byte> StartTag => first.Bytes(data);

    /// <summary>Nothing for an empty tag.</summary>
    public ReadOnlySpan<byte> Content => IsEmptyTag ? [] : data.AsSpan(first.End..last.Start);

    /// <summary>Nothing for an empty tag.</summary>
    public ReadOnlySpan<byte> EndTag => IsEmptyTag ? [] : last.Bytes(data);
}
