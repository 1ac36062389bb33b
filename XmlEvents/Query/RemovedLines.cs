using System.Xml;

namespace XmlEvents.Query;

/// <summary>Takes out the lines on which only removed elements stood.</summary>
internal static class RemovedLines
{
    private const int None = -1;

    /// <summary>The children that stay.</summary>
    /// <param name="nodes">An element's children, with null for each that is removed.</param>
    /// <param name="parent">That element.</param>
    public static List<Node> Close(List<Node?> nodes, ElementNode parent)
    {
        if (!nodes.Exists(node => node is null) || nodes.Exists(IsRealText) || parent.Scope.Space == XmlSpace.Preserve)
        {
            return [.. nodes.OfType<Node>()];
        }

        List<Node> kept = new(nodes.Count);

        // The text in which the current line starts, for as long as only blanks stay on that line.
        int lineStart = None;
        bool hasLostElement = false;
        foreach (Node? node in nodes)
        {
            if (node is null)
            {
                hasLostElement = true;
            }
            else if (node is TextNode text && text.Value.IndexOf('\n', StringComparison.Ordinal) is >= 0 and var end)
            {
                bool takesLine = hasLostElement && lineStart != None;
                if (takesLine)
                {
                    CutLastLine(kept, lineStart);
                }

                lineStart = kept.Count;
                hasLostElement = false;
                kept.Add(takesLine && end > 0 ? text.WithValue(text.Value[end..]) : text);
            }
            else
            {
                lineStart = node is TextNode ? lineStart : None;
                kept.Add(node);
            }
        }

        return kept;
    }

    private static bool IsRealText(Node? node) =>
        node is TextNode text && (text.IsCData || !TextNode.IsBlank(text.Value));

    private static void CutLastLine(List<Node> kept, int lineStart)
    {
        var text = (TextNode)kept[lineStart];
        kept.RemoveRange(lineStart, kept.Count - lineStart);
        if (text.Value.LastIndexOf('\n') is > 0 and var end)
        {
            kept.Add(text.WithValue(text.Value[..end]));
        }
    }
}
