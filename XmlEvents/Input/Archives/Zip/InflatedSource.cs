using System.IO.Compression;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>Undoes deflate or Deflate64. Cut data just ends, so the reader must know how much to expect.</summary>
internal sealed class InflatedSource(ByteSource packed, ZipEntry entry, ReadMode mode) : ByteSource
{
    private readonly Stream _plain =
        entry.Method == ZipEntry.Deflate64
            ? Deflate64Zip.Unpack(packed, entry)
            : new DeflateStream(new PackedStream(packed), CompressionMode.Decompress);
    private volatile bool _isReading;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        _isReading = true;
        try
        {
            int count = await StreamSource.ReadAsync(_plain, buffer, mode).ConfigureAwait(false);
            _isReading = false;
            return count;
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            _isReading = false;
            throw ArchiveFaults.Damaged("zip", "a block of the member is wrong", e);
        }
    }

    public override void Dispose()
    {
        // A read that was given up on may still be inside the decompressor.
        if (!_isReading)
        {
            _plain.Dispose();
        }

        packed.Dispose();
    }

    private sealed class PackedStream(ByteSource source) : ReadOnlyStream
    {
        protected override ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode) => source.ReadAsync(buffer);
    }
}
