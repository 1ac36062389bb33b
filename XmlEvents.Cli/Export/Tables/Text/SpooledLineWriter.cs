using System.Diagnostics.CodeAnalysis;
using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>Makes the lines of one block of the spool after another. Each worker has one.</summary>
internal interface ILineMaker
{
    void AddLine(string source, ArraySegment<byte> record, LineBuffer lines, List<Action<ExportWarnings>> notes);
}

/// <summary>A spooled format with a line for each record. The lines are made on every core.</summary>
internal abstract class SpooledLineWriter(ExportShape asked, int threads) : SpooledWriter(asked)
{
    protected virtual void WriteHeader(TableLayout layout, Stream output) { }

    /// <summary>Gives what makes each worker's <see cref="ILineMaker"/>.</summary>
    protected abstract Func<ILineMaker> Makers(TableLayout layout);

    protected sealed override void WriteTable(
        TableLayout layout,
        IEnumerator<SpoolBlock> blocks,
        Stream output,
        ExportWarnings warnings
    )
    {
        Func<ILineMaker> newMaker = Makers(layout);

        void Take(BlockLines made)
        {
            made.Notes.ForEach(note => note(warnings));
            if (made.Bytes is not null)
            {
                output.Write(made.Bytes);
                return;
            }

            using var lines = new LineBuffer(output);
            MakeLines(made.Block, newMaker(), lines);
            lines.Send();
        }

        WriteHeader(layout, output);
        var shape = new PoolShape(threads, 2 * threads, CallerWorks.WhenIdle) { WantsWorkers = () => threads > 1 };
        RunPool<BlockLines>(shape, () => new Worker(blocks, newMaker()), Take);
    }

    /// <summary>Returns what was noticed.</summary>
    private static List<Action<ExportWarnings>> MakeLines(SpoolBlock block, ILineMaker maker, LineBuffer lines)
    {
        List<Action<ExportWarnings>> notes = [];
        foreach (ArraySegment<byte> record in block.Records)
        {
            maker.AddLine(block.Source, record, lines, notes);
        }

        return notes;
    }

    /// <summary>A block, what was noticed in it, and its lines unless they are too long to hold.</summary>
    private sealed record BlockLines(SpoolBlock Block, List<Action<ExportWarnings>> Notes, byte[]? Bytes);

    [SuppressMessage("Design", "CA1001", Justification = "A line buffer holds only memory.")]
    private sealed class Worker(IEnumerator<SpoolBlock> blocks, ILineMaker maker) : IPoolWorker<BlockLines>
    {
        private readonly LineBuffer _lines = new();
        private SpoolBlock? _block;

        public ValueTask<bool> TakeAsync()
        {
            _block = blocks.MoveNext() ? blocks.Current : null;
            return new(_block is not null);
        }

        public ValueTask<BlockLines> RunAsync(Action<BlockLines> writeOff)
        {
            List<Action<ExportWarnings>> notes = MakeLines(_block!, maker, _lines);
            return new(new BlockLines(_block!, notes, _lines.Take()));
        }
    }
}
