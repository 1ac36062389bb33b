using System.Collections.ObjectModel;

namespace XmlEvents;

/// <summary>
/// The children that an element has so far, oldest first. What it holds at the element's end becomes the element's
/// content.
/// </summary>
public sealed class SiblingList : Collection<Node>
{
    internal SiblingList(ElementNode? parent, long nextPosition)
    {
        Parent = parent;
        NextPosition = nextPosition;
    }

    /// <summary>The element, as yet without children; null for the comments and instructions around the root.</summary>
    public ElementNode? Parent { get; }

    /// <summary>
    /// The position of the next node. It goes up even when a node is dropped; set it to that node's own to close the
    /// gap.
    /// </summary>
    public long NextPosition
    {
        get;
        set =>
            field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "Positions start at 1.");
    }

    /// <inheritdoc/>
    protected override void InsertItem(int index, Node item) => base.InsertItem(index, ElementNode.CheckChild(item));

    /// <inheritdoc/>
    protected override void SetItem(int index, Node item) => base.SetItem(index, ElementNode.CheckChild(item));
}
