using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>A type whose values are items with spaces between them.</summary>
internal sealed class ListType(SimpleType itemType, Facets facets) : SimpleType(facets)
{
    public ListType(SimpleType itemType)
        : this(itemType, new(WhitespaceRule.Collapse)) { }

    /// <summary>The cause for a list that is too short or has a bad item, if it is a built-in one.</summary>
    public string? BuiltInCause { get; init; }

    public override FacetKinds Applicable =>
        FacetKinds.Lengths | FacetKinds.Pattern | FacetKinds.Enumeration | FacetKinds.WhiteSpace;

    public override bool MayHoldIds => itemType.MayHoldIds;

    public override SimpleType With(Facets narrowed) =>
        new ListType(itemType, narrowed) { BuiltInCause = BuiltInCause };

    protected override string? ReadUnlisted(
        ReadOnlySpan<char> text,
        IXmlNamespaceResolver? namespaces,
        ValueBuilder? value
    )
    {
        using var normal = new NormalText(text, WhitespaceRule.Collapse);
        return Facets.Patterns?.Check(normal.Span)
            ?? ReadItems(normal.Span, namespaces, value)
            ?? CheckLength(normal.Span);
    }

    private string? ReadItems(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder? value)
    {
        if (text.IsEmpty)
        {
            return null;
        }

        foreach (Range item in text.Split(' '))
        {
            if (itemType.Read(text[item], namespaces, value) is { } cause)
            {
                return BuiltInCause ?? $"has the item {SafeText.Quote(text[item].ToString())}, which {cause}";
            }
        }

        return null;
    }

    private string? CheckLength(ReadOnlySpan<char> text)
    {
        foreach (Limit limit in Facets.Limits)
        {
            if (!limit.AllowsLength(text.IsEmpty ? 0 : text.Count(' ') + 1))
            {
                return limit.IsBuiltIn ? BuiltInCause : limit.Cause;
            }
        }

        return null;
    }
}
