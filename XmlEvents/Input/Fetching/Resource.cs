using XmlEvents.Input.Archives.Members;

namespace XmlEvents.Input.Fetching;

/// <summary>
/// Something that can name other resources: the document itself, or a DTD, an entity or a schema that was loaded.
/// </summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Address">What the identifiers inside it are relative to.</param>
/// <param name="Trust">What it may load, besides the folders and providers that the caller names.</param>
internal sealed record Resource(string Name, Uri Address, Trust Trust)
{
    /// <summary>Its decoded text; empty for the document itself.</summary>
    public string Text { get; init; } = "";

    /// <summary>The place of the first character of <see cref="Text"/>.</summary>
    public Place Start { get; init; } = Place.First;

    /// <summary>Its place in an archive, where the identifiers inside it are looked for too.</summary>
    public MemberAddress? Member { get; init; }

    /// <summary>Whether an identifier stands in the text as a literal of its own.</summary>
    public bool Spells(string systemId) =>
        Text.Contains($"\"{systemId}\"", StringComparison.Ordinal)
        || Text.Contains($"'{systemId}'", StringComparison.Ordinal);
}

/// <summary>All that decides what a request is answered with, and so what answers are cached by.</summary>
/// <param name="Request">What is wanted.</param>
/// <param name="Trust">That of the resource that asks.</param>
/// <param name="Member">Where the request leads in that resource's archive, if it does.</param>
internal readonly record struct Lookup(FetchRequest Request, Trust Trust, MemberAddress? Member = null)
{
    public static Lookup Of(FetchKind kind, string systemId, string? publicId, Resource namedBy)
    {
        Uri? address = systemId.Length > 0 ? UriReference.Resolve(namedBy.Address, systemId) : null;
        return new(
            new(kind, systemId, publicId, address),
            namedBy.Trust,
            address is null ? null : namedBy.Member?.Resolve(systemId)
        );
    }
}

/// <summary>Which local files a resource may load as declarations.</summary>
internal enum Trust
{
    /// <summary>None: it came from a string, a stream, an archive or the network.</summary>
    None,

    /// <summary>Those that end in .dtd, .ent, .mod or .xsd: it is a local document, or one's declarations.</summary>
    LocalDocument,

    /// <summary>Any: the caller named it, or something that the caller named includes it.</summary>
    Caller,
}
