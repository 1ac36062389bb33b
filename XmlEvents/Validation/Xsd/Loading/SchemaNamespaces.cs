using System.Collections.Immutable;
using System.Xml;
using System.Xml.Schema;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>The prefixes that are in scope at a place in a schema.</summary>
internal sealed class SchemaNamespaces : IXmlNamespaceResolver
{
    private readonly ImmutableDictionary<string, string> _bindings;

    /// <summary>The scope of a part of a compiled schema, which knows its parent.</summary>
    public SchemaNamespaces(XmlSchemaObject part)
        : this((part.Parent is { } parent && part is not XmlSchema ? new(parent) : Outermost).Inside(part)._bindings)
    { }

    private SchemaNamespaces(ImmutableDictionary<string, string> bindings) => _bindings = bindings;

    /// <summary>What is in scope outside a file's root.</summary>
    public static SchemaNamespaces Outermost { get; } =
        new(ImmutableDictionary<string, string>.Empty.Add("", "").Add("xml", NodeName.XmlNamespace));

    /// <summary>The scope inside a part of the schema, which may bind prefixes of its own.</summary>
    public SchemaNamespaces Inside(XmlSchemaObject part) =>
        part.Namespaces.Count == 0
            ? this
            : new(
                _bindings.SetItems(
                    part.Namespaces.ToArray().Select(name => KeyValuePair.Create(name.Name, name.Namespace))
                )
            );

    public IDictionary<string, string> GetNamespacesInScope(XmlNamespaceScope scope) =>
        _bindings.Where(binding => binding.Value.Length > 0).ToDictionary();

    public string? LookupNamespace(string prefix) => _bindings.GetValueOrDefault(prefix);

    public string? LookupPrefix(string namespaceName) =>
        _bindings
            .Where(binding => binding.Value == namespaceName)
            .Select(binding => binding.Key)
            .Min(StringComparer.Ordinal);
}
