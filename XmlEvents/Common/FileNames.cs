namespace XmlEvents.Common;

/// <summary>What the name of a file or of an archive's member says about its content.</summary>
internal static class FileNames
{
    private const string Xml = ".xml";
    private static readonly string[] Compressions = [".gz", ".bz2", ".zst", ".xz"];
    private static readonly string[] Archives = [".zip", ".tar", ".tgz", ".tbz", ".tbz2", ".txz", ".tzst"];

    /// <summary>The endings that <see cref="IsXml"/> takes.</summary>
    public static IEnumerable<string> XmlEndings => Compressions.Select(ending => Xml + ending).Prepend(Xml);

    /// <summary>Whether a name ends in <c>.xml</c>, perhaps with a compression's ending after it.</summary>
    public static bool IsXml(ReadOnlySpan<char> path) =>
        WithoutCompression(path).EndsWith(Xml, StringComparison.OrdinalIgnoreCase);

    public static bool IsArchive(string path) =>
        Array.Exists(Archives, ending => WithoutCompression(path).EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>macOS stores a file's attributes as a second file, with the same ending.</summary>
    /// <param name="path">A name, or a path with '/' between its names.</param>
    public static bool IsMacAttributes(ReadOnlySpan<char> path) =>
        path[(path.LastIndexOf('/') + 1)..].StartsWith("._", StringComparison.Ordinal)
        || path.StartsWith("__MACOSX/", StringComparison.Ordinal)
        || path.Contains("/__MACOSX/", StringComparison.Ordinal);

    private static ReadOnlySpan<char> WithoutCompression(ReadOnlySpan<char> path)
    {
        foreach (string ending in Compressions)
        {
            if (path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return path[..^ending.Length];
            }
        }

        return path;
    }
}
