using System.Buffers;
using XmlEvents.Input.Encodings;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Rewriting.Replacing;
using XmlEvents.Records.Running;

namespace XmlEvents.Records.Rewriting;

/// <summary>Makes a <see cref="CopiedBatch"/> of each batch.</summary>
/// <param name="rewrite">Decides about each record, or null to keep all without building them.</param>
internal sealed class CopyProjection(Func<RecordNode, ElementNode?>? rewrite) : Projection<CopiedBatch>
{
    private volatile bool _hasEnough;

    public override bool BuildsTrees => rewrite is not null;

    public override bool HasEnough => _hasEnough;

    /// <summary>Says that all further records are dropped, so that none need be built or decided about.</summary>
    public void DropTheRest() => _hasEnough = true;

    public override Delivery<CopiedBatch> Deliver(ScannedBatch scanned)
    {
        (RecordJob job, RecordBatch batch, BatchResult result, long before, _) = scanned;
        var parts = new PartList(scanned);
        List<(int, BadRecord)> bad = [];
        Exception? failure = result.Failure;
        try
        {
            int written = 0;
            foreach (Found each in result.Found)
            {
                bool isWritten = each.Supplied is null && each.Bad is not { IsContinuation: true };
                Found found = isWritten ? each with { Bytes = batch.Records![written++] } : each;
                if (Add(scanned, found, parts) is { } skipped)
                {
                    skipped.Number = before + found.Index;
                    bad.Add((0, skipped));
                }
            }

            // In a failed batch, the bytes after the last good record are unchecked, so they are not copied.
            if (failure is null)
            {
                parts.CopyUpTo(batch.Bytes.Length);
            }
        }
        catch (Exception e)
        {
            failure = e;
        }

        // The scanner keeps its latest result, which must not keep the trees.
        result.Found.Clear();
        CopiedBatch copied = new(job, parts.Parts, batch.Bytes, batch.Place, result.Dtd);
        return new([copied], bad, result.Count - bad.Count, scanned.Total, result.Branches, failure, batch.IsLast);
    }

    /// <returns>The record, if it is a bad one.</returns>
    private BadRecord? Add(ScannedBatch scanned, Found found, PartList parts)
    {
        ElementNode? result = found.Record;
        BadRecord? bad = found.Bad;
        if (found.Record is not null && !_hasEnough)
        {
            bad = scanned.Call(rewrite!, found, out result);
        }

        PartKind kind =
            bad is not null ? PartKind.Skipped
            : ReferenceEquals(result, found.Record) ? PartKind.Kept
            : result is null ? PartKind.Dropped
            : PartKind.Replaced;
        if (found.Bytes is not { } range)
        {
            parts.Parts.Add(new(kind, default, found.Supplied));
            return bad;
        }

        parts.CopyUpTo(range.Start.Value);
        ReadOnlyMemory<byte> bytes = parts.TakeUpTo(
            range.End.Value,
            isWanted: kind is PartKind.Kept or PartKind.Replaced
        );
        if (kind == PartKind.Replaced)
        {
            PooledArrays.Expect(bytes.Length);
            var replacement = new ArrayBufferWriter<byte>(bytes.Length + 16);
            ReplacementWriter.Write(result!, found.Record!, bytes, scanned.Job.OutputEncoding, replacement);
            bytes = replacement.WrittenMemory;
        }

        parts.Parts.Add(new(kind, bytes));
        return bad;
    }

    /// <summary>
    /// Divides a batch's bytes into parts. It repeats the parser's repairs, so that the copy is well-formed.
    /// </summary>
    private sealed class PartList(ScannedBatch scanned)
    {
        private readonly RepairFilter? _repair = scanned.Job.Options.Scanner.Repair
            ? new(name => scanned.Result.Dtd?.FindEntity(name) is not null)
            : null;
        private int _done;

        public List<BatchPart> Parts { get; } = new(2 * scanned.Result.Found.Count + 1);

        public void CopyUpTo(int end)
        {
            if (end > _done)
            {
                Parts.Add(new(PartKind.Between, TakeUpTo(end, isWanted: true)));
            }
        }

        public ReadOnlyMemory<byte> TakeUpTo(int end, bool isWanted)
        {
            ReadOnlyMemory<byte> bytes = isWanted ? scanned.Batch.Bytes.Memory[_done..end] : default;
            _done = end;
            return _repair?.Apply(bytes) is { } repaired && _repair.Edits.Count > 0 ? repaired.ToArray() : bytes;
        }
    }
}
