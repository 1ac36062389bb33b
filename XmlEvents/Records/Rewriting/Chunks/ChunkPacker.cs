namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>
/// Decides where to cut. It takes a document as units, which are never divided: each is a record or an element without
/// one, with the comments before it and the text after it.
/// </summary>
internal abstract class ChunkPacker(ChunkWriter writer)
{
    protected ChunkWriter Writer => writer;

    /// <summary>Ends a unit, and starts the next.</summary>
    /// <param name="inside">The innermost element that is open here.</param>
    /// <param name="recordLength">The bytes of the new unit's record, or 0 if it has none.</param>
    public abstract void StartUnit(ChunkParent inside, int recordLength);

    /// <summary>Takes more of the unit.</summary>
    public virtual void Add(ReadOnlySpan<byte> bytes) => writer.Write(bytes);

    public virtual void End() => writer.End();
}
