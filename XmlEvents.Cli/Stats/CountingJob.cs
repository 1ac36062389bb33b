using XmlEvents.Common.Pool;
using XmlEvents.Input.Documents;

namespace XmlEvents.Cli;

/// <summary>Counts the paths of many documents side by side, and adds them up in the documents' order.</summary>
/// <param name="sources">The sources.</param>
/// <param name="pattern">The members that are wanted from archives.</param>
internal sealed class CountingJob(SourceList sources, string? pattern)
{
    private const int DocumentsAheadPerThread = 16;
    private const long LargeMember = 32 << 20;

    /// <summary>Whether a document may have any number of roots.</summary>
    public bool Many { get; init; }

    /// <summary>Whether a few values are kept for each path.</summary>
    public bool TakesSamples { get; init; }

    /// <summary>Whether a bad document is reported and left out. Otherwise it ends the job.</summary>
    public bool SkipsBad { get; init; }

    /// <summary>What the documents that were left out make of the run.</summary>
    public int ExitCode { get; private set; }

    public PathCounts Run(ScannerOptions options)
    {
        int threads = options.Threads ?? Environment.ProcessorCount;
        using var queue = new DocumentQueue<Counted>(
            new(sources.Sources.Select(source => new ListedSource(source)), pattern, options)
            {
                Choose = document => IsLargeMember(document) ? document with { Loan = new() } : document,
            },
            new(threads, threads * DocumentsAheadPerThread, CallerWorks.Never),
            (document, _) => new(Count(document, options)),
            new()
        );
        PathCounts? total = null;
        long bytes = 0;
        while (ReadMode.Result(queue.NextAsync(ReadMode.Blocking)) is { } counted)
        {
            counted.Warnings.ForEach(Terminal.WriteError);
            if (counted.Counts is null)
            {
                Skip(counted.Error!);
            }
            else
            {
                total = total?.Add(counted.Counts, counted.Name) ?? counted.Counts;
            }

            options.Progress?.Report(new(bytes += counted.Length, null));
        }

        return total ?? new(options.Limits.MaxNames);
    }

    /// <summary>Such a member is read alone, with every thread.</summary>
    private static bool IsLargeMember(Document document) =>
        document.Source is { IsMember: true, KnownLength: >= LargeMember };

    private Counted Count(Document document, ScannerOptions options)
    {
        // The only document can show its own progress, and its warnings as they come.
        bool isOnly = sources.IsSingle && !document.Source.IsMember;
        var counted = new Counted(document.Name, document.Source.KnownLength ?? 0, []);
        ScannerOptions reading = isOnly
            ? options
            : options with
            {
                Progress = null,
                Threads = IsLargeMember(document) ? options.Threads : 1,
                Logger = Terminal.WarningsTo(counted.Warnings.Add),
            };
        PathCounter counter = TakesSamples ? new PathSampler(document.Name) : new PathCounter(document.Name);
        var counts = new PathCounts(options.Limits.MaxNames);
        try
        {
            return counted with
            {
                Counts = Many
                    ? XmlScanner.ManyRootsSax(document.Source, counter, counts, reading)
                    : XmlScanner.SourceSax(document.Source, counter, counts, reading),
            };
        }
        catch (XmlScanException e)
        {
            return counted with { Error = isOnly ? e.Problem : document.Naming(e.Problem, "It was met while reading") };
        }
        finally
        {
            document.Loan?.GiveBack();
        }
    }

    private void Skip(XmlProblem problem)
    {
        if (!SkipsBad || problem.Code is XmlErrorCode.BadSchema or XmlErrorCode.BadCatalog)
        {
            throw new XmlScanException(problem);
        }

        Terminal.Report(problem with { Message = $"{problem.Message} It was left out of the counts." });
        ExitCode = Math.Max(ExitCode, Cli.ExitCode.For(problem));
    }

    private sealed record Counted(
        string Name,
        long Length,
        List<string> Warnings,
        PathCounts? Counts = null,
        XmlProblem? Error = null
    );
}
