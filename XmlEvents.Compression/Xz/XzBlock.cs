using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>Checks a block's data against the sizes in its header and the checksum after it.</summary>
/// <param name="header">What the block says of itself.</param>
/// <param name="kind">Its stream's kind of check.</param>
/// <param name="start">Where in the input its data starts.</param>
internal sealed class XzBlock(BlockHeader header, CheckKind kind, long start) : IDisposable
{
    private readonly XzCheck _check = new(kind);

    public long PlainSize { get; private set; }

    public void Add(ReadOnlySpan<byte> plain)
    {
        PlainSize += plain.Length;
        if (PlainSize > header.PlainSize)
        {
            throw WrongSize();
        }

        _check.Append(plain);
    }

    /// <summary>Reads what follows the data, and returns the block's size as the index counts it.</summary>
    public async ValueTask<long> EndAsync(PackedInput input)
    {
        long packedSize = input.Offset - start;
        if (packedSize != (header.PackedSize ?? packedSize) || PlainSize != (header.PlainSize ?? PlainSize))
        {
            throw WrongSize();
        }

        int padding = (int)(-packedSize & 3);
        byte[] check = _check.Finish();
        await input.RequireAsync(padding + check.Length).ConfigureAwait(false);
        if (input.Span[..padding].ContainsAnyExcept((byte)0) || !input.Span[padding..].StartsWith(check))
        {
            throw PackedDataException.Damaged("a block's checksum is wrong");
        }

        input.Consume(padding + check.Length);
        return header.Length + packedSize + check.Length;
    }

    public void Dispose() => _check.Dispose();

    private static PackedDataException WrongSize() =>
        PackedDataException.Damaged("a block is not as long as its header says");
}
