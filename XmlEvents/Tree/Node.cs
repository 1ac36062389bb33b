using System.Xml;
using XmlEvents.Tree;
using XmlEvents.Tree.Bridges;

namespace XmlEvents;

/// <summary>
/// An immutable part of a document. Nodes are equal when they say the same, wherever they stand: the order of
/// attributes, the place of namespace declarations, and how text is divided among nodes and CDATA sections do not
/// count.
/// </summary>
public abstract class Node : IEquatable<Node>
{
    // The position takes the low bits of a field whose high bits an element uses; a separate field would add an eighth
    // to every element.
    private const int PositionBits = 44;
    private const long PositionMask = (1L << PositionBits) - 1;

    // The parent element; for a node outside every element, the document's Uri or null. An element may
    // put an ElementMemo here, which then holds the owner. One that a search found has its TreePage, which makes the
    // parent.
    private object? _owner;
    private long _positionAndSpare;
    private PackedPlace _place;

    private protected Node(object? owner = null, long position = 0, PackedPlace place = default)
    {
        _owner = owner;
        _positionAndSpare = position;
        _place = place;
    }

    /// <summary>
    /// The element that holds this node, or null. The ancestors of a record or a streamed element have no children
    /// but those that <c>RecordOptions.Keep</c> names.
    /// </summary>
    public ElementNode? Parent => Owner as ElementNode;

    /// <summary>
    /// The node's number among all its siblings, from 1; attributes are numbered apart. A record, a streamed element
    /// and their ancestors count sibling elements only. It is 0 for a defaulted attribute and for a constructed node
    /// that stands alone.
    /// </summary>
    public long Position => _positionAndSpare & PositionMask;

    /// <summary>
    /// The line where the node starts, from 1, or 0 for a constructed node. An attribute gives its element's.
    /// </summary>
    public long Line => Place.Line;

    /// <summary>The column where the node starts, in UTF-16 units from 1, or 0 for a constructed node.</summary>
    public long Column => Place.Column;

    /// <summary>The <c>xml:lang</c> in force here, or empty.</summary>
    public string Language => (this as ElementNode ?? Parent)?.Scope.Language ?? "";

    internal PackedPlace Place => _place.Row is { } row ? _place = new(Page!.PlaceAt(row)) : _place;

    internal Uri? DocumentUri => Owner as Uri;

    internal ElementMemo Memo
    {
        get
        {
            object? owner = _owner;
            if (owner is not ElementMemo)
            {
                // The first memo stays, so that what a thread has seen in it cannot vanish.
                Interlocked.CompareExchange(ref _owner, new ElementMemo(Owner), owner);
            }

            return (ElementMemo)_owner!;
        }
    }

    /// <summary>For an element of a parsed tree, its row on its page.</summary>
    private protected int Spare
    {
        get => (int)(_positionAndSpare >> PositionBits);
        set => _positionAndSpare = Position | ((long)value << PositionBits);
    }

    /// <summary>The page of a parsed element or text, which knows its place.</summary>
    private protected virtual TreePage? Page => null;

    private protected object? Owner =>
        _owner switch
        {
            ElementMemo memo => memo.Owner,
            TreePage page => new NodeRef(page, Spare).Parent!.Value.Node,
            var owner => owner,
        };

    /// <summary>Whether two nodes say the same.</summary>
    /// <param name="left">A node, or null.</param>
    /// <param name="right">Another.</param>
    public static bool operator ==(Node? left, Node? right) => left?.Equals(right) ?? right is null;

    /// <summary>Whether two nodes differ.</summary>
    /// <param name="left">A node, or null.</param>
    /// <param name="right">Another.</param>
    public static bool operator !=(Node? left, Node? right) => !(left == right);

    /// <summary>The ancestors, nearest first.</summary>
    public IEnumerable<ElementNode> Parents()
    {
        for (ElementNode? parent = Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    /// <summary>
    /// Writes the node as XML that parses back to an equal one. An element declares every prefix that it inherits.
    /// </summary>
    /// <param name="writer">Where the text goes.</param>
    public void WriteTo(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        new MarkupWriter(writer).Write(this);
    }

    /// <summary>
    /// Writes the node where the writer stands, which is neither flushed nor closed. An element declares every prefix
    /// that it inherits. The writer's settings decide on indentation and line breaks.
    /// </summary>
    /// <param name="writer">Where the node goes.</param>
    /// <exception cref="InvalidOperationException">
    /// A prefix is undeclared, or a name is one that only the fifth edition of XML 1.0 allows. Nothing was written.
    /// </exception>
    public void WriteTo(XmlWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        WriterBridge.Write(this, writer);
    }

    /// <summary>Writes the node as <see cref="WriteTo(XmlWriter)"/> does, and never blocks.</summary>
    /// <param name="writer">One that was made with <see cref="XmlWriterSettings.Async"/>.</param>
    /// <param name="cancellationToken">Heeded between nodes, since a writer's calls take no token.</param>
    public Task WriteToAsync(XmlWriter writer, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(writer);
        return WriterBridge.WriteAsync(this, writer, cancellationToken);
    }

    /// <summary>The XML that <see cref="WriteTo(TextWriter)"/> writes.</summary>
    public sealed override string ToString()
    {
        using var writer = new StringWriter();
        WriteTo(writer);
        return writer.ToString();
    }

    /// <inheritdoc/>
    public bool Equals(Node? other) =>
        ReferenceEquals(this, other) || (other is not null && NodeEquality.AreEqual(this, other));

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Node);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => NodeEquality.Hash(this);

    /// <summary>A copy that stands elsewhere. Its own children follow it as they are visited.</summary>
    internal Node MovedTo(object? owner, long position)
    {
        var copy = (Node)MemberwiseClone();
        copy._owner = owner;
        copy._positionAndSpare = (_positionAndSpare & ~PositionMask) | position;
        return copy;
    }

    internal bool IsOwnedBy(object? owner) => ReferenceEquals(Owner, owner);
}
