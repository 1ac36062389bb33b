using XmlEvents.Compression;
using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>bzip2, zstd and xz, for <see cref="ScannerOptions.Decompressors"/>.</summary>
/// <remarks>
/// zstd is decoded by ZstdSharp. bzip2 and xz are decoded here, because SharpZipLib's bzip2 uses one core, and
/// SharpCompress 1.0.0's xz stops after the first stream and accepts a wrong check.
/// </remarks>
public static class CompressionFormats
{
    /// <summary>The three formats, with the default <see cref="CompressionOptions"/>.</summary>
    public static IReadOnlyList<Decompressor> All { get; } = With(new());

    /// <summary>The three formats, with options of your own.</summary>
    public static IReadOnlyList<Decompressor> With(CompressionOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return
        [
            new(Signature.Bzip2, (source, mode) => new Bzip2Unpacker(new(source, mode), options.Threads, mode)),
            new(Signature.Zstd, (source, mode) => new ZstdUnpacker(new(source, mode), options)),
            new(Signature.Xz, (source, mode) => new XzUnpacker(new(source, mode), options)),
        ];
    }
}
