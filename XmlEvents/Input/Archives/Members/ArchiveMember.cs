using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>A file in an archive.</summary>
/// <param name="Path">Its name, with '/' between folders and none in front.</param>
/// <param name="Length">Its bytes, once the archive's own compression is undone.</param>
/// <param name="Open">Gives those bytes.</param>
internal sealed record ArchiveMember(string Path, long Length, Func<ReadMode, ValueTask<ByteSource>> Open)
{
    /// <summary>Whether it can be opened at any time. Otherwise it can be once, before the archive moves on.</summary>
    public bool IsStored { get; init; }

    /// <summary>Whether it only points at another file.</summary>
    public bool IsLink { get; init; }

    /// <summary>Whether <see cref="Length"/> may lack a multiple of 4 GiB, which only reading it shows.</summary>
    public bool MayBeLonger { get; init; }

    /// <summary>The second copy of its path, if the archive has one that differs.</summary>
    public string? OtherPath { get; init; }

    /// <summary>A name without the <c>./</c> or <c>/</c> that some archivers put in front.</summary>
    public static string PathOf(string name)
    {
        ReadOnlySpan<char> path = name;
        while (path is ['/', ..] or ['.', '/', ..])
        {
            path = path[1..];
        }

        return path.Length == name.Length ? name : path.ToString();
    }
}

/// <summary>The files of one archive, in its order.</summary>
internal interface IArchive : IDisposable
{
    /// <summary>The next file, or null once the archive has proved whole.</summary>
    /// <exception cref="Fault">The archive is cut or damaged.</exception>
    ValueTask<ArchiveMember?> NextAsync();
}
