using XmlEvents.Tree;

namespace XmlEvents;

/// <summary>
/// The opening tag of an XMPP stream. <c>with</c> changes an attribute in its place, adds it last, or, given null,
/// removes it. Headers are equal when they are written alike.
/// </summary>
public sealed record XmppHeader
{
    /// <summary>Views an opening tag as a header. <see cref="Check"/> says whether it is a proper one.</summary>
    /// <param name="opening">The tag, such as <see cref="StreamStart.Opening"/>.</param>
    public XmppHeader(ElementNode opening)
    {
        ArgumentNullException.ThrowIfNull(opening);
        Element = opening;
    }

    /// <summary>The tag, with all its attributes.</summary>
    public ElementNode Element { get; private init; }

    /// <summary>The <c>to</c> attribute: the receiving entity in an opening, the initiating one in a reply.</summary>
    public string? To
    {
        get => Element.Attribute("to");
        init => Element = Element.WithAttribute("to", value);
    }

    /// <summary>The <c>from</c> attribute: whoever sends the header.</summary>
    public string? From
    {
        get => Element.Attribute("from");
        init => Element = Element.WithAttribute("from", value);
    }

    /// <summary>The stream's id, which only a reply has. Setting an empty one makes a random one.</summary>
    public string? Id
    {
        get => Element.Attribute("id");
        init => Element = Element.WithAttribute("id", value is "" ? Xmpp.NewId() : value);
    }

    /// <summary>The <c>xml:lang</c> that stanzas inherit.</summary>
    public string? Language
    {
        get => Element.Attribute("xml:lang");
        init => Element = Element.WithAttribute("xml:lang", value);
    }

    /// <summary>The namespace of the stanzas, such as <see cref="Xmpp.ClientNamespace"/>.</summary>
    public string? DefaultNamespace
    {
        get => Element.Attribute("xmlns");
        init => Element = Element.WithAttribute("xmlns", value);
    }

    /// <summary>
    /// The version. A header without one has <see cref="XmppVersion.Legacy"/>, and setting that, or 0.0, removes the
    /// attribute.
    /// </summary>
    /// <exception cref="FormatException">
    /// The attribute holds no version, which <see cref="Check"/> finds first.
    /// </exception>
    public XmppVersion Version
    {
        get => XmppVersion.Parse(Element.Attribute("version"));
        init =>
            Element = Element.WithAttribute(
                "version",
                value?.ToString() is not ("0.0" or "0.9") ? value?.ToString() : null
            );
    }

    /// <summary>
    /// Whether the header declares the namespace of server dialback. Setting it declares the prefix <c>db</c>.
    /// </summary>
    public bool SupportsDialback
    {
        get => Element.Attributes.Any(DeclaresDialback);
        init =>
            Element =
                !value ? Element.WithAttributes(Element.Attributes.Where(attribute => !DeclaresDialback(attribute)))
                : SupportsDialback ? Element
                : Element.WithAttribute("xmlns:db", Xmpp.DialbackNamespace);
    }

    /// <summary>
    /// The stream error that a wrong namespace, name or version calls for, or null. Hosts are for the caller to judge.
    /// </summary>
    public XmppCondition? Check() =>
        Element.NamespaceUri != Xmpp.StreamsNamespace ? XmppCondition.InvalidNamespace
        : Element.LocalName != "stream" ? XmppCondition.BadFormat
        : !XmppVersion.TryParse(Element.Attribute("version"), out _) ? XmppCondition.UnsupportedVersion
        : null;

    /// <inheritdoc/>
    public bool Equals(XmppHeader? other) => ToString() == other?.ToString();

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The unclosed tag.</summary>
    public override string ToString()
    {
        using var text = new StringWriter();
        new MarkupWriter(text).WriteStartTag(Element, close: false);
        return text.ToString();
    }

    private static bool DeclaresDialback(AttributeNode attribute) =>
        attribute is { Prefix: "xmlns", Value: Xmpp.DialbackNamespace };
}
