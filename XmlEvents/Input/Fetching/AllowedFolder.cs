using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.FileProviders.Physical;

namespace XmlEvents.Input.Fetching;

/// <summary>A folder that the caller named. Neither ".." nor a link leads out of it.</summary>
internal sealed class AllowedFolder(string path)
{
    public string FullPath { get; } = FileUri.PlainPath(path);

    public bool Holds(string file) => IsUnder(FullPath, file) && IsUnder(RealPath.Of(FullPath), RealPath.Of(file));

    /// <summary>A file that the folder <see cref="Holds"/>.</summary>
    public IFileInfo GetFile(string file)
    {
        if (!Directory.Exists(FullPath))
        {
            return new NotFoundFileInfo(file);
        }

        using var provider = new PhysicalFileProvider(FullPath, ExclusionFilters.None);
        return provider.GetFileInfo(Path.GetRelativePath(FullPath, file));
    }

    private static bool IsUnder(string folder, string file)
    {
        string relative = Path.GetRelativePath(FileUri.PlainPath(folder), FileUri.PlainPath(file));
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }
}
