using XmlEvents.Input.Encodings;

namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Takes a document from a <see cref="DocumentCopy"/>: in order, on the caller's thread, as UTF-8 that has been
/// checked. The bytes are good until the call returns.
/// </summary>
internal abstract class CopyTarget
{
    /// <summary>Comes first. The declaration that follows agrees with this encoding.</summary>
    public abstract void Begin(OutputEncoding encoding);

    /// <summary>Learns of the batch whose bytes come next.</summary>
    public virtual void BeginBatch(CopiedBatch batch) { }

    /// <summary>Takes whole tokens and text from outside the records. A text may come in several parts.</summary>
    public abstract void Between(ReadOnlySpan<byte> bytes);

    /// <summary>Takes a whole record, or what replaces one.</summary>
    public abstract void Record(ReadOnlySpan<byte> bytes);

    /// <summary>Learns that a record is left out here.</summary>
    public virtual void Drop() { }

    /// <summary>
    /// Whether a record may stay in the entity that supplies it, whose reference is among the other bytes.
    /// </summary>
    public virtual bool TakesSuppliedRecords => true;

    /// <summary>Comes last, and only if all of the document is right.</summary>
    public abstract void End();

    /// <summary>Writes what has been gathered. It is called after each batch, and after <see cref="End"/>.</summary>
    public abstract ValueTask SendAsync(ReadMode mode);
}
