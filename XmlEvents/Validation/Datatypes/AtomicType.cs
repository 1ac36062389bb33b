using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>What a built-in type passes on to all its restrictions.</summary>
/// <param name="Name">Such as "int".</param>
/// <param name="Primitive">Its value space.</param>
/// <param name="IsValid">Whether a normalised text is of the type; null if every text is.</param>
/// <param name="Role">What its values stand for.</param>
internal sealed record AtomSyntax(
    string Name,
    Primitive Primitive,
    Func<ReadOnlySpan<char>, bool>? IsValid,
    NameRole Role = NameRole.None
)
{
    public string Cause { get; } = $"is not a valid {Name}";
}

/// <summary>A type whose values have no parts.</summary>
internal sealed class AtomicType(AtomSyntax syntax, Facets facets) : SimpleType(facets)
{
    private readonly Limit[] _limits = [.. facets.Limits.Where(limit => !limit.IsBuiltIn)];
    private readonly bool _hasPrefix = syntax.Primitive == Primitive.QName || syntax.Primitive == Primitive.Notation;

    public AtomSyntax Syntax => syntax;

    public override FacetKinds Applicable => syntax.Primitive.Facets;

    public override bool MayHoldIds => syntax.Role != NameRole.None;

    public override bool AcceptsAnything { get; } = syntax.IsValid is null && facets.DemandsNothing;

    public override SimpleType With(Facets narrowed) => new AtomicType(syntax, narrowed);

    protected override string? ReadUnlisted(
        ReadOnlySpan<char> text,
        IXmlNamespaceResolver? namespaces,
        ValueBuilder? value
    )
    {
        using var normal = new NormalText(text, Facets.Whitespace);
        string? cause = Facets.Patterns?.Check(normal.Span) ?? CheckValue(normal.Span, namespaces);
        if (cause is null && value is not null)
        {
            syntax.Primitive.WriteKey(normal.Span, namespaces, value);
            if (MayHoldIds)
            {
                value.AddName(syntax.Role, normal.Span);
            }
        }

        return cause;
    }

    private string? CheckValue(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces)
    {
        if (syntax.IsValid?.Invoke(text) == false)
        {
            return syntax.Cause;
        }

        if (_hasPrefix && namespaces is not null && text.IndexOf(':') is > 0 and var colon)
        {
            string prefix = text[..colon].ToString();
            if (string.IsNullOrEmpty(namespaces.LookupNamespace(prefix)))
            {
                return $"{syntax.Cause}: the prefix {SafeText.Quote(prefix)} is not declared";
            }
        }

        foreach (Limit limit in _limits)
        {
            if (!limit.Allows(text, syntax.Primitive))
            {
                return limit.Cause;
            }
        }

        return null;
    }
}
