using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Tree;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>The namespaces around a record, with those that only the DTD declares, which no tree shows.</summary>
internal sealed class LandingScope(RecordNode record)
{
    // Cached, since every record asks about the same ancestors.
    private static readonly ConditionalWeakTable<ElementNode, InheritedScope> Known = [];

    /// <summary>What a DTD declares for an element, unless its tag says otherwise.</summary>
    public static IEnumerable<(string Prefix, string Uri)> SuppliedTo(ElementNode element, Dtd? dtd) =>
        dtd is { ChangesNamespaces: true } && dtd.FindElement(element.Name) is { } type
            ? type
                .Namespaces.Where(attribute => attribute.Default is not null)
                .Select(attribute => (attribute.NameAsDefault.DeclaredPrefix!, attribute.Default!))
            : [];

    public string? NamespaceOf(string prefix) =>
        record.Dtd is { ChangesNamespaces: true }
            ? Inside(record.Parent).Find(prefix)?.Uri
            : record.Parent?.LookupNamespace(prefix);

    private InheritedScope Inside(ElementNode? ancestor)
    {
        Stack<ElementNode> below = [];
        InheritedScope? scope = null;
        while (ancestor is not null && !Known.TryGetValue(ancestor, out scope))
        {
            below.Push(ancestor);
            ancestor = ancestor.Parent;
        }

        scope ??= InheritedScope.Outside(null);
        foreach (ElementNode element in below)
        {
            scope = scope.With(SuppliedTo(element, record.Dtd)).Inside(element);
            Known.AddOrUpdate(element, scope);
        }

        return scope;
    }
}
