using ICSharpCode.SharpZipLib.BZip2;
using XmlEvents.Input.Sources;

namespace XmlEvents.Tests;

/// <summary>Compresses with other people's code, and decompresses any bytes with ours.</summary>
internal static class Packed
{
    /// <summary>One stream, in blocks of 100,000 bytes for each level.</summary>
    public static byte[] Bzip2(byte[] plain, int level = 1)
    {
        var packed = new MemoryStream();
        BZip2.Compress(new MemoryStream(plain), packed, isStreamOwner: false, level);
        return packed.ToArray();
    }

    public static DecompressedSource Open(string format, Stream packed, CompressionOptions options, ReadMode mode) =>
        new(
            new StreamSource(packed, mode, ownsStream: false),
            CompressionFormats.With(options).Single(known => known.Name == format),
            mode
        );

    /// <summary>Reads to the end. What came before an exception stays in <paramref name="plain"/>.</summary>
    public static async Task CopyAsync(ByteSource source, Stream plain)
    {
        byte[] buffer = new byte[30_000];
        int count;
        while ((count = await source.ReadAsync(buffer)) > 0)
        {
            await plain.WriteAsync(buffer.AsMemory(0, count));
        }
    }

    public static byte[] Unpack(string format, byte[] packed, CompressionOptions options = null)
    {
        using DecompressedSource source = Open(format, new MemoryStream(packed), options ?? new(), ReadMode.Blocking);
        var plain = new MemoryStream();
        CopyAsync(source, plain).GetAwaiter().GetResult();
        return plain.ToArray();
    }

    public static string Refusal(string format, byte[] packed, CompressionOptions options = null)
    {
        var fault = Assert.ThrowsExactly<Fault>(() => Unpack(format, packed, options));
        Assert.AreEqual(XmlErrorCode.BadCompression, fault.Code, fault.Message);
        return fault.Message;
    }

    public static void AreSame(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual) =>
        Assert.IsTrue(
            expected.SequenceEqual(actual),
            $"{expected.Length} and {actual.Length} bytes differ at {expected.CommonPrefixLength(actual)}."
        );
}
