using System.IO.Compression;
using XmlEvents.Records.Rewriting.Chunks;

namespace XmlEvents.Cli;

/// <summary>Stores chunks as a series of files, and notes those that are larger than was asked for.</summary>
/// <param name="series">The files.</param>
/// <param name="isCompressed">Whether each is written as gzip.</param>
/// <param name="size">The bytes that a chunk should have at most.</param>
internal sealed class ChunkFiles(OutputSeries series, bool isCompressed, long size) : IChunkStore
{
    private const int MostNamed = 20;

    private readonly List<(long Number, long Length, long Records)> _oversized = [];
    private long _unnamed;
    private Stream? _stream;

    public Stream Open()
    {
        series.StartFile();
        _stream = isCompressed ? new GZipStream(series.Data, CompressionLevel.Optimal, leaveOpen: true) : series.Data;
        return _stream;
    }

    public void Close(long length, long records)
    {
        (_stream as GZipStream)?.Dispose();
        series.EndFile();
        if (length > size && _oversized.Count < MostNamed)
        {
            _oversized.Add((series.Count, length, records));
        }
        else if (length > size)
        {
            _unnamed++;
        }
    }

    /// <summary>Call it when the files have their names.</summary>
    public void SayOversized(ExportWarnings warnings)
    {
        foreach ((long number, long length, long records) in _oversized)
        {
            string cause =
                records > 0
                    ? "It holds one record, which is never split, nor parted from the text beside it."
                    : "It holds no record, and an element is cut only if it holds one.";
            string message = $"This chunk has {SafeText.Number(length)} bytes, more than --size {size}. {cause}";
            warnings.Say(new XmlProblem(XmlErrorCode.Oversized, message, series.Name(number)));
        }

        if (_unnamed > 0)
        {
            warnings.Say($"Further chunks that are larger than --size: {SafeText.Number(_unnamed)}.");
        }
    }
}
