using System.Collections.Immutable;
using System.Xml;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Tree;

/// <summary>A prefix in scope.</summary>
/// <param name="Prefix">Empty for the default namespace.</param>
/// <param name="Uri">Empty where the prefix stands for no namespace.</param>
/// <param name="Order">Its number among the prefixes, from 1, by where each was first bound.</param>
internal sealed record NamespaceBinding(string Prefix, string Uri, int Order);

/// <summary>
/// What is in force at an element: namespaces, <c>xml:lang</c>, <c>xml:space</c> and <c>xml:base</c>. It never changes.
/// An element that sets none of them shares its parent's, and one that does stores only what it sets.
/// </summary>
internal sealed class InheritedScope
{
    private static readonly InheritedScope Empty = new(ImmutableDictionary<string, NamespaceBinding>.Empty, default);

    private readonly ImmutableDictionary<string, NamespaceBinding> _bindings;
    private readonly XmlAttributes _attributes;

    private InheritedScope(ImmutableDictionary<string, NamespaceBinding> bindings, XmlAttributes attributes)
    {
        _bindings = bindings;
        _attributes = attributes;
    }

    public string Language => _attributes.Language ?? "";

    public XmlSpace Space => _attributes.Space;

    public Uri? BaseUri => _attributes.Base?.Resolve();

    /// <summary>Every binding, in order.</summary>
    public NamespaceBinding[] Bindings => field ??= InOrder(_bindings);

    /// <summary>The scope outside a document's root.</summary>
    public static InheritedScope Outside(Uri? document) =>
        document is null ? Empty : new(Empty._bindings, new(null, XmlSpace.None, new(document)));

    public NamespaceBinding? Find(string prefix) => _bindings.GetValueOrDefault(prefix);

    /// <summary>The same scope with more prefixes bound.</summary>
    public InheritedScope With(IEnumerable<(string Prefix, string Uri)> declared)
    {
        ImmutableDictionary<string, NamespaceBinding> bindings = _bindings;
        foreach ((string prefix, string uri) in declared)
        {
            NamespaceBinding? outer = bindings.GetValueOrDefault(prefix);
            bool isUndeclared = outer is null && prefix.Length > 0 && uri.Length == 0;
            if (outer?.Uri != uri && !isUndeclared)
            {
                bindings = bindings.SetItem(prefix, new(prefix, uri, outer?.Order ?? bindings.Count + 1));
            }
        }

        return bindings == _bindings ? this : new(bindings, _attributes);
    }

    /// <summary>The scope of an element that stands in this one.</summary>
    public InheritedScope Inside(ElementNode element)
    {
        XmlAttributes attributes = _attributes;
        foreach ((NodeName name, string value) in element.AttributeData)
        {
            attributes = name.Name switch
            {
                "xml:lang" => attributes with { Language = value },
                "xml:space" when value.Trim() == "preserve" => attributes with { Space = XmlSpace.Preserve },
                "xml:space" => attributes with { Space = XmlSpace.Default },
                "xml:base" => attributes with { Base = new(attributes.Base, value) },
                _ => attributes,
            };
        }

        return (attributes == _attributes ? this : new(_bindings, attributes)).With(element.OwnBindings());
    }

    private static NamespaceBinding[] InOrder(ImmutableDictionary<string, NamespaceBinding> bindings)
    {
        var ordered = new NamespaceBinding[bindings.Count];
        foreach ((_, NamespaceBinding binding) in bindings)
        {
            ordered[binding.Order - 1] = binding;
        }

        return ordered;
    }

    private readonly record struct XmlAttributes(string? Language, XmlSpace Space, BaseAddress? Base);
}
