using System.Runtime.ExceptionServices;
using XmlEvents.Pipeline;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>Makes a plan, from the cutter's batches alone: nothing but some start tags is parsed.</summary>
internal static class Splitter
{
    // How many points are kept for each part to choose from. The parts differ in size by about one in this many.
    private const int PointsPerPart = 64;

    public static async ValueTask<IReadOnlyList<RecordPart>> SplitAsync(
        XmlSource source,
        RecordQuery query,
        int parts,
        ReadMode mode
    )
    {
        RecordOptions options = query.Options;
        var setup = new RecordSetup(new(source), query, options, query.PlanValidation());
        var context = new ScanContext(options.Scanner, source.Name, mode.Cancellation);
        context.WarningLog.HoldForListener();
        using RecordJob job = await RecordJob.OpenAsync(setup, context, mode).ConfigureAwait(false);
        int readSize = (int)
            Math.Clamp(
                (job.Input.SourceLength ?? long.MaxValue) / parts / PointsPerPart,
                1,
                options.BatchSizeFor(buildsTrees: false)
            );
        RecordPolicy policy = await RecordPolicy.OpenAsync(job, readSize, counts: true).ConfigureAwait(false);
        BatchSource<RecordBatch> batches = policy.Batches(policy);
        List<Bookmark> points = [];
        long length = 0;
        long spacing = 0;
        for (long records = 0; await batches.NextAsync().ConfigureAwait(false) is { } batch; records = policy.Records)
        {
            if (
                batch is { Start: { } start, StartsInKept: false }
                && (points is [] || start.Point.Offset - points[^1].Point.Offset >= spacing)
            )
            {
                points.Add(start with { RecordsBefore = records });
            }

            if (points.Count > 2L * PointsPerPart * parts)
            {
                points = [.. points.Where((_, index) => index % 2 == 0)];
                spacing = points[^1].Point.Offset / points.Count;
            }

            length += batch.Bytes.Length;
            batch.Bytes.Release();
            context.WarningLog.Tell(options.OnWarning);
            if (MustStop(batch, job))
            {
                break;
            }
        }

        context.WarningLog.Tell(options.OnWarning);
        Bookmark[] starts =
        [
            .. Enumerable.Range(0, parts).Select(part => Nearest(points, (long)((Int128)length * part / parts))),
        ];
        return
        [
            .. starts.Select(
                (start, part) =>
                    new RecordPart(
                        start with
                        {
                            End = part + 1 < parts ? starts[part + 1].Point.Offset : null,
                        },
                        part,
                        parts
                    )
            ),
        ];
    }

    /// <summary>
    /// Whether the rest cannot be cut, and goes to the last part. A fault in the XML is then reported when that part is
    /// read.
    /// </summary>
    private static bool MustStop(RecordBatch batch, RecordJob job)
    {
        if (
            batch.Failure
            is { } failure
                and not Fault
                {
                    Code: not (XmlErrorCode.ReadFailed or XmlErrorCode.SourceChanged or XmlErrorCode.NotFound)
                }
        )
        {
            ExceptionDispatchInfo.Throw(failure is Fault fault ? fault.At(job.Scan.Context.SourceName) : failure);
        }

        string? why = batch.HasHiddenElements
            ? "entities may hold elements, or the DTD cannot be read"
            : batch.Failure?.Message.TrimEnd('.');
        if (why is not null)
        {
            job.Scan.Context.Warn(
                XmlErrorCode.Unchecked,
                $"Soon after this place the input cannot be split ({why}). The last part has all the rest.",
                batch.Place
            );
        }

        return why is not null;
    }

    private static Bookmark Nearest(List<Bookmark> points, long offset)
    {
        int low = 0;
        int high = points.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (points[middle].Point.Offset + points[middle + 1].Point.Offset < 2 * offset)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return points[low];
    }
}
