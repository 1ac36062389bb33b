using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>What an xz block says of itself. A writer that streams leaves the sizes out.</summary>
internal sealed record BlockHeader(int Length, long? PackedSize, long? PlainSize, long DictionarySize)
{
    private const int MoreFilters = 0x03;
    private const int Reserved = 0x3C;
    private const int HasPackedSize = 0x40;
    private const int HasPlainSize = 0x80;
    private const int Lzma2 = 0x21;
    private const int LargestDictionary = 40;

    public static BlockHeader Read(ReadOnlySpan<byte> header)
    {
        XzCrc.Verify(header[..^4], header[^4..], "a block's header");
        int flags = header[1];
        ReadOnlySpan<byte> rest = header[2..^4];
        long? packedSize = (flags & HasPackedSize) == 0 ? null : Take(ref rest);
        long? plainSize = (flags & HasPlainSize) == 0 ? null : Take(ref rest);
        if ((flags & (MoreFilters | Reserved)) != 0 || Take(ref rest) != Lzma2)
        {
            throw PackedDataException.Unsupported(
                "it has a filter besides LZMA2, such as one for executables. Pipe it through 'xz -dc'"
            );
        }

        if (Take(ref rest) != 1 || rest is not [<= LargestDictionary and var size, .. var padding])
        {
            throw Wrong();
        }

        // Sizes go 4 KiB, 6 KiB, 8 KiB, 12 KiB, and so on.
        return padding.ContainsAnyExcept((byte)0)
            ? throw Wrong()
            : new(header.Length, packedSize, plainSize, (2L + (size % 2)) << (11 + (size / 2)));
    }

    private static long Take(ref ReadOnlySpan<byte> rest)
    {
        (long value, int length) = XzNumber.Read(rest) ?? throw Wrong();
        rest = rest[length..];
        return value;
    }

    private static PackedDataException Wrong() => PackedDataException.Damaged("a block's header is wrong");
}
