using System.Collections.Immutable;

namespace XmlEvents.Cli;

/// <summary>Why a file that held something is no source.</summary>
public enum FileOrigin
{
    /// <summary>It may be one.</summary>
    Unknown,

    /// <summary>Its content shows that an earlier run of the job wrote it.</summary>
    EarlierRun,

    /// <summary>It has the name of a draft or a lock. Under any other name, it may be a source.</summary>
    SideFile,

    /// <summary>The shell sends messages to it. It is a source only if it is named like one.</summary>
    Log,
}

/// <summary>
/// The files that a job writes, as a folder, a glob or a list may come upon them. None of them is a source. One that
/// held something before the run must be known as the job's own, or else it is a source that would be overwritten.
/// Any thread may call it.
/// </summary>
internal sealed class WrittenFiles
{
    private ImmutableArray<Written> _files = [];

    /// <summary>Whether the job has a folder or a glob, which may find these files.</summary>
    public bool MayBeFound { get; set; }

    /// <param name="name">What messages call it.</param>
    /// <param name="facts">The file as the run found it.</param>
    /// <param name="path">Its path, unless it is a descriptor.</param>
    /// <param name="origin">What is known about its content.</param>
    public void Add(string name, FileFacts facts, string? path, FileOrigin origin)
    {
        if (facts.Kind == FileKind.Regular || path is not null)
        {
            var file = new Written(name, facts, path, path is null ? null : FileClaims.RealPathIfAny(path), origin);
            ImmutableInterlocked.Update(ref _files, files => files.Add(file));
        }
    }

    /// <summary>Notes that an earlier run of the job wrote an output that has been added.</summary>
    public void Recognize(string path) =>
        ImmutableInterlocked.Update(ref _files, files =>
            [.. files.Select(file => file.Path == path ? file with { Origin = FileOrigin.EarlierRun } : file)]
        );

    /// <summary>Whether a path leads to one of the files.</summary>
    public bool Has(string path) =>
        Matching(_files, path)
            .Any(file => file is not { Origin: FileOrigin.Log, Facts.Length: > 0 } || !FileNames.IsXml(path));

    /// <summary>Fails if one of the sources would be overwritten. They are listed only if that can happen.</summary>
    public void RefuseAmong(IEnumerable<string> sources)
    {
        ImmutableArray<Written> doubtful = _files.RemoveAll(file =>
            file.Facts.Length == 0 || file.Origin is FileOrigin.EarlierRun or FileOrigin.Log
        );
        foreach (string source in doubtful.IsEmpty ? [] : sources)
        {
            foreach (Written file in Matching(doubtful, source))
            {
                if (file.Origin != FileOrigin.SideFile || !IsSameEntry(file.Path!, source))
                {
                    throw FileClaims.SameFile($"the source '{source}'", file.Name);
                }
            }
        }
    }

    private static IEnumerable<Written> Matching(ImmutableArray<Written> files, string path)
    {
        if (files.IsEmpty || path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            return [];
        }

        // A file that did not exist is known by its path alone. Most paths cannot lead there, and are not resolved.
        FileId? id = files.Any(file => file.Facts.Id is not null) ? FileFacts.Of(path).Id : null;
        bool mayLeadThere =
            files.Any(file => HaveOneName(file.RealPath, path))
            || (files.Any(file => file.RealPath is not null) && new FileInfo(path).LinkTarget is not null);
        string? real = mayLeadThere ? FileClaims.RealPathIfAny(path) : null;
        return files.Where(file =>
            (id is not null && id == file.Facts.Id)
            || (real is not null && FileClaims.PathComparer.Equals(real, file.RealPath))
        );
    }

    private static bool HaveOneName(string? one, string other) =>
        FileClaims.PathComparer.Equals(Path.GetFileName(one), Path.GetFileName(other));

    /// <summary>Whether two paths give the same name in the same folder, and not just the same file.</summary>
    private static bool IsSameEntry(string one, string other) =>
        HaveOneName(one, other) && FileClaims.PathComparer.Equals(FolderOf(one), FolderOf(other));

    private static string? FolderOf(string path) =>
        FileClaims.RealPathIfAny(Path.GetDirectoryName(Path.GetFullPath(path))!);

    private sealed record Written(string Name, FileFacts Facts, string? Path, string? RealPath, FileOrigin Origin);
}
