using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// What has been worked out about an element where it stands. It takes the place of the element's owner, so an element
/// that is never asked pays nothing, and a copy that moves starts afresh. Threads that race work out the same.
/// </summary>
internal sealed class ElementMemo(object? owner)
{
    private InheritedScope? _scope;
    private Dictionary<string, int>? _attributeIndexes;

    public object? Owner => owner;

    /// <summary>An element's scope. It is made from that of the nearest ancestor that has one.</summary>
    public static InheritedScope ScopeOf(ElementNode element)
    {
        if (element.Memo._scope is { } known)
        {
            return known;
        }

        Stack<ElementNode>? below = null;
        while (element.Parent is { Memo._scope: null } parent)
        {
            (below ??= []).Push(element);
            element = parent;
        }

        InheritedScope scope = element.Parent?.Memo._scope ?? InheritedScope.Outside(element.DocumentUri);
        for (ElementNode? next = element; next is not null; next = below is { Count: > 0 } ? below.Pop() : null)
        {
            scope = scope.Inside(next);
            next.Memo._scope = scope;
        }

        return scope;
    }

    /// <summary>The index of each of an element's attributes, by its written name and by <c>{uri}name</c>.</summary>
    public static Dictionary<string, int> AttributeIndexesOf(ElementNode element)
    {
        if (element.Memo._attributeIndexes is { } known)
        {
            return known;
        }

        Dictionary<string, int> indexes = [];
        foreach ((int index, AttributeData attribute) in element.AttributeData.Index())
        {
            indexes.TryAdd(attribute.Name.Name, index);
            indexes.TryAdd(
                $"{{{AttributeNode.NamespaceOf(attribute.Name, element)}}}{attribute.Name.LocalName}",
                index
            );
        }

        element.Memo._attributeIndexes = indexes;
        return indexes;
    }
}
