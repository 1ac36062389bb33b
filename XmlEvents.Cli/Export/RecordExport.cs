using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>
/// One run of <c>records</c>: it writes the records and the rejects, and keeps the checkpoint in step with them.
/// </summary>
internal sealed class RecordExport
{
    private const int MillisecondsBetweenCheckpoints = 1000;

    private readonly RecordWork _work;
    private readonly long? _limit;
    private readonly string _settings;
    private readonly ExportPaths _paths;
    private readonly OutputSet _outputs;
    private readonly ExportFiles _files;
    private long _written;
    private PassedSources _passed;
    private string? _sourcesHash;

    /// <param name="work">What is done with each record.</param>
    /// <param name="limit">How many records to stop after.</param>
    /// <param name="paths">Where things go.</param>
    /// <param name="outputs">The set that those files join.</param>
    /// <param name="settings">What a checkpoint must have been made with.</param>
    /// <param name="isLive">Whether the source may be slow.</param>
    public RecordExport(
        RecordWork work,
        long? limit,
        ExportPaths paths,
        OutputSet outputs,
        string settings,
        bool isLive
    )
    {
        _work = work;
        _limit = limit;
        _settings = settings;
        _paths = paths;
        _outputs = outputs;
        _files = ExportFiles.Add(outputs, paths, settings, isLive);
        _written = _files.Resumed?.Written ?? 0;
        _passed = _files.Resumed?.Passed ?? default;
        if (_files.Resumed is { } resumed)
        {
            work.Checks.Unmatched.KeepOnly(resumed.Unmatched);
        }
    }

    private bool KeepsCheckpoints => _paths.Checkpoint is not null;

    private bool IsAtLimit => _written >= _limit;

    /// <summary>Returns the exit code.</summary>
    public int Run(ExportInput input, RecordOptions options)
    {
        bool skipsBad = options.OnBadRecord is not null;
        options = options with { Resume = _files.Resumed?.Checkpoint, OnBadSource = skipsBad ? _ => { } : null };
        _sourcesHash = KeepsCheckpoints ? input.HashNames() : null;
        RefuseOverwriting(input);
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
            printsAsItGoes: _paths.Output is null && _work.Writer is { PrintsAsItGoes: true },
            options.Scanner,
            watched =>
                _work.OnlyCounts && _limit is null && !KeepsCheckpoints
                    ? input.Count(options with { Scanner = watched })
                    : WriteRecords(input, options with { Scanner = watched }, rejects)
        );
        Start(rejects);
        if (_work.Writer is null)
        {
            _files.Output.Data.Write(Encoding.UTF8.GetBytes(_written.ToString(CultureInfo.InvariantCulture) + "\n"));
        }

        rejects.EndLine();
        _outputs.Complete();
        rejects.Skipped.SayCount(others: _work.Where is null ? _written : null);
        if (_passed.Count > 0)
        {
            Terminal.WriteError(
                $"xmlevents: {_passed.Count} source{(_passed.Count == 1 ? "" : "s")} not read to the end."
            );
        }

        return Math.Max(_passed.Exit, rejects.Skipped.Count > 0 ? ExitCode.InputAtFault : ExitCode.Fine);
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

    private void RefuseOverwriting(ExportInput input)
    {
        // Without notes, an unchanged list of sources shows that the outputs were not among them.
        if (_files.Resumed is { HasStartNotes: false } resumed && resumed.Sources == _sourcesHash)
        {
            _outputs.Recognize(_paths.Output!);
            _outputs.Recognize(_paths.Rejects ?? _paths.Output!);
        }

        input.RefuseOverwriting();
    }

    /// <summary>
    /// Whether a fault ends only the source, and not the job. A table is written at the end, so the job's end would
    /// lose the good records that the other formats have already printed.
    /// </summary>
    private bool EndsOnlyTheSource(XmlProblem fault, ExportInput input, RecordOptions options) =>
        input.IsLone
        && options.OnBadSource is not null
        && _work.Writer is SpooledWriter
        && _written > 0
        && fault.Code != XmlErrorCode.LimitExceeded
        && ExitCode.For(fault) == ExitCode.InputAtFault;

    private void Start(Rejects rejects)
    {
        _outputs.Start();
        rejects.WriteHeld();
    }

    /// <summary>Returns how many records have been written, also by the run that this one resumes.</summary>
    private long WriteRecords(ExportInput input, RecordOptions options, Rejects rejects)
    {
        var warnings = new ExportWarnings(options.Scanner.Quiet);
        bool hasAny = WriteEach(input, options, rejects, warnings);
        _work.Writer?.Finish(_files.Output.Data, warnings);

        // What is missing from some of the records may be in the others.
        if (hasAny && !IsAtLimit && options.Part is null)
        {
            SayUnmatched(input.Name, warnings);
        }

        return _written;
    }

    /// <summary>Returns whether there was a record. The reading ends here, so that a table has its memory.</summary>
    private bool WriteEach(ExportInput input, RecordOptions options, Rejects rejects, ExportWarnings warnings)
    {
        RecordWork work = _work;
        bool keepsCheckpoints = KeepsCheckpoints;
        using IEnumerator<PreparedRecord> records = input
            .Read(record => work.Prepare(record, keepsCheckpoints), options)
            .GetEnumerator();
        bool MoveNext()
        {
            try
            {
                return !IsAtLimit && records.MoveNext();
            }
            catch (XmlScanException e) when (EndsOnlyTheSource(e.Problem, input, options))
            {
                options.OnBadSource!(e.Problem);
                return false;
            }
        }

        // Only a record or the end shows that the source, its schemas and the checkpoint are all in order.
        bool hasRecord = MoveNext();
        Start(rejects);
        bool hasAny = hasRecord || _files.Resumed is not null;
        if (_files.Resumed is { } resumed && resumed.Sources != _sourcesHash)
        {
            warnings.Say(
                "The list of sources has changed after the point of resuming. The output follows the new list."
            );
        }

        work.Checks.Start(_paths.Output, input.Name, warnings);
        DataOutput output = _files.Output.Data;
        work.Writer?.Start(output, isFirst: options is { Resume: null, Part: null or { Index: 0 } }, warnings);
        for (long due = Environment.TickCount64 + MillisecondsBetweenCheckpoints; hasRecord; hasRecord = MoveNext())
        {
            PreparedRecord record = records.Current;
            foreach (Action<ExportWarnings> note in CollectionsMarshal.AsSpan(record.Notes))
            {
                note(warnings);
            }

            if (record.IsWanted)
            {
                work.Writer?.Write(record.Value!, output);
                _written++;
            }

            if (record.After is { } checkpoint && Environment.TickCount64 >= due)
            {
                Save(checkpoint, rejects.Skipped.Count);
                due = Environment.TickCount64 + MillisecondsBetweenCheckpoints;
            }
        }

        return hasAny;
    }

    private void SayUnmatched(string source, ExportWarnings warnings)
    {
        if (_work.Where is { } where && _written == 0)
        {
            warnings.Say(where.TrueForNone(source));
        }

        _work.Checks.Finish(source, warnings);
    }

    private void Save(RecordCheckpoint checkpoint, long skipped) =>
        _outputs.SaveState(() =>
            new ResumeFile(checkpoint, _settings, _written, skipped, MarkOf(_files.Output), MarkOf(_files.Rejects))
            {
                Sources = _sourcesHash,
                Passed = _passed,
                Unmatched = _work.Checks.Unmatched.Names,
            }.ToJson()
        );
}
