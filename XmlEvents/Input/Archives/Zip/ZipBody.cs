using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;
using static System.Buffers.Binary.BinaryPrimitives;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>Looks at the part of a zip before its directory, to check what the directory says.</summary>
internal sealed class ZipBody(ArchiveBytes bytes, ZipDirectory directory, ReadMode mode) : IDisposable
{
    private PeekSource? _input;
    private long _position;

    /// <summary>The header at an offset, or null if there is none.</summary>
    public async ValueTask<LocalHeader?> HeaderAtAsync(long offset) =>
        await LocalHeader.PeekAsync(await MoveToAsync(offset).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>
    /// An entry with the true offset and packed size, in a zip that states them modulo 4 GiB. The members of such a zip
    /// lie in the directory's order.
    /// </summary>
    /// <param name="entry">What the directory says.</param>
    /// <param name="earliest">Where the member before it ends, at the least.</param>
    public async ValueTask<ZipEntry> UnwrapAsync(ZipEntry entry, long earliest)
    {
        entry = entry with { Offset = earliest + (uint)(entry.Offset - earliest) };
        if (await HeaderAtAsync(entry.Offset).ConfigureAwait(false) is not { } header)
        {
            return entry;
        }

        long start = entry.Offset + header.Length;
        for (long size = entry.PackedSize; start + size <= directory.Offset; size += ZipEntry.Wrap)
        {
            if (await EndsAtAsync(entry, start + size).ConfigureAwait(false))
            {
                return entry with { PackedSize = size };
            }
        }

        return entry;
    }

    public void Dispose() => _input?.Dispose();

    /// <summary>A member is followed by the next header, the directory, or a descriptor with its checksum.</summary>
    private async ValueTask<bool> EndsAtAsync(ZipEntry entry, long offset)
    {
        const int Enough = 10;
        PeekSource next = await MoveToAsync(offset).ConfigureAwait(false);
        await next.PeekAsync(Enough).ConfigureAwait(false);
        ReadOnlySpan<byte> descriptor = next.Head.StartsWith("PK\x07\x08"u8) ? next.Head[4..] : next.Head;
        return offset == directory.Offset
            || LocalHeader.FindIn(next.Head) == 0
            || (TryReadUInt32LittleEndian(descriptor, out uint crc) && crc == entry.Crc);
    }

    private async ValueTask<PeekSource> MoveToAsync(long offset)
    {
        if (
            _input is null
            || offset < _position
            || !await _input.TrySkipAsync(offset - _position).ConfigureAwait(false)
        )
        {
            _input?.Dispose();
            _input = new(await bytes.OpenAtAsync(directory.Prefix + offset, mode).ConfigureAwait(false));
        }

        _position = offset;
        return _input;
    }
}
