using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using XmlEvents.Parsing.Dtds;

namespace XmlEvents.Records.Rewriting.Replacing;

/// <summary>The namespaces around a record, with those that only the DTD declares, which no tree shows.</summary>
internal sealed class LandingScope(RecordNode record)
{
    // Every record asks about the same ancestors.
    private static readonly ConditionalWeakTable<ElementNode, ImmutableDictionary<string, string>> Known = [];

    /// <summary>What a DTD declares for an element, unless its tag says otherwise.</summary>
    public static IEnumerable<(string Prefix, string Uri)> SuppliedTo(ElementNode element, Dtd? dtd) =>
        dtd is { ChangesNamespaces: true } && dtd.FindElement(element.Name) is { } type
            ? type
                .Namespaces.Where(attribute => attribute.Default is not null)
                .Select(attribute => (attribute.NameAsDefault.DeclaredPrefix!, attribute.Default!))
            : [];

    public string? NamespaceOf(string prefix) =>
        record.Dtd is { ChangesNamespaces: true }
            ? Inside(record.Parent).GetValueOrDefault(prefix)
            : record.Parent?.LookupNamespace(prefix);

    private ImmutableDictionary<string, string> Inside(ElementNode? ancestor)
    {
        Stack<ElementNode> below = [];
        ImmutableDictionary<string, string>? bindings = null;
        while (ancestor is not null && !Known.TryGetValue(ancestor, out bindings))
        {
            below.Push(ancestor);
            ancestor = ancestor.Parent;
        }

        bindings ??= ImmutableDictionary<string, string>.Empty;
        foreach (ElementNode element in below)
        {
            foreach ((string prefix, string uri) in SuppliedTo(element, record.Dtd).Concat(element.OwnBindings()))
            {
                bindings = bindings.SetItem(prefix, uri);
            }

            Known.AddOrUpdate(element, bindings);
        }

        return bindings;
    }
}
