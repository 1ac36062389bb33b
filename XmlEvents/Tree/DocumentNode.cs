using System.Xml.XPath;
using XmlEvents.Tree;
using XmlEvents.Tree.Bridges;

namespace XmlEvents;

/// <summary>
/// A root element with the comments and instructions around it. The declaration and the DOCTYPE are not kept.
/// </summary>
public sealed class DocumentNode : Node, IXPathNavigable
{
    /// <summary>Makes a document.</summary>
    /// <param name="nodes">One element, and any comments and instructions.</param>
    public DocumentNode(params IEnumerable<Node> nodes)
    {
        Nodes = [.. nodes];
        if (
            Nodes.Count(node => node is ElementNode) != 1
            || !Nodes.All(node => node is ElementNode or CommentNode or InstructionNode)
        )
        {
            throw new ArgumentException(
                "A document holds one element, and any comments and instructions.",
                nameof(nodes)
            );
        }
    }

    internal DocumentNode(Node[] nodes, PackedPlace place)
        : base(place: place) => Nodes = [.. nodes];

    /// <summary>The root, and the comments and instructions before and after it.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>A cursor for XPath 1.0 and XSLT, placed on the document.</summary>
    public XPathNavigator CreateNavigator() => new NodeNavigator(this);
}
