namespace XmlEvents.Input.Documents;

/// <summary>One thing to parse: a source that is no archive, or a member of one that is.</summary>
/// <param name="Source">Its name and its bytes.</param>
/// <param name="Schema">The schema that the caller names for its source alone.</param>
internal sealed record Document(XmlSource Source, string? Schema = null)
{
    public string Name => Source.Name;

    /// <summary>Where it stands among the others, if a job keeps count. Null if the call names just this one.</summary>
    public ListPlace? Place { get; init; }

    /// <summary>What the next document waits for, if this one is read alone.</summary>
    public Loan? Loan { get; init; } = Source.IsLent ? new() : null;

    /// <summary>The error of a failing archive, if it stands for the rest of one. Reading it fails so.</summary>
    public XmlScanException? Failure { get; init; }

    /// <summary>What its source holds, if that is unpacked <see cref="Unpacking.WhenRead"/>.</summary>
    public DocumentSequence? Members { get; init; }

    /// <summary>Adds its name to a problem that names only a DTD or a schema.</summary>
    /// <param name="problem">What ended the reading of this document.</param>
    /// <param name="lead">The words before the name, which released commands word differently.</param>
    public XmlProblem Naming(XmlProblem problem, string lead) =>
        problem.SourceName == Name ? problem : problem with { Message = $"{problem.Message} {lead} {Name}." };
}
