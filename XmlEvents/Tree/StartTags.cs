using System.Runtime.InteropServices;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>
/// Works out the declarations that start tags lack when a tree is written or read.
/// </summary>
/// <param name="outside">Finds a prefix's namespace around the tree. Null makes the tree a document of its own.</param>
internal sealed class StartTags(Func<string, string?>? outside = null)
{
    private readonly List<(string Prefix, string Uri)> _added = [];

    /// <summary>What the open tags declare, with what was added to them.</summary>
    public PrefixStack Prefixes { get; } = new();

    /// <summary>
    /// Opens an element, and gives the declarations to add to its own: those that its names need, and for the root of a
    /// document all that it inherits. They are valid until the next call.
    /// </summary>
    /// <exception cref="InvalidOperationException">The tag needs one prefix for two namespaces.</exception>
    public ReadOnlySpan<(string Prefix, string Uri)> Open(ElementNode element)
    {
        _added.Clear();
        Prefixes.Open();
        foreach (AttributeData attribute in element.AttributeData)
        {
            if (attribute.Name.DeclaredPrefix is { } prefix)
            {
                Prefixes.Declare(prefix, element.WrittenValue(attribute));
            }
        }

        RequireNames(element);
        if (_added.Count > 0)
        {
            // What was added for one name may have taken its prefix from an earlier one.
            RequireNames(element);
        }

        if (Prefixes.Depth == 1 && outside is null)
        {
            // Values may hold prefixed names, as xsi:type does, so an unused prefix cannot be told from a used one.
            foreach (NamespaceBinding binding in element.Scope.Bindings)
            {
                Require(binding.Prefix, binding.Uri);
            }
        }

        return CollectionsMarshal.AsSpan(_added);
    }

    public void Close() => Prefixes.Close();

    /// <summary>What a prefix stands for in the innermost open tag, or empty.</summary>
    public string NamespaceOf(string prefix) => Prefixes.NamespaceOf(prefix) ?? outside?.Invoke(prefix) ?? "";

    private void RequireNames(ElementNode element)
    {
        Require(element.Prefix, element.NamespaceUri);
        foreach (AttributeData attribute in element.AttributeData)
        {
            if (attribute.Name is { Prefix.Length: > 0, DeclaredPrefix: null })
            {
                Require(attribute.Name.Prefix, AttributeNode.NamespaceOf(attribute.Name, element));
            }
        }
    }

    private void Require(string prefix, string uri)
    {
        string bound = NamespaceOf(prefix);
        if (bound == uri || prefix == "xml" || (uri.Length == 0 && prefix.Length > 0))
        {
            return;
        }

        if (Prefixes.IsDeclaredByInnermost(prefix))
        {
            throw new InvalidOperationException(
                $"One start tag cannot bind the prefix {SafeText.Quote(prefix)} "
                    + $"to both {SafeText.Quote(bound)} and {SafeText.Quote(uri)}."
            );
        }

        Prefixes.Declare(prefix, uri);
        _added.Add((prefix, uri));
    }
}
