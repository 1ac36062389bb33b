using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>Counts the paths of many documents side by side, and adds them up in the documents' order.</summary>
/// <param name="sources">The sources.</param>
/// <param name="rules">How each document is counted.</param>
/// <param name="pattern">The members that are wanted from archives.</param>
/// <param name="threads">How many documents are read at once.</param>
/// <param name="skipsBad">Whether a bad document is reported and left out. Otherwise it ends the job.</param>
internal sealed class CountingJob(SourceList sources, CountingRules rules, string? pattern, int threads, bool skipsBad)
{
    private const int DocumentsAheadPerThread = 16;
    private const long LargeMember = 32 << 20;

    /// <summary>What the documents that were left out make of the run.</summary>
    public int ExitCode { get; private set; }

    public PathCounts Run(ScannerOptions options)
    {
        // A worker may be stuck in a pipe after an error, so these are left to the end of the process.
        IEnumerator<XmlSource> documents = sources
            .Sources.SelectMany(source => SourceList.WithFailureLast(source.Entries(pattern, options)))
            .GetEnumerator();
        var pool = new OrderedPool<Counted>(
            new(threads, threads * DocumentsAheadPerThread, CallerWorks.Never),
            () => new Worker(documents, rules, options, sources.IsSingle),
            new()
        );
        try
        {
            PathCounts? total = null;
            long bytes = 0;
            while (ReadMode.Result(pool.NextAsync(ReadMode.Blocking)) is { } counted)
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
        finally
        {
            pool.Stop();
        }
    }

    private void Skip(XmlProblem problem)
    {
        if (!skipsBad || problem.Code is XmlErrorCode.BadSchema or XmlErrorCode.BadCatalog)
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
        PathCounts? Counts,
        XmlProblem? Error
    );

    private sealed class Worker(
        IEnumerator<XmlSource> documents,
        CountingRules rules,
        ScannerOptions options,
        bool isSingle
    ) : IPoolWorker<Counted>
    {
        private XmlSource? _taken;
        private Counted? _counted;

        public ValueTask<bool> TakeAsync()
        {
            _taken = documents.MoveNext() ? documents.Current : null;

            // What is only lent must be read before the next document is taken. A large member gets every thread.
            _counted = _taken is not null && (_taken.IsLent || IsLargeMember(_taken)) ? Count(_taken) : null;
            return new(_taken is not null);
        }

        public ValueTask<Counted> RunAsync(Action<Counted> writeOff) => new(_counted ?? Count(_taken!));

        private static bool IsLargeMember(XmlSource document) =>
            document is { IsMember: true, KnownLength: >= LargeMember };

        private Counted Count(XmlSource document)
        {
            // A document that is alone can show its own progress, and its warnings as they come.
            bool isAlone = isSingle && !document.IsMember;
            var counted = new Counted(document.Name, document.KnownLength ?? 0, [], null, null);
            ScannerOptions reading = isAlone
                ? options
                : options with
                {
                    Progress = null,
                    Threads = IsLargeMember(document) ? options.Threads : 1,
                    Logger = Terminal.WarningsTo(counted.Warnings.Add),
                };
            try
            {
                return counted with { Counts = rules.Count(document, reading) };
            }
            catch (XmlScanException e) when (!isAlone && e.SourceName != document.Name)
            {
                // A problem in a DTD would not say which document it befell.
                return counted with
                {
                    Error = e.Problem with
                    {
                        Message = $"{e.Problem.Message} It was met while reading {document.Name}.",
                    },
                };
            }
            catch (XmlScanException e)
            {
                return counted with { Error = e.Problem };
            }
        }
    }
}
