namespace XmlEvents.Validation.Xsd;

/// <summary>The values of an element's xsi:schemaLocation and xsi:noNamespaceSchemaLocation.</summary>
internal readonly record struct SchemaHints(string? Pairs, string? NoNamespace)
{
    public bool IsEmpty => string.IsNullOrWhiteSpace(Pairs) && string.IsNullOrWhiteSpace(NoNamespace);

    private string[] Words => (Pairs ?? "").Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public IEnumerable<(string Namespace, string Location)> Locations() =>
        Words.Length % 2 == 0
            ? Written()
            : throw new Fault(
                XmlErrorCode.BadSchema,
                "xsi:schemaLocation must hold pairs of a namespace and a location."
            );

    /// <summary>Whether these hints, which stand below the root, name a schema that is not in use.</summary>
    /// <param name="schema">The schemas in use, or null.</param>
    /// <param name="root">The root's hints.</param>
    public bool GoBeyond(CompiledSchema? schema, SchemaHints root) =>
        Written()
            .Except(root.Written())
            .Any(hint =>
                schema?.Set.Contains(hint.Namespace) != true
                || root.Written().Any(first => first.Namespace == hint.Namespace)
            );

    private IEnumerable<(string Namespace, string Location)> Written()
    {
        IEnumerable<(string, string)> pairs = Words.Chunk(2).Select(pair => (pair[0], pair[^1]));
        return string.IsNullOrWhiteSpace(NoNamespace) ? pairs : pairs.Append(("", NoNamespace.Trim()));
    }
}
