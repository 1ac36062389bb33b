using System.Collections.Immutable;

namespace XmlEvents.Input.Archives.Members;

/// <summary>
/// Members that can be opened at any time, by path. Those that their archive gives only once are copied into memory,
/// while there is room. Of two with one path the later counts, as when the archive is unpacked.
/// </summary>
/// <param name="Room">The bytes that may still be copied.</param>
internal sealed record KeptMembers(long Room)
{
    // About what a member takes besides its content and its path.
    private const int Overhead = 256;

    public ImmutableDictionary<string, ArchiveMember> ByPath { get; private init; } =
        ImmutableDictionary<string, ArchiveMember>.Empty;

    /// <summary>Why a member that is not here may be in the archive all the same, as a sentence.</summary>
    public string? Gap { get; init; }

    /// <summary>Reads an archive to its end. Damage only leaves a gap, since the walk reports it.</summary>
    public static async ValueTask<KeptMembers> GatherAsync(
        Func<ValueTask<IArchive>> open,
        Func<string, bool> isWanted,
        ScanLimits limits,
        ReadMode mode
    )
    {
        var kept = new KeptMembers(limits.MaxValueSize);
        try
        {
            using IArchive archive = await open().ConfigureAwait(false);
            while (await archive.NextAsync().ConfigureAwait(false) is { } member)
            {
                mode.Cancellation.ThrowIfCancellationRequested();
                if (isWanted(member.Path))
                {
                    (kept, _) = await kept.AddAsync(member, mode).ConfigureAwait(false);
                }
            }

            return kept;
        }
        catch (Fault fault)
        {
            return kept with { Gap = fault.Message };
        }
    }

    /// <summary>These and one more, and that member in a form that is still unread.</summary>
    public async ValueTask<(KeptMembers Kept, ArchiveMember Unread)> AddAsync(ArchiveMember member, ReadMode mode)
    {
        if (member.IsStored)
        {
            return (this with { ByPath = ByPath.SetItem(member.Path, member) }, member);
        }

        long room = Room - member.Length - Overhead - (sizeof(char) * member.Path.Length);
        if (room < 0)
        {
            const string NoRoom =
                "Not all of the archive's files fit in memory: raise MaxValueSize (--max-value-size), or unpack it.";
            return (this with { ByPath = ByPath.Remove(member.Path), Gap = NoRoom }, member);
        }

        ArchiveMember copy = await CopyAsync(member, mode).ConfigureAwait(false);
        return (this with { ByPath = ByPath.SetItem(member.Path, copy), Room = room }, copy);
    }

    private static async ValueTask<ArchiveMember> CopyAsync(ArchiveMember member, ReadMode mode)
    {
        try
        {
            byte[] bytes = await CopiedMember.CopyAsync(member, mode).ConfigureAwait(false);
            return member with { Open = reading => new(new CopiedMember(bytes, reading)) };
        }
        catch (Fault fault)
        {
            return member with { Open = _ => throw new Fault(fault.Code, fault.Message, fault.InnerException) };
        }
    }
}
