namespace XmlEvents.Input.Sources;

/// <summary>
/// Decompresses deflate, zlib or Brotli, and fails on cut data, which .NET takes for whole. These formats mark their
/// own end, so a decoder that asks for bytes after the last one has not met it.
/// </summary>
/// <param name="compressed">The input.</param>
/// <param name="open">Makes the platform's decoder.</param>
internal sealed class SelfEndingStream(Stream compressed, Func<Stream, Stream> open) : ReadOnlyStream
{
    private readonly Stream _plain = open(new InputThatMustNotEnd(compressed));

    protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
    {
        try
        {
            return await StreamSource.ReadAsync(_plain, buffer, mode).ConfigureAwait(false);
        }
        catch (Exception e) when (e is InvalidDataException or InvalidOperationException)
        {
            // The platform blames an "unsupported compression method" for every kind of damage.
            throw new InvalidDataException("a block or a checksum is wrong", e);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _plain.Dispose();
        }

        base.Dispose(disposing);
    }

    private sealed class InputThatMustNotEnd(Stream input) : ReadOnlyStream
    {
        protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
        {
            int count = await StreamSource.ReadAsync(input, buffer, mode).ConfigureAwait(false);
            return count > 0 || buffer.IsEmpty ? count : throw new EndOfStreamException();
        }
    }
}
