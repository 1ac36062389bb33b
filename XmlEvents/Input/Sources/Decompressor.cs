using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>
/// A compression format, recognised by the first bytes of the input. Add it to
/// <see cref="ScannerOptions.Decompressors"/>. The package XmlEvents.Compression has bzip2, zstd and xz.
/// </summary>
public sealed class Decompressor
{
    private readonly Signature _signature;

    /// <summary>Describes a format.</summary>
    /// <param name="name">What messages call the format.</param>
    /// <param name="magic">The bytes that its files start with.</param>
    /// <param name="open">
    /// Wraps the compressed stream. The result must read every member of a file, and throw on a cut or damaged one.
    /// An exception after the compressed bytes ran out is reported as <see cref="XmlErrorCode.Truncated"/>, any other
    /// as <see cref="XmlErrorCode.BadCompression"/>. </param>
    public Decompressor(string name, ReadOnlySpan<byte> magic, Func<Stream, Stream> open)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentOutOfRangeException.ThrowIfZero(magic.Length, nameof(magic));
        ArgumentNullException.ThrowIfNull(open);
        _signature = new(name, magic.ToArray());
        Open = (source, mode) => new StreamUnpacker(source, open, openMayBlock: true, mode);
    }

    internal Decompressor(Signature signature, Func<ByteSource, ReadMode, IUnpacker> open)
    {
        _signature = signature;
        Open = open;
    }

    /// <summary>What messages call the format.</summary>
    public string Name => _signature.Name;

    internal static Decompressor Gzip { get; } =
        new(Signature.Gzip, (source, mode) =>
            new StreamUnpacker(source, compressed => new WholeGzipStream(compressed), openMayBlock: false, mode)
        );

    /// <summary>Makes an unpacker, and reads nothing yet.</summary>
    internal Func<ByteSource, ReadMode, IUnpacker> Open { get; }

    /// <inheritdoc cref="Signature.MatchesAsync"/>
    internal ValueTask<bool> MatchesAsync(PeekSource input) => _signature.MatchesAsync(input);
}
