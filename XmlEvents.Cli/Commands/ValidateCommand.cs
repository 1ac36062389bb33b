using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents validate</c>.</summary>
internal sealed class ValidateCommand
{
    private readonly SourceFlags _sources = SourceFlags.ForMany("PATH", isOptional: true);
    private readonly Option<string?> _list = Flag.Text(
        "--list",
        "FILE",
        "A file with a line 'file' or 'file<TAB>schema' for each document; '-' for standard input."
    );
    private readonly Option<string?> _format = Flag.Choice(
        "--format",
        "How to report (default text).",
        "text",
        "jsonl",
        "junit",
        "sarif"
    );
    private readonly Option<string?> _part = Flag.Text(
        "--part",
        "K/N",
        "Take only share K of the batch: 0 to N-1, or 1 to N, since N is 0 again. "
            + "A file's or a member's share depends on its name alone."
    );
    private readonly Option<long?> _maxErrors = Flag.Number(
        "--max-errors",
        "Errors listed for one file (default 100)."
    );
    private readonly Option<long?> _threads = Flag.Number(
        "--threads",
        "Files checked at once (default: the number of cores).",
        most: 1024
    );
    private readonly Option<TimeSpan?> _timeLimit = Flag.Seconds(
        "--time-limit",
        "How long one file may take before its status is error (default: no limit)."
    );
    private readonly ScannerFlags _flags = new();
    private readonly MistakenInputs _mistaken = new();

    public static Command Create()
    {
        var self = new ValidateCommand();
        var command = new Command(
            "validate",
            "Validate files against XSD schemas or DTDs, on all cores. "
                + "With no --schema or --dtd, each file's own DOCTYPE or schema hints are used."
        );
        self._sources.AddTo(command);
        command.AddAll(self._list, self._format, self._part, self._maxErrors, self._threads, self._timeLimit);
        command.AddAll(self._flags.Reading);
        command.SetAction(self.Run);
        return command;
    }

    private Tally Report(BatchVerdicts verdicts, BatchInput batch, ReportWriter writer, Action<long, long?> progress)
    {
        var tally = new Tally();
        bool showsBar = Terminal.Redirect is not null;
        Task<long?>? total = showsBar ? Task.Run(batch.TryCount) : null;
        foreach (ValidationReport report in verdicts.Read())
        {
            tally.Add(report.Status);
            _mistaken.Watch(report);
            writer.Write(report);

            // An archive was counted as one file.
            progress(
                tally.Total,
                total is { IsCompletedSuccessfully: true } && total.Result >= tally.Total ? total.Result : null
            );
        }

        return tally;
    }

    private int Run(ParseResult parsed)
    {
        FileClaims claims = FileClaims.ForPrinting();
        var batch = new BatchInput(_sources.Names(parsed), parsed.GetValue(_list), parsed.GetValue(_part), claims);
        string format = parsed.GetValue(_format) ?? "text";
        batch.Claim();
        ValidationOptions options = ReadOptions(parsed, claims) with { Excerpts = format == "text" };
        var verdicts = new BatchVerdicts(
            new(options),
            batch,
            SourceFlags.Opener(parsed),
            _sources.Entry(parsed),
            options.Scanner with
            {
                Logger = Terminal.Warnings,
            }
        );
        bool quiet = options.Scanner.Quiet;
        try
        {
            using DataOutput output = DataOutput.Standard(isLive: true);
            using ReportWriter writer = format switch
            {
                "jsonl" => new JsonLinesReport(output),
                "junit" => new JUnitReport(output),
                "sarif" => new SarifReport(output),
                _ => new TextReport(output, quiet),
            };
            Tally tally = ProgressBar.ForItems("Validating", printsAsItGoes: format != "text", quiet, progress =>
                Report(verdicts, batch, writer, progress)
            );
            writer.Finish(tally);
            if (_mistaken.Explanation is { } explanation && !quiet)
            {
                Terminal.WriteError(explanation);
            }

            return tally.ExitCode;
        }
        catch (OutputClosedException)
        {
            // A reader that leaves early must not turn a batch that was cut short into a success.
            return ExitCode.CouldNotRun;
        }
    }

    private ValidationOptions ReadOptions(ParseResult parsed, FileClaims claims)
    {
        ScannerOptions scanner = _flags.Read(parsed, claims);
        var defaults = new ValidationOptions();
        return new()
        {
            Validation = _flags.Validation(parsed),
            SchemaLocations = scanner.SchemaLocations,
            DoctypeDtd = scanner.DoctypeDtd,
            Scanner = scanner with
            {
                Validation = ValidationMode.Off,
                SchemaLocations = [],
                DoctypeDtd = null,
                Logger = null,
            },
            MaxErrors = (int?)parsed.GetValue(_maxErrors) ?? defaults.MaxErrors,
            Threads = (int?)parsed.GetValue(_threads) ?? defaults.Threads,
            TimeLimit = parsed.GetValue(_timeLimit),
        };
    }
}
