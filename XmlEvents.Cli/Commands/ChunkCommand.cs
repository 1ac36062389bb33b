using System.CommandLine;
using XmlEvents.Records.Rewriting.Chunks;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents chunk</c>.</summary>
internal sealed class ChunkCommand
{
    private readonly CopyFlags _copy = new();
    private readonly RecordFlags _flags = new();
    private readonly Option<long?> _records = Flag.Number("--records", "Records in a chunk.", most: long.MaxValue);
    private readonly Option<long?> _size = Flag.Number(
        "--size",
        "Bytes in a finished chunk at most, before compression. A larger record gets a file to itself.",
        most: long.MaxValue
    );
    private readonly Option<string> _output = new("--output")
    {
        HelpName = "PATTERN",
        Required = true,
        Description =
            "The files, as in 'part-{n}.xml', compressed if that ends in .gz. They appear when all are whole.",
    };
    private readonly Option<long?> _maxHeaderSize = Flag.Number(
        "--max-header-size",
        "Bytes of the prolog, start tags and headers that a chunk repeats (default 4M).",
        most: 256 << 20
    );

    public static Command Create()
    {
        var chunk = new ChunkCommand();
        var command = new Command("chunk", "Cut a document into documents that stand alone, and print their names.");
        chunk._copy.AddTo(
            command,
            [.. chunk._flags.OfOneDocument, chunk._records, chunk._size, chunk._output, chunk._maxHeaderSize],
            chunk._flags.Copying
        );
        command.SetAction(chunk.Run);
        return command;
    }

    private static void PrintNames(OutputSeries series)
    {
        using DataOutput output = DataOutput.Standard();
        using StreamWriter lines = output.CreateTextWriter();
        for (long number = 1; number <= series.Count; number++)
        {
            lines.WriteLine(Terminal.Printable(series.Name(number)));
        }
    }

    private ChunkLimits Limits(ParseResult parsed)
    {
        long? records = parsed.GetValue(_records);
        long? size = parsed.GetValue(_size);
        UsageException.Require(records.HasValue != size.HasValue, "Give either --records or --size.");
        return new(records ?? size!.Value, CountsBytes: size.HasValue)
        {
            MaxHeaderSize = (int?)parsed.GetValue(_maxHeaderSize) ?? ChunkLimits.DefaultHeaderSize,
        };
    }

    private int Run(ParseResult parsed)
    {
        ChunkLimits limits = Limits(parsed);
        var names = new NamePattern("--output", parsed.GetRequiredValue(_output));
        bool isCompressed = DocumentOutput.IsCompressed(names.Text);
        var claims = new FileClaims();
        claims.AppendsToStandardOutput();
        RecordOptions options = _flags.Read(parsed, claims);
        OneDocument document = _copy.Document(parsed, claims);
        var skipped = new SkippedRecords();
        options = options with { OnBadRecord = options.OnBadRecord is null ? null : skipped.Report };
        string name = "";

        using var series = new OutputSeries(names, claims);
        var files = new ChunkFiles(series, isCompressed, parsed.GetValue(_size) ?? long.MaxValue);
        var target = new ChunkTarget(files, limits);
        RewriteResult result = _copy.Run(parsed, document, options, printsAsItGoes: false, (source, how) =>
        {
            name = source.Name;
            return new(source, _flags.Selector(parsed), target, how);
        });
        series.Complete();

        var warnings = new ExportWarnings(options.Scanner.Quiet);
        var surroundings = new ChunkSurroundings(names, warnings);
        files.SayOversized(warnings);
        surroundings.SayLeftovers(series.Count);
        surroundings.SayMissingFiles(name, target.Doctype);
        skipped.SayCount(others: result.Kept);
        PrintNames(series);
        return skipped.Count > 0 ? ExitCode.InputAtFault : ExitCode.Fine;
    }
}
