using System.Text;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>A batch that has been scanned, and whose place among the records is known.</summary>
/// <param name="Job">Its job.</param>
/// <param name="Batch">The batch.</param>
/// <param name="Result">What its scan gave.</param>
/// <param name="RecordsBefore">How many records precede it.</param>
/// <param name="Bookmark">Where a reading can start that is to reach its records.</param>
internal sealed record ScannedBatch(
    RecordJob Job,
    RecordBatch Batch,
    BatchResult Result,
    long RecordsBefore,
    Bookmark Bookmark
)
{
    public long Total => RecordsBefore + Result.Count;

    /// <summary>Calls a function on a record.</summary>
    /// <returns>The record as a bad one, if its values cannot be read and such records are skipped.</returns>
    public BadRecord? Call<T>(Func<RecordNode, T> function, Found found, out T value)
    {
        RecordNode record = found.Record!;
        Job.Mode.Cancellation.ThrowIfCancellationRequested();
        record.Deliver(RecordsBefore + found.Index, Bookmark);
        try
        {
            value = function(record);
            return null;
        }
        catch (XmlScanException e) when (Job.SkipsBad && e.Detail == FaultDetail.UnreadableRecord)
        {
            // A record that an entity supplied has no bytes of its own.
            byte[] bytes = found.Bytes is { } range
                ? Batch.Bytes.Span[range].ToArray()
                : Encoding.UTF8.GetBytes($"{record}");
            value = default!;
            return new(e.Problem, new(record.Line, record.Column), bytes, isContinuation: false);
        }
    }
}

/// <summary>Turns a scanned batch into values for the caller. All workers share one.</summary>
internal abstract class Projection<T>
{
    /// <summary>Whether records are built as trees.</summary>
    public abstract bool BuildsTrees { get; }

    /// <summary>Becomes true once no more trees are needed.</summary>
    public virtual bool HasEnough => false;

    /// <summary>Makes a batch's values, and releases its bytes or hands them on.</summary>
    public abstract Delivery<T> Deliver(ScannedBatch scanned);
}
