using System.CommandLine;
using XmlEvents.Records.Rewriting.Formatting;

namespace XmlEvents.Cli;

/// <summary><c>xmlevents format</c>.</summary>
internal sealed class FormatCommand
{
    private readonly CopyFlags _copy = new();
    private readonly ScannerFlags _scanner = new();
    private readonly Option<bool> _minify = Flag.Switch("--minify", "Take out the whitespace that is no text.");
    private readonly Option<bool> _ignoreSpaces = Flag.Switch(
        "--ignore-spaces",
        "Take spaces between two elements on one line for layout. By default they are text, as in <b>a</b> <i>b</i>."
    );
    private readonly Option<long?> _lookAhead = Flag.Number(
        "--look-ahead",
        "How many bytes into an element its first text may come (default 1M). Later text is an error.",
        most: FormatOptions.MostLookAhead
    );
    private readonly Option<string?> _output = CopyFlags.OneOutput();

    public static Command Create()
    {
        var format = new FormatCommand();
        var command = new Command("format", "Indent a document by two spaces, or minify it. Text keeps its bytes.");
        format._copy.AddTo(
            command,
            [format._minify, format._ignoreSpaces, format._lookAhead, format._output],
            format._scanner.Copying
        );
        command.SetAction(format.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var claims = new FileClaims();
        var options = new RecordOptions { Scanner = _scanner.Read(parsed, claims) };
        OneDocument document = _copy.Document(parsed, claims);
        string? path = parsed.GetValue(_output);
        var layout = new FormatOptions
        {
            Minify = parsed.GetValue(_minify),
            IgnoreSpaces = parsed.GetValue(_ignoreSpaces),
            LookAhead = (int?)parsed.GetValue(_lookAhead) ?? FormatOptions.DefaultLookAhead,
            Warn = new ExportWarnings(options.Scanner.Quiet).Say,
        };

        using var output = new DocumentOutput(path, claims, document.IsLive);
        var target = new FormatTarget(output.Stream, layout);
        _copy.Run(parsed, document, options, printsAsItGoes: path is null, (source, how) =>
            new(source, selector: null, target, how)
        );
        output.Complete();
        return ExitCode.Fine;
    }
}
