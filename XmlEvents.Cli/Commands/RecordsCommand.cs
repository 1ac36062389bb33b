using System.CommandLine;
using System.CommandLine.Parsing;
using static XmlEvents.Cli.UsageException;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents records</c>.</summary>
internal sealed class RecordsCommand
{
    private readonly SourceFlags _sources = SourceFlags.ForMany();
    private readonly RecordFlags _flags = new();
    private readonly WhereFlag _where = new();
    private readonly FormatFlags _format = new();
    private readonly Option<long?> _limit = Flag.Number(
        "--limit",
        "Stop after so many records.",
        least: 0,
        most: long.MaxValue
    );
    private readonly Option<long?> _threads = Flag.BatchThreads();
    private readonly Option<bool> _skim = Flag.Switch(
        "--skim",
        "Parse only the records and their ancestors' tags; check the rest for nesting only."
    );
    private readonly Option<string?> _rejects = Flag.Text(
        "--rejects",
        "FILE",
        "With --skip-bad, keep the raw bytes of skipped records here."
    );
    private readonly Option<string?> _output = Flag.Text(
        "--output",
        "FILE",
        "Write here. The file is replaced only when the run is complete."
    );
    private readonly Option<string?> _checkpoint = Flag.Text(
        "--checkpoint",
        "FILE",
        "With --output, note progress here each second; the same command then resumes."
    );
    private readonly Option<string?> _plan = Flag.Text("--plan", "FILE", "A plan from 'split'.");
    private readonly Option<long?> _part = Flag.Number("--part", "Which part of the plan to read, from 0.", least: 0);

    public static Command Create()
    {
        var records = new RecordsCommand();
        var command = new Command(
            "records",
            "Print the selected elements of inputs of any size, in order, on every core and in flat memory."
        );
        records._sources.AddTo(command);
        command.AddAll([
            .. records._flags.Own,
            records._where.Option,
            .. records._format.All,
            records._limit,
            records._threads,
            records._skim,
            records._rejects,
            records._output,
            records._checkpoint,
            records._plan,
            records._part,
            .. records._flags.Scanning,
        ]);
        command.SetAction(records.Run);
        return command;
    }

    private static RecordPart ReadPart(string plan, long index)
    {
        Require(File.Exists(plan), $"The plan {plan} does not exist. Make one with 'xmlevents split'.");
        string? line = ResumeFile.Naming(plan, () =>
            File.ReadLines(plan).Where(line => !string.IsNullOrWhiteSpace(line)).ElementAtOrDefault((int)index)
        );
        RecordPart? part = line is null ? null : ResumeFile.Naming(plan, () => RecordPart.Parse(line));
        Require(
            part?.Index == index,
            $"The plan {plan} has no part {index} on its line {index + 1}. Parts are numbered from 0."
        );
        return part!;
    }

    /// <summary>The settings list each flag apart, which hides how --field and --xpath take turns.</summary>
    private static string ColumnOrder(ExportShape shape) =>
        shape.Fields.Any(field => field is XPathField)
            ? $" (in the order {string.Join(", ", shape.Fields.Select(field => field.Name))})"
            : "";

    private static void CheckWriter(RecordWriter? writer, ExportPaths paths, RecordOptions options)
    {
        if (writer?.CannotResume is not { } flags)
        {
            return;
        }

        Require(
            paths.Checkpoint is null,
            $"--checkpoint cannot be used with {flags}: that output is only known at the end."
        );
        if (writer is ParquetTableWriter)
        {
            ParquetTableWriter.RefuseTerminal(paths.Output);
        }

        if (options.Part is not null)
        {
            new ExportWarnings(options.Scanner.Quiet).Say(
                $"With {flags}, each part of a plan takes its shape from its own records. "
                    + "The parts can differ in their columns and types, so join them by name."
            );
        }
    }

    private int Run(ParseResult parsed)
    {
        var paths = new ExportPaths(parsed.GetValue(_output), parsed.GetValue(_rejects), parsed.GetValue(_checkpoint));
        string? plan = parsed.GetValue(_plan);
        long? part = parsed.GetValue(_part);
        var claims = new FileClaims();
        RecordOptions options = _flags.Read(parsed, claims);
        Require(
            paths.Checkpoint is null || paths.Output is not null,
            "--checkpoint needs --output: what went to standard output cannot be taken back."
        );
        Require(
            paths.Checkpoint is null || options.Scanner.Validation != ValidationMode.Dtd,
            "--checkpoint cannot be used with DTD validation, which needs the whole document, once. "
                + "With --validation off, --dtd still supplies entities."
        );
        Require(paths.Rejects is null || options.OnBadRecord is not null, "--rejects needs --skip-bad.");
        Require(plan is null == part is null, "--plan and --part go together.");
        SourceList sources = _sources.Many(parsed, claims);
        Require(plan is null || sources.IsSingle, "A plan divides one document, so --plan takes one source.");
        sources.Claim();
        claims.Reads("--plan", plan ?? "");

        options = options with
        {
            Skim = parsed.GetValue(_skim),
            Threads = (int?)parsed.GetValue(_threads) ?? options.Threads,
            Part = plan is null ? null : ReadPart(plan, part!.Value),
        };
        bool keepsChildren = options.Keep is not null;
        ExportShape shape = _format.Read(parsed, keepsChildren);
        RecordExpression? where = _where.Read(parsed, keepsChildren);
        options = options with { KeepFor = [.. shape.Fields.OfType<PathField>().Select(field => field.Path)] };
        using RecordWriter? writer = FormatFlags.WriterFor(shape, options.Threads);
        CheckWriter(writer, paths, options);
        if (!sources.IsSingle)
        {
            sources.RefuseMissing();
        }

        using var outputs = new OutputSet(claims);
        var export = new RecordExport(
            new(writer, where, new(shape)),
            parsed.GetValue(_limit),
            paths,
            outputs,
            Settings(parsed) + ColumnOrder(shape),
            sources.IsLive
        );
        string selector = _flags.Selector(parsed);
        return plan is null
            ? export.Run(new(sources, selector), options with { Entry = _sources.Entry(parsed) })
            : _sources
                .One(parsed, claims)
                .Read(options.Scanner, document => export.Run(new(document, selector), options));
    }

    /// <summary>
    /// The flags that shape the output, which a resumed run must repeat. The others may change, a limit that stopped
    /// the run among them.
    /// </summary>
    private string Settings(ParseResult parsed) =>
        string.Join(
            ' ',
            from result in parsed.CommandResult.Children.OfType<OptionResult>()
            let name = result.Option.Name
            where !result.Implicit && !name.StartsWith("--max-", StringComparison.Ordinal)
            where
                result.Option != _threads
                && result.Option != _output
                && result.Option != _checkpoint
                && result.Option != _plan
                && !HttpFlags.Options.Contains(result.Option)
                && name is not ("--quiet" or "--no-plain-lane" or "--allow-host" or "--fetch-path" or "--catalog")
            orderby name
            select string.Join(' ', result.Tokens.Select(token => token.Value).Prepend(name))
        );
}
