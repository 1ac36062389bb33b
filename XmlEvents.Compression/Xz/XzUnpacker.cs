using System.Buffers.Binary;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Walks xz streams in order: a header, blocks, an index of those, a footer, and padding.</summary>
internal sealed class XzUnpacker(PackedInput input, CompressionOptions options) : IUnpacker
{
    // Of a stream's header, and of its footer.
    private const int EdgeLength = 12;

    private readonly Lzma2Reader _chunks = new(input);
    private XzStream? _stream;
    private XzBlock? _block;
    private ReadOnlyMemory<byte> _plain;

    private static ReadOnlySpan<byte> HeaderMagic => [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0];

    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (_plain.IsEmpty)
        {
            if (_block is not null)
            {
                await ReadChunkAsync(_block).ConfigureAwait(false);
            }
            else if (_stream is not null)
            {
                await StartBlockOrEndAsync(_stream).ConfigureAwait(false);
            }
            else if (!await StartStreamAsync().ConfigureAwait(false))
            {
                return 0;
            }
        }

        int count = Math.Min(buffer.Length, _plain.Length);
        _plain[..count].CopyTo(buffer);
        _plain = _plain[count..];
        return count;
    }

    public void Dispose()
    {
        _block?.Dispose();
        _chunks.Dispose();
        input.Dispose();
    }

    private async ValueTask<bool> StartStreamAsync()
    {
        if (await input.SkipZerosAsync().ConfigureAwait(false) % 4 != 0)
        {
            throw PackedDataException.Damaged("the padding after a stream is not a multiple of four bytes");
        }

        await input.HasAsync(EdgeLength).ConfigureAwait(false);
        if (input.Length == 0 && input.Offset > 0)
        {
            return false;
        }

        if (!HeaderMagic.StartsWith(input.Span[..Math.Min(input.Length, HeaderMagic.Length)]))
        {
            throw PackedDataException.Damaged("what follows a stream is not xz");
        }

        await input.RequireAsync(EdgeLength).ConfigureAwait(false);
        XzCrc.Verify(input.Span[6..8], input.Span[8..], "a stream's header");
        _stream = new(XzCheck.KindOf(input.Span[6..8]), new());
        input.Consume(EdgeLength);
        return true;
    }

    private async ValueTask StartBlockOrEndAsync(XzStream stream)
    {
        await input.RequireAsync(1).ConfigureAwait(false);
        if (input.Span[0] == 0)
        {
            long indexLength = await stream.Index.VerifyAsync(input).ConfigureAwait(false);
            await input.RequireAsync(EdgeLength).ConfigureAwait(false);
            VerifyFooter(input.Span[..EdgeLength], stream.Check, indexLength);
            input.Consume(EdgeLength);
            _stream = null;
            return;
        }

        int length = 4 * (input.Span[0] + 1);
        await input.RequireAsync(length).ConfigureAwait(false);
        BlockHeader header = BlockHeader.Read(input.Span[..length]);
        input.Consume(length);

        // No match can reach further back than the block is long.
        long window = Math.Min(header.DictionarySize, header.PlainSize ?? long.MaxValue);
        options.AdmitWindow((ulong)window, "its dictionary");
        _chunks.Start(window);
        _block = new(header, stream.Check, input.Offset);
    }

    private async ValueTask ReadChunkAsync(XzBlock block)
    {
        ReadOnlyMemory<byte> chunk = await _chunks.NextAsync().ConfigureAwait(false);
        if (!chunk.IsEmpty)
        {
            block.Add(chunk.Span);
            _plain = chunk;
            return;
        }

        _stream!.Index.Add(await block.EndAsync(input).ConfigureAwait(false), block.PlainSize);
        block.Dispose();
        _block = null;
    }

    private static void VerifyFooter(ReadOnlySpan<byte> footer, CheckKind check, long indexLength)
    {
        XzCrc.Verify(footer[4..10], footer, "a stream's footer");
        if (
            4 * (BinaryPrimitives.ReadUInt32LittleEndian(footer[4..]) + 1L) != indexLength
            || !footer[8..].SequenceEqual<byte>([0, (byte)check, (byte)'Y', (byte)'Z'])
        )
        {
            throw PackedDataException.Damaged("a stream's footer does not fit the stream");
        }
    }

    private sealed record XzStream(CheckKind Check, XzIndex Index);
}
