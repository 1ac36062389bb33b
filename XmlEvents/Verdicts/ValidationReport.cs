using XmlEvents.Input.Documents;

namespace XmlEvents;

/// <summary>The verdict on a file.</summary>
public enum ValidationStatus
{
    /// <summary>
    /// There is no verdict: the file or its schema cannot be had, there is nothing to validate against, or a limit was
    /// reached.
    /// </summary>
    Error,

    /// <summary>It was read to its end, its root was checked, and it has no error.</summary>
    Valid,

    /// <summary>It is well-formed, and breaks its DTD or schema.</summary>
    Invalid,

    /// <summary>It is not well-formed XML, whether or not it is also invalid.</summary>
    Malformed,
}

/// <summary>A file of a batch, with a schema of its own if it has one.</summary>
/// <param name="Source">The document.</param>
/// <param name="Schema">
/// The path or address of the schema that replaces the validator's own schemas or DTD for this file.
/// </param>
public sealed record ValidationInput(XmlSource Source, string? Schema = null);

/// <summary>The part of a source line around a problem.</summary>
/// <param name="Text">The text, with a space for each character that is unsafe to print.</param>
/// <param name="Offset">The index in the text of the problem's column.</param>
public sealed record SourceExcerpt(string Text, int Offset);

/// <summary>What validation found in one file.</summary>
public sealed class ValidationReport
{
    internal ValidationReport(string sourceName, ValidationStatus status, IReadOnlyList<XmlProblem> problems)
    {
        SourceName = sourceName;
        Status = status;
        Problems = problems;
    }

    /// <summary>The file or address.</summary>
    public string SourceName { get; }

    /// <summary>The verdict.</summary>
    public ValidationStatus Status { get; }

    /// <summary>Whether the status is <see cref="ValidationStatus.Valid"/>.</summary>
    public bool IsValid => Status == ValidationStatus.Valid;

    /// <summary>The errors in the order found, and then the warnings.</summary>
    public IReadOnlyList<XmlProblem> Problems { get; }

    /// <summary>How long the file took, with loading its DTD or schema if it was the first to need that.</summary>
    public TimeSpan Duration { get; internal set; }

    /// <summary>The documents to report on in its place, if its source proved to be an archive when it was read.</summary>
    internal DocumentSequence? Members { get; set; }

    internal Dictionary<Place, SourceExcerpt>? Excerpts { get; set; }

    /// <summary>
    /// The source line of a problem, if <see cref="ValidationOptions.Excerpts"/> is on and the line could be read
    /// again.
    /// </summary>
    /// <param name="problem">One of <see cref="Problems"/>.</param>
    public SourceExcerpt? ExcerptOf(XmlProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return problem.SourceName == SourceName ? Excerpts?.GetValueOrDefault(new(problem.Line, problem.Column)) : null;
    }

    /// <summary>The name and the status.</summary>
    public override string ToString() => $"{SafeText.Escape(SourceName)}: {Status}";
}
