using XmlEvents.Input.Archives.Members;
using static System.Buffers.Binary.BinaryPrimitives;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>Where a zip's central directory lies, as the records at its end say (APPNOTE 4.3.14 to 4.3.16).</summary>
/// <param name="Prefix">
/// The bytes before the zip, such as a program that unpacks it, which offsets do not count.
/// </param>
/// <param name="Offset">Where the directory starts, after the prefix.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="Count">Its entries. Writers without Zip64 let this wrap at 65,536.</param>
internal sealed record ZipDirectory(long Prefix, long Offset, long Size, ulong Count)
{
    private const string Format = "zip";
    private const int HeadLength = 64 << 10;
    private const int EndLength = 22;
    private const int LocatorLength = 20;
    private const int End64Length = 56;

    /// <summary>Whether it lies past 4 GiB in a zip without Zip64, so that the numbers in it have wrapped.</summary>
    public bool HasWrapped { get; private init; }

    /// <summary>Whether the bytes before the first member may be XML.</summary>
    public bool FollowsMarkup { get; private init; }

    private static ReadOnlySpan<byte> EndSignature => "PK\x05\x06"u8;

    private static ReadOnlySpan<byte> End64Signature => "PK\x06\x06"u8;

    /// <summary>
    /// Whether the first bytes are a zip's: a member, the end of an empty one, or a split one's mark.
    /// </summary>
    public static bool Starts(ReadOnlySpan<byte> head) =>
        head
            is [(byte)'P', (byte)'K', 3, 4, ..]
                or [(byte)'P', (byte)'K', 5, 6, ..]
                or [(byte)'P', (byte)'K', 7, 8, ..];

    /// <summary>The directory of bytes that start as a zip does, or do so after some stray ones.</summary>
    public static async ValueTask<ZipDirectory> ReadAsync(ArchiveBytes bytes, ReadMode mode)
    {
        ZipDirectory? directory = await FindAsync(bytes, mayBePadded: true, mode).ConfigureAwait(false);
        byte[] head = await bytes.ReadAtAsync(0, HeadLength, Format, mode).ConfigureAwait(false);
        int stray = Math.Max(0, LocalHeader.FindIn(head));

        // An end that implies a longer prefix belongs to a zip that was stored in this one, before the cut.
        return directory?.Prefix <= stray
            ? directory with
            {
                FollowsMarkup = head.AsSpan(0, stray).Contains((byte)'<'),
            }
            : throw ArchiveFaults.Cut(Format, "the directory at its end is missing, or does not fit what precedes it");
    }

    /// <summary>
    /// The directory of bytes that start as something else, or null if they do not end as a zip does.
    /// </summary>
    public static ValueTask<ZipDirectory?> FindPrefixedAsync(ArchiveBytes bytes, ReadMode mode) =>
        FindAsync(bytes, mayBePadded: false, mode);

    private static async ValueTask<ZipDirectory?> FindAsync(ArchiveBytes bytes, bool mayBePadded, ReadMode mode)
    {
        const int Reach = End64Length + LocatorLength + EndLength + ushort.MaxValue;
        long start = Math.Max(0, bytes.Length - Reach);
        byte[] tail = await bytes.ReadAtAsync(start, Reach, Format, mode).ConfigureAwait(false);

        // A comment may hold the signature too.
        int at = tail.Length;
        while ((at = tail.AsSpan(0, at).LastIndexOf(EndSignature)) >= 0)
        {
            int end = at + EndLength;
            end += end <= tail.Length ? ReadUInt16LittleEndian(tail.AsSpan(end - 2)) : 0;
            if (
                (end == tail.Length || (mayBePadded && end < tail.Length))
                && Read(tail, at, start) is { } directory
                && (directory.Size > 0 || directory.Prefix == 0)
            )
            {
                return directory;
            }
        }

        return null;
    }

    private static ZipDirectory? Read(ReadOnlySpan<byte> tail, int at, long tailStart)
    {
        ReadOnlySpan<byte> end = tail[at..];
        if (at < LocatorLength + End64Length || !tail[(at - LocatorLength)..].StartsWith("PK\x06\x07"u8))
        {
            return Of(
                tailStart + at,
                disk: ReadUInt16LittleEndian(end[4..]),
                count: ReadUInt16LittleEndian(end[10..]),
                size: ReadUInt32LittleEndian(end[12..]),
                offset: ReadUInt32LittleEndian(end[16..])
            )
                ?.Unwrapped();
        }

        // The locator's own offset would be wrong after a prefix.
        at = tail[..(at - LocatorLength - End64Length + End64Signature.Length)].LastIndexOf(End64Signature);
        return at < 0
            ? null
            : Of(
                tailStart + at,
                disk: ReadUInt32LittleEndian(tail[(at + 16)..]),
                count: ReadUInt64LittleEndian(tail[(at + 32)..]),
                size: ReadUInt64LittleEndian(tail[(at + 40)..]),
                offset: ReadUInt64LittleEndian(tail[(at + 48)..])
            );
    }

    /// <summary>What looks like a prefix of 4 GiB is the part of the offset that its field could not hold.</summary>
    private ZipDirectory Unwrapped()
    {
        long lost = Prefix - (Prefix % ZipEntry.Wrap);
        return this with { Prefix = Prefix - lost, Offset = Offset + lost, HasWrapped = lost > 0 };
    }

    private static ZipDirectory? Of(long end, uint disk, ulong count, ulong size, ulong offset) =>
        size > (ulong)end ? null
        : disk != 0 ? throw ArchiveFaults.Unsupported("The zip archive is split over several files")
        : offset > (ulong)end - size ? null
        : new(end - (long)size - (long)offset, (long)offset, (long)size, count);
}
