namespace XmlEvents;

/// <summary>What an external resource is wanted as.</summary>
public enum FetchKind
{
    /// <summary>The external subset of the DTD.</summary>
    Dtd,

    /// <summary>An external parameter entity: more declarations.</summary>
    ParameterEntity,

    /// <summary>An external general entity: content of the document.</summary>
    Entity,

    /// <summary>An XSD schema.</summary>
    Schema,
}

/// <summary>A resource that a document, a DTD or a schema asks for.</summary>
/// <param name="Kind">What it is wanted as.</param>
/// <param name="SystemId">Its identifier as written. For a schema import without a location, this is empty.</param>
/// <param name="PublicId">
/// Its public identifier; for a schema, the namespace that is expected. Null if there is none.
/// </param>
/// <param name="Address">
/// The identifier resolved against the place that names it, or null if that makes no address.
/// </param>
public sealed record FetchRequest(FetchKind Kind, string SystemId, string? PublicId, Uri? Address);
