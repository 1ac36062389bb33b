using System.Collections;

namespace XmlEvents.Tree;

/// <summary>An element's children as a list. Going through it in order needs no index.</summary>
internal sealed class ChildList(ElementNode parent) : IReadOnlyList<Node>
{
    public int Count => parent.NodeCount;

    public Node this[int index] =>
        (uint)index < (uint)Count ? parent.NodeAt(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<Node> GetEnumerator()
    {
        var children = new ChildWalk(parent);
        while (children.MoveNext())
        {
            yield return children.Current;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
