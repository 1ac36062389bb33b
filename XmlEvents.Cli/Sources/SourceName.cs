namespace XmlEvents.Cli;

/// <summary>What can be told about a source from its name: a path, '-' or an address.</summary>
internal static class SourceName
{
    /// <summary>Whether the text starts with a scheme. One letter would be a Windows drive.</summary>
    public static bool IsAddress(string source) =>
        source.IndexOf("://", StringComparison.Ordinal) is > 1 and var end && Uri.CheckSchemeName(source[..end]);

    /// <summary>Whether the source may keep its reader waiting.</summary>
    public static bool IsLive(string source) =>
        !File.Exists(source) || FileFacts.Of(source) is not { Kind: FileKind.Regular, Length: > 0 };

    /// <summary>The path, if it names a local file.</summary>
    public static string? PathOf(string source) =>
        source == "-" ? null
        : !IsAddress(source) ? source
        : FileUri.AsAddress(source) is { IsFile: true } address ? address.LocalPath
        : null;

    /// <summary>
    /// Why a path cannot be opened, if a name in it is not UTF-8. .NET puts U+FFFD in place of such a name's bytes,
    /// and then finds no such file.
    /// </summary>
    public static string? EncodingFault(string path)
    {
        int last = path.LastIndexOf('\uFFFD');
        if (last < 0 || OperatingSystem.IsWindows())
        {
            return null;
        }

        // What follows the last such name may be missing for the usual reasons.
        int end = path.IndexOf('/', last);
        return Path.Exists(end < 0 ? path : path[..end])
            ? null
            : "a name in this path is not valid UTF-8, so it cannot be opened. "
                + "Rename it, for example with convmv, or give the file on standard input.";
    }

    public static void Claim(string source, FileClaims claims)
    {
        if (source == "-")
        {
            claims.ReadsStandardInput();
        }
        else if (PathOf(source) is { } path)
        {
            claims.Reads("the source", path);
        }
    }
}
