namespace XmlEvents.Input.Fetching;

/// <summary>Makes addresses of the references in documents, DTDs, schemas and catalogs.</summary>
internal static class UriReference
{
    private const string OneSlash = "file:/";
    private const string LocalHost = "file://localhost/";

    /// <summary>The address, or null if the reference makes none.</summary>
    public static Uri? Resolve(Uri start, string reference) =>
        Uri.TryCreate(start, WithThreeSlashes(reference), out Uri? address) ? address : null;

    /// <summary>RFC 8089 has two more spellings of a local file, which <see cref="Uri"/> misreads.</summary>
    private static string WithThreeSlashes(string reference)
    {
        if (reference.StartsWith(LocalHost, StringComparison.OrdinalIgnoreCase))
        {
            return $"file:///{reference[LocalHost.Length..]}";
        }

        bool hasOneSlash =
            reference.StartsWith(OneSlash, StringComparison.OrdinalIgnoreCase)
            && reference.AsSpan(OneSlash.Length) is not ['/' or '\\', ..];
        return hasOneSlash ? $"file:///{reference[OneSlash.Length..]}" : reference;
    }
}
