using System.Diagnostics.CodeAnalysis;
using System.Xml;
using XmlEvents.Common.Lexical;

namespace XmlEvents.Validation.Datatypes;

/// <summary>A simple type of XSD 1.0 with all its facets. Nothing changes it, so all threads share it.</summary>
internal abstract class SimpleType(Facets facets)
{
    public Facets Facets { get; } = facets;

    /// <summary>The facets that a restriction of it may have.</summary>
    public abstract FacetKinds Applicable { get; }

    /// <summary>Whether a value may hold an ID, an IDREF or an ENTITY name.</summary>
    public abstract bool MayHoldIds { get; }

    /// <summary>Whether every text is valid.</summary>
    public virtual bool AcceptsAnything => false;

    /// <summary>Null if the text is valid, or else the end of a sentence, such as "is not a valid int".</summary>
    public string? Check(ReadOnlySpan<char> text, IXmlNamespaceResolver namespaces) => Read(text, namespaces, null);

    /// <summary>As <see cref="Check"/>, and gives the value.</summary>
    public bool TryRead(
        ReadOnlySpan<char> text,
        IXmlNamespaceResolver namespaces,
        out SimpleValue value,
        [NotNullWhen(false)] out string? cause
    )
    {
        using var normal = new NormalText(text, WhitespaceOf(text, namespaces));
        using var builder = ValueBuilder.Rent();
        cause = Read(text, namespaces, builder);
        value = cause is null ? builder.ToValue(normal.Span) : default;
        return cause is null;
    }

    /// <summary>The text with its whitespace as the type wants it.</summary>
    public string Normalize(ReadOnlySpan<char> text)
    {
        using var normal = new NormalText(text, WhitespaceOf(text, null));
        return normal.Span.ToString();
    }

    /// <summary>The same type with other facets.</summary>
    public abstract SimpleType With(Facets narrowed);

    /// <summary>The rule for a text. In a union that depends on the member which takes it.</summary>
    public virtual WhitespaceRule WhitespaceOf(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces) =>
        Facets.Whitespace;

    /// <summary>As <see cref="Check"/>, for the types that this one is part of.</summary>
    /// <param name="text">As it was written.</param>
    /// <param name="namespaces">Null lets any prefix pass.</param>
    /// <param name="value">If there is one, it gains the value of a valid text, and nothing otherwise.</param>
    public string? Read(ReadOnlySpan<char> text, IXmlNamespaceResolver? namespaces, ValueBuilder? value)
    {
        if (value is null && Facets.Enumeration is null)
        {
            return ReadUnlisted(text, namespaces, null);
        }

        using ValueBuilder? rented = value is null ? ValueBuilder.Rent() : null;
        value ??= rented!;
        (int, int) start = value.Position;
        string? cause = ReadUnlisted(text, namespaces, value) ?? Facets.Enumeration?.Check(value.KeySince(start));
        if (cause is not null)
        {
            value.Rewind(start);
        }

        return cause;
    }

    /// <summary>Checks all but the enumeration, and adds to the value as it goes.</summary>
    protected abstract string? ReadUnlisted(
        ReadOnlySpan<char> text,
        IXmlNamespaceResolver? namespaces,
        ValueBuilder? value
    );
}
