namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>Decides where to cut. It takes a document as pieces, none of which is ever divided.</summary>
internal abstract class ChunkPacker(ChunkWriter writer)
{
    protected ChunkWriter Writer => writer;

    /// <summary>Ends a piece, and starts the next.</summary>
    /// <param name="inside">The innermost element that is open here.</param>
    /// <param name="recordLength">The bytes of the new piece's record, or 0 if it has none.</param>
    public abstract void StartPiece(ChunkParent inside, int recordLength);

    /// <summary>Takes more of the piece.</summary>
    public virtual void Add(ReadOnlySpan<byte> bytes) => writer.Write(bytes);

    public virtual void End() => writer.End();
}
