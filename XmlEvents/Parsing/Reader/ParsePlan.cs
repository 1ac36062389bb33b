using XmlEvents.Parsing.Dtds;

namespace XmlEvents.Parsing.Reader;

/// <summary>What a validation needs of the parser and of its DTD.</summary>
internal record ParsePlan
{
    public static ParsePlan None { get; } = new();

    /// <summary>Whether the document is validated against its DTD.</summary>
    public bool ChecksDtd { get; init; }

    /// <summary>Whether <see cref="ScannerOptions.DoctypeDtd"/> wins over what the document declares.</summary>
    public bool OverridesDtd { get; init; }

    /// <summary>The DTDs that other documents have read, if the scan is one of a batch.</summary>
    public DtdBatch? Dtds { get; init; }

    /// <summary>Whether it may be validated against schemas, for which every prefix must be declared.</summary>
    public virtual bool HasSchemas => false;
}
