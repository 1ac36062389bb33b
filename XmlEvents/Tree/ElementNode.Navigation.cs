using System.Text;
using XmlEvents.Tree;

namespace XmlEvents;

public partial class ElementNode
{
    /// <summary>All the text inside the element, at any depth, joined.</summary>
    public string Text
    {
        get
        {
            if (Flat is { } flat)
            {
                return flat.Text;
            }

            var text = new StringBuilder();
            foreach (TreeStep step in TreeWalk.Of(this))
            {
                text.Append((step.Node as TextNode)?.Value);
            }

            return text.ToString();
        }
    }

    /// <summary>The first child element of a name, or null.</summary>
    /// <param name="name">The name to look for, or a path of names such as <c>*</c>, <c>b/c</c> or <c>a|b</c>.</param>
    /// <exception cref="ArgumentException">It is a path with more than names.</exception>
    public ElementNode? Child(string name)
    {
        ArgumentNullException.ThrowIfNull(name);

        // No element has a path for its name, so only a miss needs the test.
        return new ChildWalk(this).NextElement(NameTest.Parse(name))
            ?? (NamePath.IsPath(name) ? new NamePath(name).From(this).FirstOrDefault() : null);
    }

    /// <summary>The child elements, in order.</summary>
    /// <param name="name">A name or a path of names, as for <see cref="Child"/>; null for all.</param>
    /// <exception cref="ArgumentException">It is a path with more than names.</exception>
    public IEnumerable<ElementNode> Children(string? name = null) =>
        name is not null && NamePath.IsPath(name) ? new NamePath(name).From(this) : ChildrenNamed(name);

    /// <summary>The elements below this one, at any depth, in document order.</summary>
    /// <param name="name">A name or a path of names, as for <see cref="Child"/>; null for all.</param>
    /// <exception cref="ArgumentException">It is a path with more than names.</exception>
    public IEnumerable<ElementNode> Descendants(string? name = null) =>
        name is not null && NamePath.IsPath(name) ? new NamePath(name).AnywhereIn(this)
        : OwnFlat is { } flat ? Search(flat, NameTest.Parse(name))
        : TreeWalk
            .Of(this, elementsOnly: true)
            .Skip(1)
            .Where(step => !step.IsEnd)
            .Select(step => (ElementNode)step.Node)
            .Where(NameTest.Parse(name).Passes);

    private IEnumerable<ElementNode> ChildrenNamed(string? name)
    {
        NameTest test = NameTest.Parse(name);
        var children = new ChildWalk(this);
        while (children.NextElement(test) is { } child)
        {
            yield return child;
        }
    }

    private static IEnumerable<ElementNode> Search(NodeRef top, NameTest test)
    {
        var descendants = new DescendantRows(top);
        while (descendants.Next(test) is { } found)
        {
            yield return found;
        }
    }
}
