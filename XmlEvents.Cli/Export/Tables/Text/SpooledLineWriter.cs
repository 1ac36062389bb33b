using System.Buffers;
using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>Makes the lines of one block of the spool after another. Each worker has one.</summary>
internal interface ILineMaker
{
    void AddLine(ArraySegment<byte> record, BlockLines lines);
}

/// <summary>The output for a block of the spool, and what was noticed in making it.</summary>
internal sealed class BlockLines(SpoolBlock block)
{
    public string Source => block.Source;

    public ArrayBufferWriter<byte> Bytes { get; } = new(2 * block.Records.Sum(record => record.Count));

    public List<Action<ExportWarnings>> Deferred { get; } = [];
}

/// <summary>A spooled format with a line for each record. The lines are made on every core.</summary>
internal abstract class SpooledLineWriter(ExportShape asked, int threads) : SpooledWriter(asked)
{
    protected virtual byte[] Header(TableLayout layout) => [];

    /// <summary>Gives what makes each worker's <see cref="ILineMaker"/>.</summary>
    protected abstract Func<ILineMaker> Makers(TableLayout layout);

    protected sealed override void WriteTable(
        TableLayout layout,
        IEnumerator<SpoolBlock> blocks,
        Stream output,
        ExportWarnings warnings
    )
    {
        void Take(BlockLines lines)
        {
            lines.Deferred.ForEach(note => note(warnings));
            output.Write(lines.Bytes.WrittenSpan);
        }

        output.Write(Header(layout));
        Func<ILineMaker> newMaker = Makers(layout);
        var shape = new PoolShape(threads, 2 * threads, CallerWorks.WhenIdle) { WantsWorkers = () => threads > 1 };
        RunPool<BlockLines>(shape, () => new Worker(blocks, newMaker()), Take);
    }

    private sealed class Worker(IEnumerator<SpoolBlock> blocks, ILineMaker maker) : IPoolWorker<BlockLines>
    {
        private SpoolBlock? _block;

        public ValueTask<bool> TakeAsync()
        {
            _block = blocks.MoveNext() ? blocks.Current : null;
            return new(_block is not null);
        }

        public ValueTask<BlockLines> RunAsync(Action<BlockLines> writeOff)
        {
            var lines = new BlockLines(_block!);
            foreach (ArraySegment<byte> record in _block!.Records)
            {
                maker.AddLine(record, lines);
            }

            return new(lines);
        }
    }
}
