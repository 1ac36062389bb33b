using System.Text;
using XmlEvents.Records.Rewriting;
using XmlEvents.Records.Rewriting.Chunks;

namespace XmlEvents.Tests;

/// <summary>Cuts a document, and keeps its chunks in memory.</summary>
internal sealed class HeldChunks : IChunkStore
{
    private readonly List<MemoryStream> _streams = [];

    private HeldChunks() { }

    public static ChunkLimits Records(long count) => new(count, CountsBytes: false);

    public static ChunkLimits Size(long bytes) => new(bytes, CountsBytes: true);

    public static byte[][] Of(byte[] xml, string selector, ChunkLimits limits, RecordOptions options)
    {
        var store = new HeldChunks();
        new DocumentCopy(Feed.Source(xml), selector, new ChunkTarget(store, limits), options).Run();
        return [.. store._streams.Select(stream => stream.ToArray())];
    }

    /// <summary>The chunks of the elements named i, with '|' between them.</summary>
    public static string Of(string xml, ChunkLimits limits, RecordOptions options = null) =>
        string.Join('|', Of(Scan.Bytes(xml), "i", limits, options ?? Feed.Parallel).Select(Encoding.UTF8.GetString));

    public Stream Open()
    {
        _streams.Add(new());
        return _streams[^1];
    }

    public void Close(long length, long records) => Assert.AreEqual(_streams[^1].Length, length);
}
