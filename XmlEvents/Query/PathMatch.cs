using XmlEvents.Parsing.Rows;
using XmlEvents.Tree;

namespace XmlEvents.Query;

/// <summary>An element or an attribute that a path led to. It makes no node until one is asked for.</summary>
internal readonly struct PathMatch
{
    private const string Nil = "{http://www.w3.org/2001/XMLSchema-instance}nil";

    private readonly ElementNode? _node;
    private readonly NodeRef _flat;
    private readonly string? _value;

    /// <param name="element">The element, or the attribute's owner.</param>
    /// <param name="value">The attribute's value, or the element's text if that is at hand.</param>
    /// <param name="attribute">The attribute's name as the path has it; null for the element.</param>
    public PathMatch(ElementNode element, string? value, string? attribute)
    {
        _node = element;
        _value = value;
        Attribute = attribute;
    }

    /// <inheritdoc cref="PathMatch(ElementNode, string, string)"/>
    public PathMatch(NodeRef element, string? value, string? attribute)
    {
        _flat = element;
        _value = value;
        Attribute = attribute;
    }

    /// <summary>The attribute's written or expanded name; null for an element.</summary>
    public string? Attribute { get; }

    public bool IsAttribute => Attribute is not null;

    /// <summary>The attribute's value, or all the text inside the element, untrimmed.</summary>
    public string Value => _value ?? _node?.Text ?? _flat.Text;

    /// <summary>The element, or the attribute's owner.</summary>
    public ElementNode Element => _node ?? _flat.Node;

    /// <summary>The name of <see cref="Element"/>.</summary>
    public NodeName Name => _node?.NodeName ?? _flat.Name;

    /// <summary>The rows of <see cref="Element"/>, if it was parsed and is no copy.</summary>
    public NodeRef? Flat => _node is null ? _flat : _node.OwnFlat;

    /// <summary>Whether it is an element with child elements, counting those that an ancestor keeps.</summary>
    public bool HoldsElements => !IsAttribute && Flat?.TryGetLoneText(out _) != true && Element.Children().Any();

    /// <summary>Whether <see cref="Value"/> joins the texts of child elements. An ancestor's is empty.</summary>
    public bool HasChildElements => _node is not AncestorNode && HoldsElements;

    public string LocalName => Name.LocalName;

    public string NamespaceUri => Name.NamespaceUri ?? Element.NamespaceUri;

    /// <summary>Whether it is an element that <c>xsi:nil</c> says has no value.</summary>
    public bool IsNil =>
        !IsAttribute && (_node is null ? _flat.Attribute(Nil) : _node.Attribute(Nil)).AsSpan().Trim() is "true" or "1";
}
