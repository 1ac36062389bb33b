using System.Text;

namespace XmlEvents.Tree;

/// <summary>Compares nodes by their names, values and children.</summary>
internal static class NodeEquality
{
    public static bool AreEqual(Node left, Node right) =>
        left is DocumentNode == right is DocumentNode && Facts(left).SequenceEqual(Facts(right));

    public static int Hash(Node node) => Facts(node).Aggregate(0, HashCode.Combine);

    /// <summary>The node in a form that leaves out whatever serialising and parsing may change.</summary>
    private static IEnumerable<Fact> Facts(Node top)
    {
        var text = new StringBuilder();
        foreach ((Node node, bool isEnd) in TreeWalk.Of(top))
        {
            if (node is TextNode piece)
            {
                text.Append(piece.Value);
                continue;
            }

            yield return new(typeof(TextNode), Value: text.ToString());
            text.Clear();
            yield return isEnd ? default : Describe(node);
            if (node is ElementNode element && !isEnd)
            {
                foreach (
                    AttributeNode attribute in element
                        .Attributes.Where(each => each.Data.Name.DeclaredPrefix is null)
                        .OrderBy(each => each.Name, StringComparer.Ordinal)
                )
                {
                    yield return Describe(attribute);
                }
            }
        }

        yield return new(typeof(TextNode), Value: text.ToString());
    }

    private static Fact Describe(Node node) =>
        node switch
        {
            ElementNode element => new(typeof(ElementNode), element.Name, element.NamespaceUri),
            AttributeNode attribute => new(
                typeof(AttributeNode),
                attribute.Name,
                attribute.NamespaceUri,
                attribute.Value
            ),
            InstructionNode instruction => new(typeof(InstructionNode), instruction.Target, Value: instruction.Data),
            _ => new(typeof(CommentNode), Value: ((CommentNode)node).Value),
        };

    private readonly record struct Fact(
        Type? Kind,
        string? Name = null,
        string? Namespace = null,
        string? Value = null
    );
}
