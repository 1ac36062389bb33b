using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text;
using XmlEvents.Cli;

PooledArrays.CollectsBeforeHuge = true;

var root = new Command(
    "xmlevents",
    "Reads XML of any size in flat memory, and says plainly what is wrong with it.\n"
        + "Exit code: 0 fine, 1 the input is at fault, 2 the job could not run."
)
{
    ParseCommand.Create(),
    EventsCommand.Create(),
    StatsCommand.Create(),
    RecordsCommand.Create(),
    SplitCommand.Create(),
    FilterCommand.Create(),
    ChunkCommand.Create(),
    FormatCommand.Create(),
    StreamCommand.Create(),
    ValidateCommand.Create(),
    CompletionCommand.Create(),
    new HelpOption { Recursive = true },
    new VersionOption(),
};

// A file's name may start with '@'.
ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
try
{
    if (!OperatingSystem.IsWindows())
    {
        Unix.IgnoreFileSizeSignal();
    }

    if (parsed.Action is ParseErrorAction)
    {
        string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
        string errors = string.Join(" ", HttpFlags.ErrorsWithoutSecrets(parsed).Take(2).Select(OnOneLine));
        throw new UsageException($"{errors} See 'xmlevents {command}--help'.");
    }

    // Help and the version go the way of all output, so that a failed write is told alike.
    using var help = new StringWriter();
    int exitCode = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = help });
    if (parsed.Action is HelpAction)
    {
        help.Write(HelpExamples.For(parsed.CommandResult.Command.Name));
    }

    if (help.ToString() is [_, ..] text)
    {
        using DataOutput output = DataOutput.Standard();
        output.Write(Encoding.UTF8.GetBytes(text));
    }

    return exitCode;
}
catch (Exception e)
{
    return Ending.Report(e);
}

// The parser lists the choices of a flag on indented lines.
static string OnOneLine(string message) =>
    message.Split(["\r\n\t", "\n\t"], StringSplitOptions.None) is [var lead, _, ..] lines
        ? $"{lead} {string.Join(", ", lines.Skip(1))}."
        : message;
