using System.Buffers.Binary;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Reads zstd frames one after another (RFC 8878), and checks each one's header before decoding it.</summary>
internal sealed class ZstdUnpacker(PackedInput input, CompressionOptions options) : IUnpacker
{
    private const uint FrameMagic = 0xFD2FB528;
    private const uint SkippableMagic = 0x184D2A50;

    private readonly ZstdContext _context = new();
    private bool _isInFrame;
    private ulong? _plainLeft;

    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (_isInFrame || await StartFrameAsync().ConfigureAwait(false))
        {
            (int read, int written, bool hasEnded) = _context.Decode(input.Span, buffer.Span);
            input.Consume(read);
            _isInFrame = !hasEnded;
            _plainLeft -= (ulong)written;

            // The decoder leaves this check out if it gets the frame over several calls, and the last block is empty.
            if (hasEnded && _plainLeft is not (null or 0))
            {
                throw PackedDataException.Damaged("a frame is not as long as its header says");
            }

            if (written > 0)
            {
                return written;
            }

            if (_isInFrame && read == 0)
            {
                await input.RequireAsync(input.Length + 1).ConfigureAwait(false);
            }
        }

        return 0;
    }

    public void Dispose()
    {
        _context.Dispose();
        input.Dispose();
    }

    private async ValueTask<bool> StartFrameAsync()
    {
        if (await input.EndsAsync().ConfigureAwait(false))
        {
            return false;
        }

        await input.RequireAsync(sizeof(uint)).ConfigureAwait(false);
        uint magic = BinaryPrimitives.ReadUInt32LittleEndian(input.Span);
        if (magic != FrameMagic && (magic & ~0xFu) != SkippableMagic)
        {
            throw PackedDataException.Damaged("what follows a frame is not zstd");
        }

        FrameHeader? header;
        while ((header = ZstdContext.ReadHeader(input.Span)) is null)
        {
            await input.RequireAsync(input.Length + 1).ConfigureAwait(false);
        }

        options.AdmitWindow(header.Value.Window, "zstd --long");
        if (header.Value.NeedsDictionary)
        {
            throw PackedDataException.Unsupported("it needs a dictionary. Pipe it through 'zstd -dc -D FILE'");
        }

        _plainLeft = header.Value.PlainSize;
        return true;
    }
}
