using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>
/// A format that must know every record before it can write the first. The records wait in a spool, while their shape
/// is learnt.
/// </summary>
internal abstract class SpooledWriter : RecordWriter
{
    // A token of two bytes can give an entry to every column, so the blocks of a wide table are short.
    private const int MostBlockBytes = 64 << 10;
    private const int MostBlockBytesTimesNodes = 4 << 20;

    private readonly TableShape _shape;
    private readonly ThreadLocal<RecordEncoder> _encoders;
    private readonly Spool _spool = new();

    protected SpooledWriter(ExportShape asked)
    {
        var losses = new ContentLosses();
        _shape = new(asked);
        _encoders = new(() => new(asked, _shape, losses));
    }

    public sealed override bool PrintsAsItGoes => false;

    protected bool HasRecords => !_spool.IsEmpty;

    public sealed override object Prepare(RecordNode record, RecordNotes notes) =>
        new Encoded(record.SourceName, _encoders.Value!.Encode(record, notes));

    public sealed override void Write(object prepared, Stream output)
    {
        var record = (Encoded)prepared;
        _spool.Add(record.Source, record.Tokens.Span);
    }

    public sealed override void Finish(Stream output, ExportWarnings warnings)
    {
        _shape.Finish(warnings);
        var layout = new TableLayout(_shape);
        using IEnumerator<SpoolBlock> blocks = _spool
            .Read(Math.Min(MostBlockBytes, MostBlockBytesTimesNodes / layout.Nodes.Count))
            .GetEnumerator();
        WriteTable(layout, blocks, output, warnings);
    }

    public sealed override void Dispose()
    {
        _spool.Dispose();
        _encoders.Dispose();
        base.Dispose();
    }

    /// <summary>Hands over the results of some workers in order, on this thread.</summary>
    protected static void RunPool<T>(PoolShape shape, Func<IPoolWorker<T>> newWorker, Action<T> take)
        where T : class
    {
        using var stop = new CancellationTokenSource();
        var pool = new OrderedPool<T>(shape, newWorker, stop);
        try
        {
            while (ReadMode.Result(pool.NextAsync(ReadMode.Blocking)) is { } result)
            {
                take(result);
            }
        }
        finally
        {
            pool.Stop();

            // The spool must outlive whoever is reading it.
            pool.WaitForTurnAsync(ReadMode.Blocking).AsTask().Wait();
        }
    }

    protected abstract void WriteTable(
        TableLayout layout,
        IEnumerator<SpoolBlock> blocks,
        Stream output,
        ExportWarnings warnings
    );

    private sealed record Encoded(string Source, ReadOnlyMemory<byte> Tokens);
}
