using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>
/// Walks bzip2 streams in order: a header, blocks, and a checksum of their checksums. A block's magic can stand at any
/// bit, and can also occur inside a block. So only this class knows where a block starts, and it decodes a block itself
/// if no worker has. A wrong guess of the <see cref="BlockPrefetcher"/> costs only time.
/// </summary>
internal sealed class Bzip2Unpacker(PackedInput input, int threads, ReadMode mode) : IUnpacker
{
    private const int HeaderLength = 4;
    private const int CrcBits = 32;

    private readonly BlockPrefetcher _prefetcher = new(input, threads, mode);
    private DecodedBlock? _block;
    private bool _isInStream;
    private int _blockSize;
    private uint _streamCrc;

    // How many bits of the input's first byte have been used.
    private int _usedBits;

    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (true)
        {
            if (_block?.Read(buffer.Span) is > 0 and int count)
            {
                return count;
            }

            _block?.Dispose();
            _block = null;
            if (!_isInStream && !await StartStreamAsync().ConfigureAwait(false))
            {
                return 0;
            }

            await ReadBlockOrEndAsync().ConfigureAwait(false);
        }
    }

    public void Dispose()
    {
        _prefetcher.Dispose();
        _block?.Dispose();
        input.Dispose();
    }

    private async ValueTask<bool> StartStreamAsync()
    {
        if (await input.EndsAsync().ConfigureAwait(false))
        {
            _prefetcher.Dispose();
            return false;
        }

        await input.HasAsync(HeaderLength).ConfigureAwait(false);
        if (!"BZh"u8.StartsWith(input.Span[..Math.Min(input.Length, 3)]))
        {
            throw PackedDataException.Damaged("what follows a stream is not bzip2");
        }

        await input.RequireAsync(HeaderLength).ConfigureAwait(false);
        int level = input.Span[3] - '0';
        _blockSize = level is >= 1 and <= 9
            ? level * 100_000
            : throw PackedDataException.Damaged("a header has no block size");
        _streamCrc = 0;
        _isInStream = true;
        input.Consume(HeaderLength);
        return true;
    }

    private async ValueTask ReadBlockOrEndAsync()
    {
        // The end of a stream is as long as the start of a block.
        await input.RequireAsync((_usedBits + Magic.Bits + CrcBits + 7) / 8).ConfigureAwait(false);
        switch (Magic.At(input.Span, _usedBits))
        {
            case Magic.Block:
                long start = (8 * input.Offset) + _usedBits;
                _block = await _prefetcher.TakeAsync(start).ConfigureAwait(false)
                    ?? await DecodeHereAsync().ConfigureAwait(false);
                PassBlock(_block);
                break;
            case Magic.StreamEnd:
                EndStream();
                break;
            default:
                throw PackedDataException.Damaged("a block does not start where it should");
        }
    }

    /// <summary>Decodes a block whose end is not known, with ever more of the input.</summary>
    private async ValueTask<DecodedBlock> DecodeHereAsync()
    {
        while (true)
        {
            int length = Math.Min(input.Length, BlockDecoder.LongestPacked);
            try
            {
                return BlockDecoder.Decode(input.Span[..length], _usedBits);
            }
            catch (PackedDataException e) when (e.IsTruncation)
            {
                if (length == BlockDecoder.LongestPacked)
                {
                    throw PackedDataException.Damaged("a block does not end");
                }
            }

            // Doubling keeps the work of all tries linear.
            while (input.Length < 2 * length && await input.FillAheadAsync().ConfigureAwait(false)) { }

            await input.RequireAsync(length + 1).ConfigureAwait(false);
        }
    }

    private void PassBlock(DecodedBlock block)
    {
        if (block.Size > _blockSize)
        {
            throw PackedDataException.Damaged("a block is larger than its stream's header allows");
        }

        _streamCrc = uint.RotateLeft(_streamCrc, 1) ^ block.Crc;
        input.Consume(block.EndBit / 8);
        _usedBits = block.EndBit % 8;
    }

    private void EndStream()
    {
        var bits = new BitReader(input.Span, _usedBits + Magic.Bits);
        if (bits.Read(CrcBits) != _streamCrc)
        {
            throw PackedDataException.Damaged("a stream's checksum is wrong");
        }

        input.Consume((bits.Position + 7) / 8);
        _usedBits = 0;
        _isInStream = false;
    }
}
