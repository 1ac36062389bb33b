using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>An attribute. Namespace declarations are attributes too.</summary>
public sealed class AttributeNode : Node
{
    /// <summary>Makes an attribute.</summary>
    /// <param name="name">The name as it is written, with its prefix.</param>
    /// <param name="value">The value itself, not markup.</param>
    /// <param name="namespaceUri">
    /// The namespace of a prefixed name. Null takes it from the declarations where the attribute stands.
    /// </param>
    public AttributeNode(string name, string value, string? namespaceUri = null)
    {
        NodeName parsed = NodeName.Parse(name, namespaceUri);
        if (parsed.Prefix.Length == 0 && parsed.DeclaredPrefix is null && !string.IsNullOrEmpty(namespaceUri))
        {
            throw new ArgumentException("An attribute in a namespace needs a prefix.", nameof(name));
        }

        if (
            namespaceUri is not null
            && (
                parsed.DeclaredPrefix is null
                    ? namespaceUri == NodeName.XmlnsNamespace
                    : namespaceUri is not ("" or NodeName.XmlnsNamespace)
            )
        )
        {
            throw new ArgumentException(
                $"Declarations, and nothing else, are in the namespace {NodeName.XmlnsNamespace}.",
                nameof(namespaceUri)
            );
        }

        bool isReserved = value is NodeName.XmlNamespace or NodeName.XmlnsNamespace;
        bool isIllegal = parsed.DeclaredPrefix switch
        {
            null => name == "xml:space" && value?.Trim() is not ("default" or "preserve"),
            "" => isReserved,
            "xml" => value != NodeName.XmlNamespace,
            _ => isReserved || value is "" || parsed.DeclaredPrefix == "xmlns",
        };
        Data = isIllegal
            ? throw new ArgumentException($"XML does not allow this value for {name}.", nameof(value))
            : new(parsed, XmlText.Check(value!));
    }

    internal AttributeNode(AttributeData data, object? owner, long position, PackedPlace place)
        : base(owner, position, place) => Data = data;

    /// <summary>The name as written, with its prefix.</summary>
    public string Name => Data.Name.Name;

    /// <summary>The name without its prefix.</summary>
    public string LocalName => Data.Name.LocalName;

    /// <summary>The prefix, or empty.</summary>
    public string Prefix => Data.Name.Prefix;

    /// <summary>The namespace, or empty. The default namespace does not apply to attributes.</summary>
    public string NamespaceUri => NamespaceOf(Data.Name, Parent);

    /// <summary>The value, with its references resolved.</summary>
    public string Value => Data.Value;

    /// <summary>Whether a DTD or a schema supplied the attribute.</summary>
    public bool IsDefault => Data.Name.IsDefault;

    internal AttributeData Data { get; }

    /// <summary>The namespace of an attribute that stands on an element.</summary>
    internal static string NamespaceOf(NodeName name, ElementNode? element) =>
        name.NamespaceUri
        ?? name switch
        {
            { DeclaredPrefix: not null } => NodeName.XmlnsNamespace,
            { Prefix: "" } => "",
            { Prefix: "xml" } => NodeName.XmlNamespace,
            _ => element?.LookupNamespace(name.Prefix) ?? "",
        };
}
