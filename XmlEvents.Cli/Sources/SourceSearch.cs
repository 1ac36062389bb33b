using System.IO.Enumeration;

namespace XmlEvents.Cli;

/// <summary>Finds the files of folders and globs as they are needed, and always in the order of their names.</summary>
internal static class SourceSearch
{
    /// <summary>Whether an argument is a folder or a glob, and not one source.</summary>
    public static bool IsSearch(string path) => Directory.Exists(path) || IsGlob(path);

    /// <summary>What an argument stands for. A search that finds nothing gives a source that fails.</summary>
    /// <param name="path">The argument.</param>
    /// <param name="isPassedOver">Which of the files that a search finds are no sources.</param>
    public static IEnumerable<FoundSource> Expand(string path, Func<string, bool> isPassedOver)
    {
        bool IsSource(FoundSource found) => !isPassedOver(found.Name);

        if (Directory.Exists(path))
        {
            string endings = string.Join(", ", FileNames.XmlEndings);
            string failure = $"the folder holds no file that ends in {endings}. For other names, use a glob.";
            return Walk(path).Where(IsSource).DefaultIfEmpty(new(path, Failure: failure));
        }

        return IsGlob(path)
            ? Glob(path)
                .Where(IsSource)
                .DefaultIfEmpty(new(path, Failure: SourceName.EncodingFault(path) ?? "the glob matches no file."))
            : [new(path)];
    }

    /// <summary>A name with brackets and no star that matches nothing is a missing file.</summary>
    private static bool IsGlob(string path) =>
        path.AsSpan().ContainsAny('*', '[')
        && !SourceName.IsAddress(path)
        && !File.Exists(path)
        && (path.Contains('*', StringComparison.Ordinal) || Glob(path).Any());

    /// <summary>
    /// The XML files under a folder. Links to folders are not followed, since they can run in a circle.
    /// </summary>
    private static IEnumerable<FoundSource> Walk(string folder) =>
        Under(
            folder,
            (ref entry) =>
                entry.IsDirectory
                    ? !IsLink(ref entry)
                    : FileNames.IsXml(entry.FileName) && !FileNames.IsMacAttributes(entry.FileName),
            sortsWholePaths: false,
            name => name is [.. var inner, '/'] ? Walk(Path.Join(folder, inner)) : [new(Path.Join(folder, name))]
        );

    /// <summary>Brackets make a set only if no file has them in its name at that place.</summary>
    private static IEnumerable<FoundSource> Glob(string text)
    {
        bool hasSets =
            text.Contains('[', StringComparison.Ordinal)
            && Matches(FileGlob.Parse(text, hasSets: false)).All(found => found.Failure is not null);
        return Matches(FileGlob.Parse(text, hasSets));
    }

    private static IEnumerable<FoundSource> Matches(FileGlob glob) =>
        Under(
            glob.Folder.Length > 0 ? glob.Folder : ".",
            (ref entry) =>
                entry.IsDirectory
                    ? !glob.Paths.Inside(entry.FileName.ToString()).IsEmpty && !LeadsBack(ref entry)
                    : glob.MatchesFile(entry.FileName.ToString()),
            sortsWholePaths: true,
            name => name is [.. var inner, '/'] ? Matches(glob.Inside(inner)) : [new(glob.Folder + name)]
        );

    /// <summary>OneDrive's folders are reparse points too, but have no target.</summary>
    private static bool IsLink(ref FileSystemEntry entry) =>
        entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entry.ToFileSystemInfo().LinkTarget is not null;

    /// <summary>Whether a folder is a link to one that the way to it has passed through.</summary>
    private static bool LeadsBack(ref FileSystemEntry entry)
    {
        if (!IsLink(ref entry))
        {
            return false;
        }

        string target = RealPath.Of(entry.ToFullPath());
        DirectoryInfo? passed = Directory.GetParent(entry.ToFullPath());
        while (passed is not null && RealPath.Of(passed.FullName) != target)
        {
            passed = passed.Parent;
        }

        return passed is not null;
    }

    /// <summary>
    /// What the wanted names in a folder stand for. A folder that cannot be listed is a source that fails.
    /// </summary>
    private static IEnumerable<FoundSource> Under(
        string folder,
        FileSystemEnumerable<int>.FindPredicate isWanted,
        bool sortsWholePaths,
        Func<string, IEnumerable<FoundSource>> expand
    )
    {
        try
        {
            return new FolderListing(folder, isWanted, sortsWholePaths).Names.SelectMany(expand);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [new(folder, Failure: SourceName.EncodingFault(folder) ?? e.Message)];
        }
    }
}
