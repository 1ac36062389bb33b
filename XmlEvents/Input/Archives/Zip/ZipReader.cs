using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>
/// Reads a zip's directory one record at a time. The platform's ZipArchive holds all of it, and checks no checksum.
/// </summary>
internal sealed class ZipReader(
    ArchiveBytes bytes,
    ZipDirectory directory,
    ScannerOptions options,
    ExpansionBudget budget,
    ReadMode mode
) : IArchive
{
    private const int LongestLink = 4096;

    private readonly ZipBody _body = new(bytes, directory, mode);
    private PeekSource? _records;
    private long _unread = directory.Size;
    private ulong _count;
    private long _taken;
    private ZipEntry? _latest;

    /// <summary>Whether the bytes are closed with this.</summary>
    public bool OwnsBytes { get; init; }

    public async ValueTask<ArchiveMember?> NextAsync()
    {
        while (_unread > 0)
        {
            ZipEntry entry = await NextEntryAsync().ConfigureAwait(false);
            if (directory.HasWrapped)
            {
                entry = await _body.UnwrapAsync(entry, _latest?.Offset + _latest?.Extent ?? 0).ConfigureAwait(false);
                entry = entry.Method == ZipEntry.Stored ? entry with { Size = entry.PackedSize } : entry;
            }

            CheckPlace(entry);

            // No checksum covers the directory, so only the second copy of a name can show that it is wrong.
            string ownName = (await _body.HeaderAtAsync(entry.Offset).ConfigureAwait(false))?.Name ?? entry.Name;
            if (!entry.Name.EndsWith('/') || !ownName.EndsWith('/'))
            {
                ArchiveMember member = MemberOf(entry, ArchiveMember.PathOf(ownName));
                return entry.IsLink
                    ? member with
                    {
                        IsLink = await HoldsPathAsync(member).ConfigureAwait(false),
                    }
                    : member;
            }
        }

        return (ushort)_count == (ushort)directory.Count
            ? null
            : throw ArchiveFaults.Damaged("zip", $"its directory lists {_count} members and counts {directory.Count}");
    }

    public void Dispose()
    {
        _records?.Dispose();
        _body.Dispose();
        if (OwnsBytes)
        {
            bytes.Dispose();
        }
    }

    private ArchiveMember MemberOf(ZipEntry entry, string ownPath)
    {
        // A member is paid for before anything is unpacked. One whose size has wrapped pays the rest as it is read.
        budget.Spend(entry.Size);
        long paid = entry.Size;
        void Pay(long length)
        {
            long due = length - Volatile.Read(ref paid);
            if (due > 0)
            {
                budget.Spend(due);
                Volatile.Write(ref paid, length);
            }
        }

        string path = ArchiveMember.PathOf(entry.Name);
        return new(path, entry.Size, reading =>
            ZipContent.OpenAsync(bytes, directory.Prefix, entry, Pay, options, reading)
        )
        {
            IsStored = bytes.IsStored,
            MayBeLonger = entry.MayBeLonger,
            OtherPath = ownPath == path ? null : ownPath,
        };
    }

    /// <summary>One bit tells a link from a file, so the content must agree.</summary>
    private async ValueTask<bool> HoldsPathAsync(ArchiveMember member)
    {
        try
        {
            return member is { Length: <= LongestLink, MayBeLonger: false }
                && !(await CopiedMember.CopyAsync(member, mode).ConfigureAwait(false)).AsSpan().ContainsAny("<\0"u8);
        }
        catch (Fault)
        {
            // Nothing contradicts the directory.
            return true;
        }
    }

    private async ValueTask<ZipEntry> NextEntryAsync()
    {
        _records ??= new(await bytes.OpenAtAsync(directory.Prefix + directory.Offset, mode).ConfigureAwait(false));
        await PeekAsync(_records, ZipEntry.FixedLength).ConfigureAwait(false);
        int length = ZipEntry.LengthOf(_records.Head);
        await PeekAsync(_records, length).ConfigureAwait(false);
        var entry = ZipEntry.Read(_records.Head);
        _records.Drop(length);
        _unread -= length;
        _count++;
        return entry;
    }

    private async ValueTask PeekAsync(PeekSource records, int length)
    {
        await records.PeekAsync(length).ConfigureAwait(false);
        if (length > _unread || length > records.Head.Length)
        {
            throw ZipEntry.Unreadable();
        }
    }

    /// <summary>
    /// A bomb lists the same bytes again and again. In whatever order it does, its members add up to more than there
    /// is.
    /// </summary>
    private void CheckPlace(ZipEntry entry)
    {
        _taken += entry.Extent;
        bool startsInLatest = entry.Offset >= _latest?.Offset && entry.Offset < _latest.Offset + _latest.Extent;
        if (startsInLatest || _taken > directory.Offset || entry.Offset + entry.Extent > directory.Offset)
        {
            throw ArchiveFaults.Damaged("zip", $"the member {SafeText.Quote(entry.Name)} overlaps another part of it");
        }

        _latest = entry;
    }
}
