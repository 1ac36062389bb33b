using System.Xml;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// The one place where an XmlReader is configured. Every reader gets decoded text and resolves through
/// <see cref="ResourceResolver"/> or not at all.
/// </summary>
internal sealed record ReaderFactory
{
    /// <summary>Serves the DTD and the entities of a schema or a catalog. A document's are ours to read.</summary>
    public ResourceResolver? Resolver { get; init; }

    /// <summary>The reader's namespaces and, through them, its name table.</summary>
    public XmlNamespaceManager? Namespaces { get; init; }

    /// <summary>
    /// The most characters that entities may ever produce, or 0 if the caller keeps that account itself.
    /// </summary>
    public long EntityCharacters { get; init; }

    /// <summary>
    /// Whether the caller reads the DOCTYPE itself. The reader then only refuses one that is out of place.
    /// </summary>
    public bool PassesOverDoctype { get; init; }

    /// <summary>The place that the reader gives its first character.</summary>
    public Place Start { get; init; } = Place.First;

    /// <summary>
    /// What the reader reports as its base address. With a resolver, that must be the resolver's own.
    /// </summary>
    public string BaseAddress { get; init; } = ResourceResolver.DocumentAddress;

    public XmlReader Create(TextReader text)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = Resolver switch
            {
                not null => DtdProcessing.Parse,
                _ when PassesOverDoctype => DtdProcessing.Ignore,
                _ => DtdProcessing.Prohibit,
            },
            XmlResolver = Resolver,
            MaxCharactersFromEntities = EntityCharacters,

            LineNumberOffset = (int)Start.Line - 1,
            LinePositionOffset = (int)Start.Column - 1,
        };
        return XmlReader.Create(
            text,
            settings,
            new XmlParserContext(null, Namespaces, null, null, null, null, BaseAddress, null, XmlSpace.None)
        );
    }
}
