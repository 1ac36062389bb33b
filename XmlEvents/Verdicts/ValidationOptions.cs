namespace XmlEvents;

/// <summary>What an <see cref="XmlValidator"/> checks, and how it runs a batch.</summary>
public sealed record ValidationOptions
{
    /// <summary>The schemas for every file, as paths or addresses. They override what a document declares.</summary>
    public IReadOnlyList<string> SchemaLocations
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The DTD for every file, as a path or an address. It overrides what a document declares.</summary>
    public string? DoctypeDtd { get; init; }

    /// <summary>
    /// What to validate against; <see cref="ValidationMode.Off"/> checks well-formedness alone. By default that follows
    /// from <see cref="SchemaLocations"/> or <see cref="DoctypeDtd"/>, and without them from each file's DOCTYPE and
    /// schema hints.
    /// </summary>
    public ValidationMode? Validation { get; init; }

    /// <summary>
    /// How files are read and what they may load. Reading is always strict and namespace-conformant. Its own validation
    /// settings, repair, and the callbacks that shape or extend a document are refused. Its other callbacks are called
    /// from several threads.
    /// </summary>
    public ScannerOptions Scanner { get; init; } = ScannerOptions.Default;

    /// <summary>How many validity errors are listed for one file. The rest are counted. The default is 100.</summary>
    public int MaxErrors
    {
        get;
        init => field = ScanLimits.Positive(value);
    } = 100;

    /// <summary>How many files are checked at once. A large file that is alone is parsed by so many threads. The default is the number of cores.</summary>
    public int Threads
    {
        get;
        init => field = ScanLimits.Positive(value);
    } = Environment.ProcessorCount;

    /// <summary>
    /// How long one file may take, up to 24 days, before it is reported as <see cref="XmlErrorCode.TimedOut"/>. The
    /// default is no limit.
    /// </summary>
    public TimeSpan? TimeLimit
    {
        get;
        init =>
            field =
                value <= TimeSpan.Zero || value?.TotalDays > 24
                    ? throw new ArgumentOutOfRangeException(
                        nameof(TimeLimit),
                        "A time limit must be positive, and at most 24 days."
                    )
                    : value;
    }

    /// <summary>
    /// Whether a local file with problems is read a second time, for <see cref="ValidationReport.ExcerptOf"/>. Off by
    /// default.
    /// </summary>
    public bool Excerpts { get; init; }

    /// <summary>Told how many files of a batch have been reported.</summary>
    public IProgress<long>? Progress { get; init; }
}
