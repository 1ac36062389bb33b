namespace XmlEvents.Cli;

/// <summary>
/// Writes records in one format. <see cref="Prepare"/> runs on the workers, several at once and in any order. The other
/// steps run on the caller's thread: <see cref="Start"/>, <see cref="Write"/> for each record in order, and
/// <see cref="Finish"/> if the job got to its end.
/// </summary>
internal abstract class RecordWriter : IDisposable
{
    /// <summary>
    /// The flags, in words, that make the output depend on later records, so that no run can go on with it. Null if
    /// each record's bytes are final once they are written.
    /// </summary>
    public virtual string? CannotResume => null;

    /// <summary>Whether the output shows while the input is read, where a progress bar would be in its way.</summary>
    public virtual bool PrintsAsItGoes => true;

    /// <summary>Does all that needs only the record. The result holds on to it only to save memory.</summary>
    public abstract object Prepare(RecordNode record, RecordNotes notes);

    /// <param name="output">Where the bytes go.</param>
    /// <param name="isFirst">False after a resume, and in each part of a plan but the first.</param>
    /// <param name="warnings">For what is noticed on the caller's thread.</param>
    public virtual void Start(Stream output, bool isFirst, ExportWarnings warnings) { }

    public abstract void Write(object prepared, Stream output);

    /// <summary>Writes what was held back.</summary>
    public virtual void Finish(Stream output, ExportWarnings warnings) { }

    /// <summary>Frees a spool. It is called after a failure too.</summary>
    public virtual void Dispose() { }
}

/// <summary>A format in which each record has bytes of its own.</summary>
internal abstract class LineWriter : RecordWriter
{
    [ThreadStatic]
    private static LineBuffer? t_idle;

    public sealed override object Prepare(RecordNode record, RecordNotes notes)
    {
        // A buffer that an exception leaves half full is not used again.
        LineBuffer line = t_idle ?? new();
        t_idle = null;
        WriteLine(record, notes, line);
        t_idle = line;
        return line.Take() ?? (object)record;
    }

    public sealed override void Write(object prepared, Stream output)
    {
        if (prepared is RecordNode record)
        {
            // The worker has made the notes already.
            using var line = new LineBuffer(output);
            WriteLine(record, new(record), line);
            line.Send();
        }
        else
        {
            output.Write((byte[])prepared);
        }
    }

    /// <summary>Writes a record and its line break. It runs a second time if they are too long to hold.</summary>
    protected abstract void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line);
}
