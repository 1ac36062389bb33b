namespace XmlEvents.Common;

/// <summary>
/// What our own code must know of an error beyond its code, so that nothing rests on a message's text.
/// </summary>
internal enum FaultDetail
{
    None,

    /// <summary>The input holds nothing but whitespace.</summary>
    EmptyInput,

    /// <summary>
    /// Text stands directly in a stream's element. That is well-formed, but no stream can deliver it.
    /// </summary>
    TextBetweenElements,

    /// <summary>A record's values do not fit the types that they were asked for in.</summary>
    UnreadableRecord,

    /// <summary>
    /// The fault showed at a record, but lies in what an ancestor keeps. Skipping the record is no cure.
    /// </summary>
    KeptElement,

    /// <summary>A declaration in the document's own DOCTYPE cannot be read.</summary>
    InDoctype,

    /// <summary>The DOCTYPE's text ran out, so that nothing may be wrong but that it was cut.</summary>
    AtEndOfDoctype,

    /// <summary>A declaration in a file of the DTD cannot be read.</summary>
    InDtdFile,
}
