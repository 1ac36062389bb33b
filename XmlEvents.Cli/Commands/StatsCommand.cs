using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents stats</c>.</summary>
internal static class StatsCommand
{
    public static Command Create()
    {
        var sources = SourceFlags.ForMany();
        Option<string?> format = Flag.Choice("--format", "How to print the counts (default text).", "text", "json");
        Option<bool> skipBad = Flag.Switch(
            "--skip-bad",
            "Report a document that cannot be read, leave it out and go on. The exit code is then 1 or 2."
        );
        Option<bool> many = Flag.ManyRoots();
        Option<bool> samples = Flag.Switch("--samples", "Show the first three different values at each path.");
        Option<long?> threads = Flag.ParsingThreads();
        var flags = new ScannerFlags();
        var command = new Command(
            "stats",
            "Count the elements and attributes at each path, in one pass. A good first look at unknown files."
        );
        sources.AddTo(command);
        command.AddAll([format, many, samples, skipBad, threads, .. flags.All]);
        command.SetAction(parsed =>
        {
            FileClaims claims = FileClaims.ForPrinting();
            SourceList list = sources.Many(parsed, claims);
            list.Claim();
            list.RefuseOverwriting();
            ScannerOptions options = flags.Read(parsed, claims) with { Threads = (int?)parsed.GetValue(threads) };
            list.RefuseMissing();
            var job = new CountingJob(list, sources.Entry(parsed))
            {
                Many = parsed.GetValue(many),
                TakesSamples = parsed.GetValue(samples),
                SkipsBad = parsed.GetValue(skipBad),
            };
            string title = list.IsSingle ? list.Sources.First().Name : "Counting";
            PathCounts counts = ProgressBar.ForBytes(title, printsAsItGoes: false, options, job.Run);
            if (counts.OmitsAttributes)
            {
                WarnOfOmittedAttributes(list.IsSingle ? title : "<sources>", options.Limits);
            }

            using DataOutput output = DataOutput.Standard();
            if (parsed.GetValue(format) == "json")
            {
                StatsJson.Print(counts, job.TakesSamples, output);
            }
            else
            {
                StatsText.Print(counts, output);
            }

            return job.ExitCode;
        });
        return command;
    }

    private static void WarnOfOmittedAttributes(string sourceName, ScanLimits limits) =>
        Terminal.Report(
            new(
                XmlErrorCode.Unchecked,
                $"Attributes have more than {limits.MaxNames} distinct paths, and the rest are only in the total. "
                    + "Raise --max-names to list them.",
                sourceName
            )
        );
}
