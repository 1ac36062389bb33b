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

    /// <summary>Does all that needs only the record. The result should not hold on to it.</summary>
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
    public abstract byte[] Line(RecordNode record, RecordNotes notes);

    public sealed override object Prepare(RecordNode record, RecordNotes notes) => Line(record, notes);

    public sealed override void Write(object prepared, Stream output) => output.Write((byte[])prepared);
}
