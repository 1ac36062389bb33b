namespace XmlEvents.Tree;

/// <summary>
/// A node that a walk reaches. An element comes twice: before its children, and with <paramref name="IsEnd"/> after
/// them.
/// </summary>
internal readonly record struct TreeStep(Node Node, bool IsEnd = false);

/// <summary>Walks a tree in document order without recursion, so that no depth overflows the stack.</summary>
internal static class TreeWalk
{
    public static IEnumerable<TreeStep> Of(Node top, bool elementsOnly = false) =>
        top switch
        {
            ElementNode element => Below(element, elementsOnly),
            DocumentNode document => document.Nodes.SelectMany(node => Of(node, elementsOnly)),
            _ => [new(top)],
        };

    private static IEnumerable<TreeStep> Below(ElementNode top, bool elementsOnly)
    {
        var outer = new Stack<ChildWalk>();
        var children = new ChildWalk(top);
        yield return new(top);
        while (true)
        {
            Node? next =
                elementsOnly ? children.NextElement()
                : children.MoveNext() ? children.Current
                : null;
            yield return next is null ? new(children.Parent, IsEnd: true) : new(next);
            if (next is ElementNode element)
            {
                outer.Push(children);
                children = new(element);
            }
            else if (next is null && !outer.TryPop(out children))
            {
                yield break;
            }
        }
    }
}
