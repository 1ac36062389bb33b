namespace XmlEvents.Cli;

/// <summary>What the flags ask of the output. Their combination has been checked.</summary>
internal sealed record ExportShape
{
    /// <summary>A word of --format.</summary>
    public required string Format { get; init; }

    /// <summary>The fields in order, and last that of --source-field. Empty if whole records are written.</summary>
    public required Field[] Fields { get; init; }

    /// <summary>The name of --source-field, or null.</summary>
    public required string? SourceField { get; init; }

    /// <summary>The names of --array, or null.</summary>
    public required IReadOnlySet<string>? Arrays { get; init; }

    public required bool GuardsFormulas { get; init; }

    /// <summary>Whether each key of JSON has one type throughout.</summary>
    public required bool IsStable { get; init; }

    /// <summary>The most distinct paths that found columns or stable keys may have.</summary>
    public required int MaxPaths { get; init; }

    /// <summary>
    /// Whether the text of whole records is trimmed, outside <c>xml:space="preserve"</c>. Fields never do.
    /// </summary>
    public required bool Trims { get; init; }
}
