using System.Security.Cryptography;
using XmlEvents.Input.Sources;

namespace XmlEvents.Fuzz;

/// <summary>
/// The decompressors. Each must end in its bytes or in one of our errors, and in the same however the input arrives
/// and on however many threads.
/// </summary>
internal static class CompressionTargets
{
    // Longer texts, since the shortest are stored or hold no runs.
    private const string Bzip2Runs =
        "QlpoOTFBWSZTWbQQYacAACpZ1YAQQKD/5wInDAAQAAAkCAAQAAAIIABqGSagNAPKAD1BJQgBoMgYg0BhFI3BRwbWZmatycPEe1VRHnJR"
        + "RN5Kqzsura6qtrvBQ2YiMhRFQxEwFMgLpJkgXAplBADAMAwDmC+3e0e3/i7kinChIWggw04=";
    private const string XzMatches =
        "/Td6WFoAAAD/EtlBAgAhAQwAAACPmEGc4AFxAINdAB4bCSdnLWhZwtPf8I3CedTMWUdnjPFs4m0S8YRQIdAwSAURYcWsn4wXmMRiCO7x"
        + "PyDcHN8tZUJM4qCQUaFu2tTAdFCLbKrEsr3LevkpqBq+wXTyp0ZwKbT/P4GCZSVkZ73K/jRDq8I29/VExyPLblKhq2ndLmBa8mPz9kGB"
        + "gaKGooyaAAAAAZcB8gIAANTRvdGoAAr8AgAAAAAAWVo=";
    private const string ZstdMatches =
        "KLUv/QRYbQQAssYWHLClOQy1OvQkqg5dYdEBSaKIYSRJSiQpj4tHkUHbDlYU41Q2alXncapzxJSI6E/IT/TrFaVMRswnnuPeEoXqtntL"
        + "1JrDGkRjZREGBePeEkMCAoBBNLa2HaxYARUAMXsAzA70sv4Ci8BfYCkgBtgHSABWATHAPkACsAT+AksBMcC+oOgOFD1obT4B4R46Sw==";

    public static FuzzTarget Gzip { get; } = Target("gzip");

    public static FuzzTarget Bzip2 { get; } = Target("bzip2", Bzip2Runs);

    public static FuzzTarget Zstd { get; } = Target("zstd", ZstdMatches);

    public static FuzzTarget Xz { get; } = Target("xz", XzMatches);

    private static FuzzTarget Target(string format, params string[] longer) =>
        new(
            format,
            () => Seeds(format).Concat(longer.Select(Convert.FromBase64String)),
            input =>
                FuzzTarget.Same(
                    "At once, and in pieces on threads",
                    Unpack(format, input, threads: 1, step: int.MaxValue),
                    Unpack(format, input, threads: 3, step: 7)
                )
        );

    private static byte[][] Seeds(string format)
    {
        (byte[] head, byte[] empty, byte[] tail) = PackedSamples.Members(format);
        return [head, [.. head, .. empty, .. tail, .. head, .. tail, 0, 0, 0, 0]];
    }

    private static string Unpack(string name, byte[] input, int threads, int step)
    {
        Decompressor format = CompressionFormats
            .With(new() { Threads = threads })
            .Append(Decompressor.Gzip)
            .Single(format => format.Name == name);
        using var plain = new DecompressedSource(new Pieces(input, step), format, ReadMode.Blocking);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[4096];
        try
        {
            int count;
            while ((count = ReadMode.Result(plain.ReadAsync(buffer))) > 0)
            {
                hash.AppendData(buffer, 0, count);
            }

            return Convert.ToHexString(hash.GetCurrentHash());
        }
        catch (Fault fault) when (fault.Code is XmlErrorCode.Truncated or XmlErrorCode.BadCompression)
        {
            // Damage near the end can also be read as a cut, and zstd and gzip decide by what they have been given.
            return name is "bzip2" or "xz" ? fault.Message : "refused";
        }
    }

    private sealed class Pieces(ReadOnlyMemory<byte> rest, int step) : ByteSource
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer)
        {
            int count = Math.Min(Math.Min(step, buffer.Length), rest.Length);
            rest[..count].CopyTo(buffer);
            rest = rest[count..];
            return new(count);
        }

        public override void Dispose() { }
    }
}
