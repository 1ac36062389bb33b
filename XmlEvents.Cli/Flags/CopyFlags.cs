using System.CommandLine;
using XmlEvents.Records.Rewriting;

namespace XmlEvents.Cli;

/// <summary>The source and the flags that the commands which copy a document share.</summary>
internal sealed class CopyFlags
{
    private readonly SourceFlags _source = SourceFlags.ForOne();
    private readonly Option<long?> _threads = Flag.BatchThreads();

    /// <summary>The --output of a command that writes one document.</summary>
    public static Option<string?> OneOutput() =>
        Flag.Text(
            "--output",
            "FILE",
            "Write here, compressed if the name ends in .gz. The file is replaced only when the run is complete."
        );

    /// <summary>Adds the source, a command's own flags, and those that say how it is read.</summary>
    public void AddTo(Command command, IEnumerable<Option> own, IEnumerable<Option> reading)
    {
        _source.AddTo(command);
        command.AddAll([.. own, _threads, .. reading]);
    }

    /// <summary>The document, which is added to the claims.</summary>
    public OneDocument Document(ParseResult parsed, FileClaims claims) => _source.One(parsed, claims);

    /// <summary>Runs a copy of the document, with a progress bar if a person watches.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="document">The document.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="printsAsItGoes">Whether the copy goes to standard output.</param>
    /// <param name="copy">Makes the copy for a source and its options.</param>
    public RewriteResult Run(
        ParseResult parsed,
        OneDocument document,
        RecordOptions options,
        bool printsAsItGoes,
        Func<XmlSource, RecordOptions, DocumentCopy> copy
    )
    {
        options = options with { Threads = (int?)parsed.GetValue(_threads) ?? options.Threads };
        return document.Read(options.Scanner, input =>
            ProgressBar.ForBytes(input.Name, printsAsItGoes, options.Scanner, watched =>
                copy(input, options with { Scanner = watched }).Run()
            )
        );
    }
}
