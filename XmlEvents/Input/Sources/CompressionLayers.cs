namespace XmlEvents.Input.Sources;

/// <summary>Finds the compressions around an input, one inside the other.</summary>
internal static class CompressionLayers
{
    /// <summary>How many are undone. Each has a window of its own, and a file can decompress to itself.</summary>
    public const int Most = 4;

    public const string AddThePackage =
        "Add the package XmlEvents.Compression, and set the Decompressors option to CompressionFormats.All.";

    private static readonly Signature[] InPackage = [Signature.Bzip2, Signature.Zstd, Signature.Xz];

    /// <summary>The compression of what is left when <paramref name="undone"/> layers are gone, or null.</summary>
    public static async ValueTask<Decompressor?> NextAsync(PeekSource input, ScannerOptions options, int undone)
    {
        foreach (Decompressor format in options.Decompressors.Append(Decompressor.Gzip))
        {
            if (await format.MatchesAsync(input).ConfigureAwait(false))
            {
                return undone < Most
                    ? format
                    : throw new Fault(
                        XmlErrorCode.LimitExceeded,
                        $"The input is compressed more than {Most} times over. Decompress the outer layers first."
                    );
            }
        }

        return null;
    }

    /// <summary>Fails if a document is in a format that the options could have had.</summary>
    public static async ValueTask RefuseMissingAsync(PeekSource input)
    {
        foreach (Signature format in InPackage)
        {
            if (await format.MatchesAsync(input).ConfigureAwait(false))
            {
                throw new Fault(
                    XmlErrorCode.NotXml,
                    $"The input is not XML: it is compressed with {format.Name}. {AddThePackage}"
                );
            }
        }
    }
}
