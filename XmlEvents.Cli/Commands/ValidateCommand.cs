using System.CommandLine;
using XmlEvents.Input.Documents;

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

    /// <summary>
    /// One thread at a time lists the documents, so it only looks into files on disk that may well be archives. The
    /// rest are opened by their workers, side by side and under the time limit.
    /// </summary>
    private static Unpacking UnpackingOf(string name) =>
        name == "-" || FileNames.IsXml(name) || SourceName.IsLive(name) ? Unpacking.WhenRead : Unpacking.WhenListed;

    /// <summary>A source that is opened by its worker belongs to one share, with all of its members.</summary>
    private static DocumentSequence DocumentsOf(
        SourceList sources,
        Share share,
        string? pattern,
        ScannerOptions options
    ) =>
        new(
            from found in sources.Found
            let unpacking = UnpackingOf(found.Name)
            where unpacking == Unpacking.WhenListed || share.Takes(found.Name)
            select new ListedSource(sources.Open(found), unpacking, found.Schema),
            pattern,
            options with
            {
                Logger = Terminal.Warnings,
            }
        )
        {
            Choose = document => document.Members is not null || share.Takes(document.Name) ? document : null,
        };

    private Tally Report(
        IEnumerable<ValidationReport> reports,
        Func<long?> count,
        ReportWriter writer,
        Action<long, long?> progress
    )
    {
        var tally = new Tally();
        bool showsBar = Terminal.Redirect is not null;
        Task<long?>? total = showsBar ? Task.Run(count) : null;
        foreach (ValidationReport report in reports)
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
        var share = Share.Parse(parsed.GetValue(_part));
        string? list = parsed.GetValue(_list);
        if (_sources.Names(parsed) is [] && list is null)
        {
            throw new UsageException(
                "Name the files to validate, or a list of them with --list. See 'xmlevents validate --help'."
            );
        }

        SourceList sources = _sources.Many(parsed, claims, list);
        sources.Claim();
        sources.RefuseOverwriting();
        string format = parsed.GetValue(_format) ?? "text";
        ValidationOptions options = ReadOptions(parsed, claims) with { Excerpts = format == "text" };
        IEnumerable<ValidationReport> reports = new XmlValidator(options).Validate(
            DocumentsOf(sources, share, _sources.Entry(parsed), options.Scanner)
        );
        long? Count() => sources.CanListTwice ? sources.Found.LongCount(found => share.Takes(found.Name)) : null;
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
                Report(reports, Count, writer, progress)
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
            // A reader that leaves early must not turn a run that was cut short into a success.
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
