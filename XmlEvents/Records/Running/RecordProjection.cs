using XmlEvents.Records.Cutting;

namespace XmlEvents.Records.Running;

/// <summary>Makes one value of each record.</summary>
/// <param name="project">What makes it, or null to count the records without building trees.</param>
internal sealed class RecordProjection<T>(Func<RecordNode, T>? project) : Projection<T>
{
    public override bool BuildsTrees => project is not null;

    public override Delivery<T> Deliver(ScannedBatch scanned)
    {
        (RecordJob job, RecordBatch batch, BatchResult result, long before, _) = scanned;
        List<T> values = new(project is null ? 0 : result.Found.Count);
        List<(int, BadRecord Record)> bad = [];
        Exception? failure = result.Failure;
        try
        {
            foreach (Found found in result.Found)
            {
                long number = before + found.Index;
                if (number <= job.RecordsDone)
                {
                    continue;
                }

                T value = default!;
                if ((found.Bad ?? scanned.Call(project!, found, out value)) is { } skipped)
                {
                    skipped.Number = number;
                    bad.Add((values.Count, skipped));
                }
                else
                {
                    values.Add(value);
                }
            }
        }
        catch (Exception e)
        {
            failure = e;
        }

        batch.Bytes.Release();
        long unseen = Math.Max(0, scanned.Total - Math.Max(before, job.RecordsDone));
        long good = project is null ? unseen - bad.Count(each => !each.Record.IsContinuation) : values.Count;
        return new(values, bad, good, scanned.Total, result.Branches, failure, batch.IsLast) { Nested = result.Nested };
    }
}
