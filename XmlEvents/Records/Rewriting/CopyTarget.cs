using XmlEvents.Input.Encodings;

namespace XmlEvents.Records.Rewriting;

/// <summary>
/// Takes a document from a <see cref="DocumentCopy"/>: in order, on the caller's thread, as UTF-8 that has been
/// checked. The bytes are good until the call returns.
/// </summary>
internal abstract class CopyTarget
{
    /// <summary>Called first. The XML declaration that follows names this encoding.</summary>
    public abstract void Begin(OutputEncoding encoding);

    /// <summary>Called before the bytes of each batch.</summary>
    public virtual void BeginBatch(CopiedBatch batch) { }

    /// <summary>Takes whole tokens and text from outside the records. A text may come in several pieces.</summary>
    public abstract void Between(ReadOnlySpan<byte> bytes);

    /// <summary>Takes a whole record, or what replaces one.</summary>
    public abstract void Record(ReadOnlySpan<byte> bytes);

    /// <summary>Called in place of <see cref="Record"/> for a record that is left out.</summary>
    public virtual void Drop() { }

    /// <summary>
    /// Whether a record that an entity supplies may be kept. It has no bytes, so only its reference is copied.
    /// </summary>
    public virtual bool TakesSuppliedRecords => true;

    /// <summary>Called last, and only if the whole document was read without an error.</summary>
    public abstract void End();

    /// <summary>Writes what has been gathered. It is called after each batch, and after <see cref="End"/>.</summary>
    public abstract ValueTask SendAsync(ReadMode mode);
}
