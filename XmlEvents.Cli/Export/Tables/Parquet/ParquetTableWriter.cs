using System.IO.Compression;
using Parquet;
using Parquet.Schema;
using XmlEvents.Common.Pool;

namespace XmlEvents.Cli;

/// <summary>A Parquet file, a row a record. One thread fills a row group while another packs the last.</summary>
internal sealed class ParquetTableWriter(ExportShape asked, int threads) : SpooledWriter(asked)
{
    public override string CannotResume => "--format parquet";

    /// <summary>Refuses to print bytes that a terminal would obey.</summary>
    /// <param name="output">The path of --output, or null.</param>
    public static void RefuseTerminal(string? output)
    {
        bool isStandard =
            output is null
            || (output != "" && FileFacts.Of(output).Id is { } id && id == StandardStream.Output.Facts.Id);
        UsageException.Require(
            output != "/dev/tty" && (!isStandard || Console.IsOutputRedirected),
            "Parquet is binary, and is not written to a terminal. Give --output FILE, or redirect the output."
        );
    }

    protected override void WriteTable(
        TableLayout layout,
        IEnumerator<SpoolBlock> blocks,
        Stream output,
        ExportWarnings warnings
    )
    {
        ParquetColumn[] columns = [.. layout.Columns.Select(ParquetColumns.For)];
        var schema = new ParquetSchema(columns.Select(column => column.Declared));
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Zstd,
            CompressionLevel = CompressionLevel.Fastest,
        };
        ParquetWriter file = ParquetWriter.CreateAsync(schema, output, options).GetAwaiter().GetResult();
        var maker = new RowGroupMaker(layout, blocks);

        void Write(ColumnBuffer[] buffers)
        {
            using ParquetRowGroupWriter group = file.CreateRowGroup();
            ParquetFooter.AddConvertedTypes(group);
            foreach ((ParquetColumn column, ColumnBuffer buffer) in columns.Zip(buffers))
            {
                PooledArrays.Expect(int.CreateSaturating(buffer.Size));
                column.Write(group, buffer);
            }

            maker.Return(buffers);

            // Packing leaves large arrays behind, and the collector would let many groups' worth pile up.
            GC.Collect();
        }

        var shape = new PoolShape(1, 2, threads > 1 ? CallerWorks.Never : CallerWorks.WhenIdle)
        {
            WantsWorkers = () => false,
        };
        RunPool(shape, () => maker, (Action<ColumnBuffer[]>)Write);

        // This writes the footer. A file that failed gets none, so that no reader takes it for whole.
        file.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }
}
