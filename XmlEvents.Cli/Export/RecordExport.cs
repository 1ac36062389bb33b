using System.Globalization;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>
/// One run of <c>records</c>: it writes the records and the rejects, and keeps the checkpoint in step with them.
/// </summary>
internal sealed class RecordExport
{
    private const int MillisecondsBetweenCheckpoints = 1000;

    private readonly RecordWriter? _writer;
    private readonly long? _limit;
    private readonly string _settings;
    private readonly ExportPaths _paths;
    private readonly OutputSet _outputs;
    private readonly ExportFiles _files;
    private long _written;
    private PassedSources _passed;
    private string? _sourcesHash;

    /// <param name="writer">How records are written, or null to count them.</param>
    /// <param name="limit">How many records to stop after.</param>
    /// <param name="paths">Where things go.</param>
    /// <param name="outputs">The set that those files join.</param>
    /// <param name="settings">What a checkpoint must have been made with.</param>
    /// <param name="isLive">Whether the source may be slow.</param>
    public RecordExport(
        RecordWriter? writer,
        long? limit,
        ExportPaths paths,
        OutputSet outputs,
        string settings,
        bool isLive
    )
    {
        _writer = writer;
        _limit = limit;
        _settings = settings;
        _paths = paths;
        _outputs = outputs;
        _files = ExportFiles.Add(outputs, paths, settings, isLive);
        _written = _files.Resumed?.Written ?? 0;
        _passed = _files.Resumed?.Passed ?? default;
    }

    private bool KeepsCheckpoints => _paths.Checkpoint is not null;

    private bool IsAtLimit => _written >= _limit;

    /// <summary>Returns the exit code.</summary>
    public int Run(ExportInput input, RecordOptions options)
    {
        bool skipsBad = options.OnBadRecord is not null;
        options = options with { Resume = _files.Resumed?.Checkpoint, OnBadSource = skipsBad ? _ => { } : null };
        _sourcesHash = KeepsCheckpoints ? input.HashNames() : null;
        if (IsAtLimit && (_paths.Output ?? _paths.Rejects) is not null)
        {
            CheckRunnable(input, options);
        }

        bool needsSchema = options.Scanner.Validation == ValidationMode.Schema;
        var rejects = new Rejects(_outputs, _files.Rejects, _files.Resumed?.Skipped ?? 0, needsSchema);
        if (skipsBad)
        {
            options = options with
            {
                OnBadRecord = rejects.Add,
                OnBadSource = fault => _passed = _passed.Report(fault),
            };
        }

        // The bar must be gone before a count is printed, or it would wipe it from the screen.
        _written = ProgressBar.ForBytes(
            input.Title,
            printsAsItGoes: _paths.Output is null && _writer is { PrintsAsItGoes: true },
            options.Scanner,
            watched =>
                _writer is null && _limit is null && !KeepsCheckpoints
                    ? input.Count(options with { Scanner = watched })
                    : WriteRecords(input, options with { Scanner = watched }, rejects)
        );
        Start(rejects);
        if (_writer is null)
        {
            _files.Output.Data.Write(Encoding.UTF8.GetBytes(_written.ToString(CultureInfo.InvariantCulture) + "\n"));
        }

        rejects.EndLine();
        _outputs.Complete();
        if (rejects.Count > 0)
        {
            Terminal.WriteError($"xmlevents: {rejects.Count} of {rejects.Count + _written} records skipped.");
        }

        if (_passed.Count > 0)
        {
            Terminal.WriteError(
                $"xmlevents: {_passed.Count} source{(_passed.Count == 1 ? "" : "s")} not read to the end."
            );
        }

        return Math.Max(_passed.Exit, rejects.Count > 0 ? ExitCode.InputAtFault : ExitCode.Fine);
    }

    /// <summary>Reads up to a record that is not wanted, so that a job which cannot run replaces no file.</summary>
    private static void CheckRunnable(ExportInput input, RecordOptions options)
    {
        try
        {
            _ = input.Read(_ => true, options).Any();
        }
        catch (XmlScanException e) when (ExitCode.For(e.Problem) == ExitCode.InputAtFault)
        {
            // The fault lies past the limit.
        }
    }

    private static FileMark MarkOf(OutputFile? file) => file is ResumableOutput resumable ? resumable.Mark : default;

    private void Start(Rejects rejects)
    {
        _outputs.Start();
        rejects.WriteHeld();
    }

    /// <summary>Returns how many records have been written, also by the run that this one resumes.</summary>
    private long WriteRecords(ExportInput input, RecordOptions options, Rejects rejects)
    {
        using IEnumerator<PreparedRecord> records = input.Read(Prepare, options).GetEnumerator();
        bool MoveNext() => !IsAtLimit && records.MoveNext();

        // Only a record or the end shows that the source, its schemas and the checkpoint are all in order.
        bool hasRecord = MoveNext();
        Start(rejects);
        if (_files.Resumed is { } resumed && resumed.Sources != _sourcesHash && !options.Scanner.Quiet)
        {
            Terminal.WriteError(
                "xmlevents: The list of sources has changed after the point of resuming. "
                    + "The output follows the new list."
            );
        }

        DataOutput output = _files.Output.Data;
        var warnings = new ExportWarnings(options.Scanner.Quiet);
        _writer?.Start(output, isFirst: options is { Resume: null, Part: null or { Index: 0 } }, warnings);
        for (long due = Environment.TickCount64 + MillisecondsBetweenCheckpoints; hasRecord; hasRecord = MoveNext())
        {
            records.Current.Notes?.ForEach(note => note(warnings));
            _writer?.Write(records.Current.Value!, output);
            _written++;
            if (records.Current.After is { } checkpoint && Environment.TickCount64 >= due)
            {
                Save(checkpoint, rejects.Count);
                due = Environment.TickCount64 + MillisecondsBetweenCheckpoints;
            }
        }

        _writer?.Finish(output, warnings);
        return _written;
    }

    /// <summary>The workers' share.</summary>
    private PreparedRecord Prepare(RecordNode record)
    {
        var notes = new RecordNotes(record);
        return new(_writer?.Prepare(record, notes), notes.Deferred, KeepsCheckpoints ? record.Checkpoint : null);
    }

    private void Save(RecordCheckpoint checkpoint, long skipped) =>
        _outputs.SaveState(() =>
            new ResumeFile(checkpoint, _settings, _written, skipped, MarkOf(_files.Output), MarkOf(_files.Rejects))
            {
                Sources = _sourcesHash,
                Passed = _passed,
            }.ToJson()
        );

    private readonly record struct PreparedRecord(
        object? Value,
        List<Action<ExportWarnings>>? Notes,
        RecordCheckpoint? After
    );
}
