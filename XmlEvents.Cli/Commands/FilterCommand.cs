using System.CommandLine;
using XmlEvents.Query;
using XmlEvents.Records.Rewriting;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents filter</c>.</summary>
internal sealed class FilterCommand
{
    private readonly CopyFlags _copy = new();
    private readonly RecordFlags _flags = new();
    private readonly WhereFlag _where = new();
    private readonly Option<string[]> _drop = Flag.Repeatable(
        "--drop",
        "PATH",
        "Remove elements or attributes from each record, by a path from it: secret, @id, a/b[@k='v']/@c, //name."
    );
    private readonly Option<long?> _limit = Flag.Number(
        "--limit",
        "Keep only the first so many records. All that is no record stays, so the document is whole.",
        least: 0,
        most: long.MaxValue
    );
    private readonly Option<string?> _output = CopyFlags.OneOutput();

    public static Command Create()
    {
        var filter = new FilterCommand();
        var command = new Command(
            "filter",
            "Copy a document with fewer or smaller records. Everything else keeps its bytes."
        );
        filter._copy.AddTo(
            command,
            [.. filter._flags.Own, filter._where.Option, filter._drop, filter._limit, filter._output],
            [.. filter._flags.Copying, filter._flags.DefaultAttributes]
        );
        command.SetAction(filter.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var claims = new FileClaims();
        RecordOptions options = _flags.Read(parsed, claims);
        OneDocument document = _copy.Document(parsed, claims);

        // A bad selector is refused before any file is opened.
        SelectorParser.Parse(_flags.Selector(parsed));
        var filter = new RecordFilter(
            _where.Read(parsed, keepsChildren: options.Keep is not null),
            Array.ConvertAll(parsed.GetValue(_drop) ?? [], text => new DropPath(text))
        );
        var skipped = new SkippedRecords();
        options = options with { OnBadRecord = options.OnBadRecord is null ? null : skipped.Report };
        string? path = parsed.GetValue(_output);
        long limit = parsed.GetValue(_limit) ?? long.MaxValue;
        string name = "";

        using var output = new DocumentOutput(path, claims, document.IsLive);
        var target = new RewriteTarget(output.Stream, needsRoot: !options.Many);
        RewriteResult result = _copy.Run(parsed, document, options, printsAsItGoes: path is null, (source, how) =>
        {
            name = source.Name;
            return new(source, _flags.Selector(parsed), target, how, filter.Function) { Limit = limit };
        });
        output.Complete();

        filter.SayWarnings(name, result, isWhole: result.Kept + result.Replaced < limit, new(options.Scanner.Quiet));
        skipped.SayCount(others: result.Kept + result.Replaced + result.Dropped);
        return skipped.Count > 0 ? ExitCode.InputAtFault : ExitCode.Fine;
    }
}
