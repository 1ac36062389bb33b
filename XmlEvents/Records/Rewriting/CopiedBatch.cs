using XmlEvents.Parsing.Dtds;

namespace XmlEvents.Records.Rewriting;

/// <summary>What a <see cref="BatchPart"/> is.</summary>
internal enum PartKind
{
    /// <summary>Bytes outside the records.</summary>
    Between,
    Kept,
    Replaced,
    Dropped,

    /// <summary>A bad record, or some of one.</summary>
    Skipped,
}

/// <summary>Bytes to copy, or a record with what is to become of it.</summary>
/// <param name="Kind">Whether it is a record, and what becomes of that.</param>
/// <param name="Bytes">What is to be written.</param>
/// <param name="Supplied">For a record that an entity supplies: the error to throw if it is changed or dropped.</param>
internal readonly record struct BatchPart(PartKind Kind, ReadOnlyMemory<byte> Bytes, XmlProblem? Supplied = null);

/// <summary>A checked batch, divided into its records and the bytes between them.</summary>
/// <param name="Job">The reading of its document.</param>
/// <param name="Parts">Its parts, in order.</param>
/// <param name="Bytes">The batch's bytes, which the parts point into. Whoever copies the parts releases them.</param>
/// <param name="Place">Where it starts.</param>
/// <param name="Dtd">The DTD that is in force at its end, if any is.</param>
internal sealed record CopiedBatch(RecordJob Job, List<BatchPart> Parts, ByteWindow Bytes, Place Place, Dtd? Dtd);
