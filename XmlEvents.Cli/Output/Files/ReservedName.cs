using Microsoft.Win32.SafeHandles;

namespace XmlEvents.Cli;

/// <summary>
/// The name of a file, which no other run writes while this one holds it. The file may be missing or be replaced, so
/// the lock is on an empty file beside it. The system frees that lock when the process ends, however it ends.
/// </summary>
internal sealed class ReservedName : IDisposable
{
    private readonly SafeFileHandle _lock;

    /// <param name="role">What messages call the file.</param>
    /// <param name="path">The file, or a link to it.</param>
    /// <param name="draftSuffix">What is added to the name while a replacement is written, if one is.</param>
    /// <param name="claims">The job's other files.</param>
    public ReservedName(string role, string path, string? draftSuffix, FileClaims claims)
    {
        Target = RealPath.Of(path);
        Draft = draftSuffix is null ? null : Target + draftSuffix;
        string lockPath = HiddenBeside(".xelock");
        claims.Owns(role, path);
        claims.Owns($"the lock of {role}", lockPath, FileOrigin.SideFile);
        if (Draft is not null)
        {
            claims.Owns($"the {draftSuffix} file of {role}", Draft, FileOrigin.SideFile);
        }

        _lock = Lock(lockPath);
        try
        {
            DiskFile.CheckWritable(Target);
            if (Draft is not null)
            {
                DiskFile.CheckWritable(Draft);
            }
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>The real path of the file.</summary>
    public string Target { get; }

    /// <summary>Where its replacement is written.</summary>
    public string? Draft { get; }

    private string Folder => Path.GetDirectoryName(Target) ?? Target;

    /// <summary>The path of a hidden file that belongs to this one.</summary>
    public string HiddenBeside(string suffix) => Path.Join(Folder, $".{Path.GetFileName(Target)}{suffix}");

    /// <summary>Starts a replacement, with the owner and the permissions of the file.</summary>
    public DiskFile CreateDraft()
    {
        // An old draft may be a link, whose other name keeps its content.
        File.Delete(Draft!);
        return DiskFile.Create(Draft!, like: Target);
    }

    /// <summary>Gives the name to a draft that is on the disk and closed, in one step.</summary>
    public void AdoptDraft()
    {
        if (OperatingSystem.IsWindows() && File.Exists(Target))
        {
            // This keeps the access list.
            File.Replace(Draft!, Target, destinationBackupFileName: null, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(Draft!, Target, overwrite: true);
        }

        Secure();
    }

    /// <summary>Has on the disk that the name was made, moved or deleted. Windows has no call for it.</summary>
    public void Secure()
    {
        if (!OperatingSystem.IsWindows())
        {
            Unix.SyncFolder(Folder);
        }
    }

    public void Dispose() => _lock.Dispose();

    private static SafeFileHandle Lock(string path)
    {
        FileFacts found = FileFacts.Of(path);
        if (found is not { Kind: FileKind.Missing or FileKind.Regular, Length: 0 })
        {
            throw new IOException($"its lock would replace {path}.");
        }

        // With these options .NET deletes before it unlocks, and opens again if the file that it locked was deleted.
        SafeFileHandle Open(FileAccess access) =>
            File.OpenHandle(path, FileMode.OpenOrCreate, access, FileShare.None, FileOptions.DeleteOnClose);

        try
        {
            return Open(FileAccess.Write);
        }
        catch (UnauthorizedAccessException) when (found.Kind == FileKind.Regular)
        {
            // Another user's run left it. Only network file systems need more than this for a lock.
            return Open(FileAccess.Read);
        }
    }
}
