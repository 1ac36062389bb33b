namespace XmlEvents.Input.Archives.Members;

/// <summary>An archive that a walk is in, with the files that its members may refer to.</summary>
internal sealed class OpenArchive(IArchive archive, ArchiveFiles files) : IDisposable
{
    // The declarations so far, if the archive can be read only once.
    private KeptMembers? _passed;

    /// <summary>What the latest member may refer to.</summary>
    public ArchiveFiles Files { get; private set; } = files;

    /// <summary>
    /// An archive that can be read only once. A member sees the declarations that precede it and no others, however far
    /// the walk has come by the time that it is read.
    /// </summary>
    public static OpenArchive ReadOnce(IArchive archive, string name, Uri? location, ScanLimits limits)
    {
        var none = new KeptMembers(limits.MaxValueSize)
        {
            Gap =
                "This tar cannot be read a second time, so a member finds only the DTDs and schemas that precede it. "
                + "Save the tar as a file, and read that.",
        };
        return new(archive, new(name, location, none, none)) { _passed = none };
    }

    /// <inheritdoc cref="IArchive.NextAsync"/>
    public async ValueTask<ArchiveMember?> NextAsync(ReadMode mode)
    {
        ArchiveMember? member = await archive.NextAsync().ConfigureAwait(false);
        if (_passed is not null && member is not null && DeclarationFile.IsNamed(member.Path))
        {
            (_passed, member) = await _passed.AddAsync(member, mode).ConfigureAwait(false);
            Files = new(Files.Name, Files.Location, _passed, _passed);
        }

        return member;
    }

    public void Dispose() => archive.Dispose();
}
