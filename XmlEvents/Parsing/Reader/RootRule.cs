namespace XmlEvents.Parsing.Reader;

/// <summary>What a scanner expects at the top level.</summary>
internal enum RootRule
{
    /// <summary>One root, read from the document's start to its end.</summary>
    Document,

    /// <summary>One root, of which the scanner may see any parts (see <see cref="BatchParser"/>).</summary>
    One,

    /// <summary>Any number of top-level elements, of which the scanner may see any parts.</summary>
    Many,
}
