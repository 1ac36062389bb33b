namespace XmlEvents.Cli;

/// <summary>How each document is counted.</summary>
/// <param name="Many">Whether it may have any number of roots.</param>
/// <param name="TakesSamples">Whether a few values are kept for each path.</param>
internal sealed record CountingRules(bool Many, bool TakesSamples)
{
    public PathCounts Count(XmlSource document, ScannerOptions options)
    {
        PathCounter counter = TakesSamples ? new PathSampler(document.Name) : new PathCounter(document.Name);
        var counts = new PathCounts(options.Limits.MaxNames);
        return Many
            ? XmlScanner.ManyRootsSax(document, counter, counts, options)
            : XmlScanner.SourceSax(document, counter, counts, options);
    }
}
