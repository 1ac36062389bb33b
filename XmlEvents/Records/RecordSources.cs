namespace XmlEvents.Records;

/// <summary>What a call reads: one source or a sequence. Any of them may be an archive.</summary>
/// <param name="All">The sources.</param>
/// <param name="Lone">The source, if the call takes just one.</param>
internal sealed record RecordSources(IEnumerable<XmlSource> All, XmlSource? Lone)
{
    /// <summary>What messages call them.</summary>
    public string Name => Lone?.Name ?? "<sources>";

    public static RecordSources One(XmlSource source, RecordOptions? options)
    {
        ArgumentNullException.ThrowIfNull(source);
        bool isFromOtherPart =
            options is { Resume: { Bookmark: var resume, RecordNumber: var done }, Part.Bookmark: { } part }
            && (resume.End != part.End || done <= part.RecordsBefore || resume.Job.Listed is not null);
        return isFromOtherPart
            ? throw new XmlScanException(
                XmlErrorCode.BadCheckpoint,
                "The checkpoint was not made in this part of the plan.",
                source.Name
            )
            : new([source], source);
    }

    public static RecordSources Many(IEnumerable<XmlSource> sources, RecordOptions? options)
    {
        ArgumentNullException.ThrowIfNull(sources);
        ScannerOptions.Refuse(options?.Part is not null, "Part (--plan)", "a plan divides one document.");
        ScannerOptions.Refuse(
            options?.Scanner is { Continuation: not null } or { ContinuationAsync: not null },
            nameof(ScannerOptions.Continuation),
            "it continues one source, and not each of many."
        );
        return new(sources, null);
    }
}
