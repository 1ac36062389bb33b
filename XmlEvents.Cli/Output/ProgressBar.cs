using Spectre.Console;

namespace XmlEvents.Cli;

/// <summary>
/// A bar with rate and time left, on standard error, shown only to a person whose screen the data does not share.
/// </summary>
internal static class ProgressBar
{
    /// <summary>Runs a job that reads one source.</summary>
    /// <param name="title">What the bar is called.</param>
    /// <param name="printsAsItGoes">Whether the job writes to standard output before it ends.</param>
    /// <param name="options">The job's options; with Quiet there is no bar.</param>
    /// <param name="job">Gets the options that feed the bar.</param>
    public static T ForBytes<T>(
        string title,
        bool printsAsItGoes,
        ScannerOptions options,
        Func<ScannerOptions, T> job
    ) =>
        IsWanted(printsAsItGoes, options.Quiet)
            ? Show(title, countsBytes: true, report => job(options with { Progress = new Reporter(report) }))
            : job(options);

    /// <summary>Runs a job that reports how many items are done, and of how many if it knows.</summary>
    public static T ForItems<T>(string title, bool printsAsItGoes, bool quiet, Func<Action<long, long?>, T> job) =>
        IsWanted(printsAsItGoes, quiet) ? Show(title, countsBytes: false, job) : job((_, _) => { });

    private static bool IsWanted(bool printsAsItGoes, bool quiet) =>
        !quiet && !Console.IsErrorRedirected && (Console.IsOutputRedirected || !printsAsItGoes);

    private static T Show<T>(string title, bool countsBytes, Func<Action<long, long?>, T> job)
    {
        var console = new ConsoleWithCursor(
            AnsiConsole.Create(
                new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
            )
        );
        ProgressColumn[] rate = countsBytes
            ? [new DownloadedColumn(), new TransferSpeedColumn()]
            : [new PercentageColumn()];
        Terminal.Redirect = line => console.Write(new Text(line + "\n"));
        try
        {
            return console
                .Progress()
                .AutoClear(true)
                .Columns([new TaskDescriptionColumn(), new ProgressBarColumn(), .. rate, new RemainingTimeColumn()])
                .Start(context =>
                {
                    ProgressTask task = context.AddTask(Spectre.Console.Markup.Escape(Terminal.Printable(title)));
                    return job(
                        (done, total) =>
                        {
                            task.IsIndeterminate = total is null;
                            task.MaxValue = total ?? done + 1;
                            task.Value = done;
                        }
                    );
                });
        }
        finally
        {
            Terminal.Redirect = null;
        }
    }

    private sealed class Reporter(Action<long, long?> report) : IProgress<ScanProgress>
    {
        public void Report(ScanProgress value) => report(value.BytesRead, value.TotalBytes);
    }
}
