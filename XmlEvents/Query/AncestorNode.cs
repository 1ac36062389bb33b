using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>An element above a record or a streamed element. It has no children but those that were kept.</summary>
internal sealed class AncestorNode(
    NodeName name,
    AttributeData[] attributes,
    object? owner,
    long position,
    PackedPlace place,
    string sourceName
) : ElementNode(name, attributes, owner, position, place)
{
    private KeepRule? _rule;
    private ulong _keepState;

    internal override string KnownSource => sourceName;

    /// <summary>The same element, as it is for the records that come after some kept children.</summary>
    /// <param name="parent">Its parent, as that is for the same records; null for a root.</param>
    /// <param name="children">The children.</param>
    /// <param name="rule">What is kept.</param>
    /// <param name="keepState">The state of the rule's selector at this element.</param>
    public AncestorNode Holding(AncestorNode? parent, ArraySegment<Node> children, KeepRule rule, ulong keepState)
    {
        var holder = new AncestorNode(NodeName, AttributeData, parent ?? Owner, Position, Place, sourceName)
        {
            _rule = rule,
            _keepState = keepState,
        };
        holder.Share(children);
        return holder;
    }

    /// <summary>Whether the children that a step takes are kept, if there are any.</summary>
    public bool Keeps(PathStep child) => _rule?.Selector.MayEnd(_keepState, child) == true;

    /// <summary>Refuses a look at what may have been in the document, and is not here.</summary>
    /// <param name="path">The path that looks.</param>
    /// <param name="child">The children that it looks at, or null for the text.</param>
    /// <param name="start">Where the path starts.</param>
    /// <exception cref="XmlScanException">That was not kept.</exception>
    public void RequireKept(PathBranch path, PathStep? child, ElementNode start)
    {
        if (_rule?.Serves(path) == true || (child is not null && Keeps(child)))
        {
            return;
        }

        string message = child is null
            ? $"The path asks for the text of <{Name}>, and an ancestor keeps none. Name one of its children."
            : $"The path asks for the child {SafeText.Quote($"{child}")} of <{Name}>, which was not kept. "
                + $"To reach it, add {SafeText.Quote($"{Path}/{child}", 200)} to RecordOptions.Keep.";
        throw new XmlScanException(
            new XmlProblem(XmlErrorCode.NotKept, message, sourceName, start.Line, start.Column, start.Path)
        );
    }
}
