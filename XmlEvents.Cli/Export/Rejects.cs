namespace XmlEvents.Cli;

/// <summary>Reports and counts the records that are skipped, and keeps their bytes, a line each.</summary>
/// <param name="outputs">The job's files.</param>
/// <param name="file">Where the bytes go, if anywhere.</param>
/// <param name="skippedBefore">How many the run that this one resumes had skipped.</param>
/// <param name="needsSchema">Whether the job has a schema to load.</param>
internal sealed class Rejects(OutputSet outputs, OutputFile? file, long skippedBefore, bool needsSchema)
{
    private const int MostBytesHeld = 1 << 20;

    private readonly List<BadRecord> _held = [];
    private long _bytesHeld;

    public SkippedRecords Skipped { get; } = new(skippedBefore);

    public void Add(BadRecord bad)
    {
        Skipped.Report(bad);
        if (file is null)
        {
            return;
        }

        // Schemas are loaded at the first root that can be read, so a malformed one does not show that the job can run.
        _held.Add(bad);
        _bytesHeld += bad.Bytes.Length;
        if (outputs.IsStarted || !needsSchema || bad.Problem.IsInvalid || _bytesHeld > MostBytesHeld)
        {
            outputs.Start();
            WriteHeld();
        }
    }

    /// <summary>Writes the records that came before the outputs were started.</summary>
    public void WriteHeld()
    {
        foreach (BadRecord bad in _held)
        {
            if (!bad.IsContinuation)
            {
                EndLine();
            }

            file!.Data.Write(bad.Bytes.Span);
        }

        _held.Clear();
    }

    public void EndLine() => file?.Data.Write(file.Length > 0 ? "\n"u8 : []);
}
