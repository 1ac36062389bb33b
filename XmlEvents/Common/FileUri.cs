using System.Buffers;

namespace XmlEvents.Common;

/// <summary>Turns paths into <c>file:</c> URIs.</summary>
internal static class FileUri
{
    private static readonly SearchValues<char> NeedNoEscape = SearchValues.Create(
        "-./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"
    );

    public static Uri FromPath(string path) =>
        OperatingSystem.IsWindows() ? FromWindowsPath(Path.GetFullPath(path)) : OnThisHost(Path.GetFullPath(path));

    public static Uri FromFolder(string folder) =>
        FromPath(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar);

    /// <summary>The URI of a full Windows path, on any system.</summary>
    public static Uri FromWindowsPath(string fullPath)
    {
        string path = WithoutDevicePrefix(fullPath).Replace('\\', '/');
        if (path.Split('/', 4) is not ["", "", var server, var rest])
        {
            return OnThisHost(path);
        }

        // A volume, a pipe or a server such as wsl$ has no URI. It gets one that names it, and leads to nothing beside
        // it.
        return
            server is not ("?" or ".")
            && Uri.TryCreate(
                $"file://{server}{OnThisHost("/" + rest).AbsolutePath}",
                UriKind.Absolute,
                out Uri? address
            )
            ? address
            : OnThisHost($"/{server}/{rest}");
    }

    /// <summary>The full path as a URI gives it back, so that the two can be compared.</summary>
    public static string PlainPath(string path) =>
        OperatingSystem.IsWindows() ? WithoutDevicePrefix(Path.GetFullPath(path)) : Path.GetFullPath(path);

    /// <summary>An address that the caller wrote, or null if the text is a path.</summary>
    public static Uri? AsAddress(string pathOrAddress) =>
        !Path.IsPathRooted(pathOrAddress) && Uri.TryCreate(pathOrAddress, UriKind.Absolute, out Uri? address)
            ? address
            : null;

    /// <summary>Turns <c>\\?\C:\a</c> into <c>C:\a</c>, and <c>\\?\UNC\host\a</c> into <c>\\host\a</c>.</summary>
    private static string WithoutDevicePrefix(string path) =>
        path switch
        {
            ['\\', '\\' or '?', '?' or '.', '\\', _, ':', '\\', ..] => path[4..],
            ['\\', '\\' or '?', '?' or '.', '\\', 'U' or 'u', 'N' or 'n', 'C' or 'c', '\\', ..] => @"\\" + path[8..],
            _ => path,
        };

    /// <summary>Escapes first, because <see cref="Uri"/> would read a '%' in a file's name as an escape.</summary>
    private static Uri OnThisHost(string path)
    {
        if (path.StartsWith('/') && !path.AsSpan().ContainsAnyExcept(NeedNoEscape))
        {
            return new($"file://{path}");
        }

        string escaped = path.Replace("%", "%25", StringComparison.Ordinal)
            .Replace("\\", "%5C", StringComparison.Ordinal);
        return new(
            new UriBuilder(Uri.UriSchemeFile, "") { Path = escaped }
                .Uri
                .AbsoluteUri
        );
    }
}
