using System.Buffers.Binary;
using System.IO.Compression;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Http;

/// <summary>
/// A body with its content codings undone. Its length is unknown and it cannot skip, but the download below it still
/// resumes by ranges.
/// </summary>
internal sealed class DecodedBody(ByteSource coded, ByteSource plain) : ByteSource
{
    private static readonly Decompressor Zlib = Format("deflate", input => new ZLibStream(input, Decompress));
    private static readonly Decompressor BareDeflate = Format("deflate", input => new DeflateStream(input, Decompress));
    private static readonly Decompressor Brotli = Format("Brotli", input => new BrotliStream(input, Decompress));

    public override string? Charset => coded.Charset;

    public override bool CharsetYields => coded.CharsetYields;

    public override string? Validator => coded.Validator;

    public override Uri? Location => coded.Location;

    private static CompressionMode Decompress => CompressionMode.Decompress;

    /// <param name="body">The bytes as they are sent.</param>
    /// <param name="codings">Those to undo, in the order in which they were applied.</param>
    /// <param name="mode">How to wait.</param>
    public static async ValueTask<ByteSource> OpenAsync(ByteSource body, string[] codings, ReadMode mode)
    {
        if (codings.Length > CompressionLayers.Most)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                $"The server's Content-Encoding has more than {CompressionLayers.Most} compressions."
            );
        }

        ByteSource plain = body;
        foreach (string coding in Enumerable.Reverse(codings))
        {
            var input = new PeekSource(plain);
            Decompressor format = coding switch
            {
                "gzip" or "x-gzip" => Decompressor.Gzip,
                "br" => Brotli,
                "deflate" => await IsZlibAsync(input).ConfigureAwait(false) ? Zlib : BareDeflate,
                _ => throw new Fault(
                    XmlErrorCode.ReadFailed,
                    $"The server sent the Content-Encoding {SafeText.Quote(coding)}, which cannot be read here. "
                        + "Do not ask for it, or use an HttpClient that decompresses it."
                ),
            };
            plain = new DecompressedSource(input, format, mode);
        }

        return plain == body ? body : new DecodedBody(body, plain);
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer) => plain.ReadAsync(buffer);

    public override void Dispose() => plain.Dispose();

    // RFC 9110, 8.4.1.2: deflate means zlib, but some servers leave out its header (RFC 1950, 2.2).
    private static async ValueTask<bool> IsZlibAsync(PeekSource input)
    {
        await input.PeekAsync(sizeof(ushort)).ConfigureAwait(false);
        return BinaryPrimitives.TryReadUInt16BigEndian(input.Head, out ushort header)
            && (header & 0x8F00) == 0x0800
            && header % 31 == 0;
    }

    private static Decompressor Format(string name, Func<Stream, Stream> open) =>
        new(new Signature(name), (source, mode) =>
            new StreamUnpacker(source, input => new SelfEndingStream(input, open), openMayBlock: false, mode)
        );
}
