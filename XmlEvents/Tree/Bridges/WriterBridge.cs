using System.Diagnostics;
using System.Xml;

namespace XmlEvents.Tree.Bridges;

/// <summary>Writes nodes to an <see cref="XmlWriter"/>.</summary>
internal static class WriterBridge
{
    public static void Write(Node top, XmlWriter writer)
    {
        foreach (Node node in Checked(top))
        {
            switch (node)
            {
                case ElementNode element:
                    writer.WriteNode(new NodeReader(element), defattr: true);
                    break;
                case AttributeNode attribute:
                    writer.WriteAttributeString(
                        attribute.Prefix,
                        attribute.LocalName,
                        attribute.NamespaceUri,
                        attribute.Value
                    );
                    break;
                case TextNode { IsCData: true } section:
                    writer.WriteCData(section.Value);
                    break;
                case TextNode text:
                    writer.WriteString(text.Value);
                    break;
                case CommentNode comment:
                    writer.WriteComment(comment.Value);
                    break;
                case InstructionNode instruction:
                    writer.WriteProcessingInstruction(instruction.Target, instruction.Data);
                    break;
            }
        }
    }

    public static async Task WriteAsync(Node top, XmlWriter writer, CancellationToken cancellation)
    {
        foreach (Node node in Checked(top))
        {
            cancellation.ThrowIfCancellationRequested();
            await StartWriting(node, writer, cancellation).ConfigureAwait(false);
        }
    }

    private static Task StartWriting(Node node, XmlWriter writer, CancellationToken cancellation) =>
        node switch
        {
            ElementNode element => writer.WriteNodeAsync(
                new NodeReader(element) { Cancellation = cancellation },
                defattr: true
            ),
            AttributeNode attribute => writer.WriteAttributeStringAsync(
                attribute.Prefix,
                attribute.LocalName,
                attribute.NamespaceUri,
                attribute.Value
            ),
            TextNode { IsCData: true } section => writer.WriteCDataAsync(section.Value),
            TextNode text => writer.WriteStringAsync(text.Value),
            CommentNode comment => writer.WriteCommentAsync(comment.Value),
            InstructionNode instruction => writer.WriteProcessingInstructionAsync(instruction.Target, instruction.Data),
            _ => throw new UnreachableException(),
        };

    /// <summary>
    /// The node, or a document's nodes. Names are checked before anything is written, since a writer would stop
    /// half-way at some, and drop an attribute's undeclared prefix silently.
    /// </summary>
    private static IReadOnlyList<Node> Checked(Node top)
    {
        IReadOnlyList<Node> nodes = top is DocumentNode document ? document.Nodes : [top];
        foreach (Node node in nodes)
        {
            new PlatformNames("XmlWriter").Require(node);
        }

        return nodes;
    }
}
