using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>The names that a search for elements takes.</summary>
/// <param name="Name">A local name or, without a namespace, a prefixed one too. Null for any.</param>
/// <param name="NamespaceUri">The namespace, or null for any.</param>
internal readonly record struct NameTest(string? Name, string? NamespaceUri)
{
    /// <summary>Reads <c>a</c>, <c>p:a</c> or <c>{uri}a</c>.</summary>
    public static NameTest Parse(string? name) =>
        name is not null && NodeName.IsExpanded(name, out ReadOnlySpan<char> uri, out ReadOnlySpan<char> localName)
            ? new(localName.ToString(), uri.ToString())
            : new(name, null);

    /// <summary>Whether a name may pass. That settles it, unless its namespace depends on where it stands.</summary>
    public bool Admits(NodeName name) =>
        (Name is null || Name == name.LocalName || (NamespaceUri is null && Name == name.Name))
        && (NamespaceUri is null || NamespaceUri == (name.NamespaceUri ?? NamespaceUri));

    public bool Passes(ElementNode element) =>
        Admits(element.NodeName) && (NamespaceUri is null || NamespaceUri == element.NamespaceUri);
}
