using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Tar;

/// <summary>
/// Reads a tar forward. System.Formats.Tar takes a tar that was cut between two members for a whole one.
/// </summary>
/// <param name="source">Its bytes.</param>
/// <param name="warn">Told of bytes after its end.</param>
internal sealed class TarArchive(ByteSource source, Action<string> warn) : IArchive
{
    private const string Format = "tar";
    private const int LongestExtension = 1 << 20;

    private readonly PeekSource _input = new(source);
    private MemberSlice? _content;
    private byte[]? _scrap;

    public async ValueTask<ArchiveMember?> NextAsync()
    {
        TarOverrides overrides = default;
        while (await NextHeaderAsync().ConfigureAwait(false) is { } header)
        {
            if (header.Type is 'x' or 'X' or 'L')
            {
                await PeekExtensionAsync(header.Size).ConfigureAwait(false);
                ReadOnlySpan<byte> text = _input.Head[..(int)header.Size];
                overrides = header.Type == 'L' ? overrides with { Name = TarHeader.Text(text) } : overrides.With(text);
            }

            if (header.Type is 'x' or 'X' or 'L' or 'K' or 'g')
            {
                _content = new(_input, header.Size, Format);
                continue;
            }

            // A folder or a device has no content, whatever size it states.
            long size = header.Type is >= '2' and <= '6' ? 0 : overrides.Size ?? header.Size;
            MemberSlice content = _content = new(_input, size, Format, header.Stamp);
            string name = overrides.Name ?? header.Name;
            if (header.Type is '0' or '\0' or '1' or '2' or '7' or 'S' or 'M' && !name.EndsWith('/'))
            {
                string? refusal =
                    header.Type == 'S' || overrides.IsSparse ? "The member is stored as a sparse file"
                    : header.Type == 'M' ? "The member began in another volume"
                    : null;
                return new(ArchiveMember.PathOf(name), size, _ =>
                    refusal is null ? new(content) : throw ArchiveFaults.Unsupported(refusal)
                )
                {
                    IsLink = header.Type == '2' || (header.Type == '1' && size == 0),
                };
            }

            overrides = default;
        }

        return null;
    }

    public void Dispose() => _input.Dispose();

    /// <summary>
    /// Null at the end. Zeros mark it, but the input is read on: a compression's checksum comes last, and another tar
    /// may have been joined to this one.
    /// </summary>
    private async ValueTask<TarHeader?> NextHeaderAsync()
    {
        await PassContentAsync().ConfigureAwait(false);
        for (long blanks = 0; ; blanks++)
        {
            await _input.PeekAsync(TarHeader.Length).ConfigureAwait(false);
            int length = Math.Min(_input.Head.Length, TarHeader.Length);
            if (length == TarHeader.Length && !_input.Head[..length].ContainsAnyExcept((byte)0))
            {
                _input.Drop(length);
                continue;
            }

            if (TarHeader.Read(_input.Head) is { } header)
            {
                _input.Drop(length);
                await PassSparseMapAsync(header).ConfigureAwait(false);
                return header;
            }

            if (blanks == 0)
            {
                throw length < TarHeader.Length
                    ? ArchiveFaults.Cut(Format, "it ends before its end mark")
                    : ArchiveFaults.Damaged(Format, "the checksum of a header is wrong");
            }

            // One block of zeros with more behind it is a header that was wiped.
            if (blanks == 1 && length == TarHeader.Length)
            {
                throw ArchiveFaults.Damaged(Format, "a header is blank");
            }

            await PassTrailerAsync().ConfigureAwait(false);
            return null;
        }
    }

    /// <summary>Reads what follows the end mark. A header there shows that members would be lost.</summary>
    private async ValueTask PassTrailerAsync()
    {
        long count = 0;
        bool isBlank = true;
        while (!_input.Head.IsEmpty)
        {
            if (TarHeader.Starts(_input.Head) || TarHeader.HasMagic(_input.Head))
            {
                throw ArchiveFaults.Damaged(Format, "bytes that are no tar stand between its members");
            }

            int length = Math.Min(_input.Head.Length, TarHeader.Length);
            isBlank &= _input.Head[..length].Trim("\0 \t\r\n"u8).IsEmpty;
            count += length;
            _input.Drop(length);
            await _input.PeekAsync(2 * TarHeader.Length).ConfigureAwait(false);
        }

        if (!isBlank)
        {
            warn($"Bytes after the end of the tar archive were passed over: {SafeText.Number(count)}.");
        }
    }

    /// <summary>A GNU sparse file's map of holes goes on in blocks that its size does not count.</summary>
    private async ValueTask PassSparseMapAsync(TarHeader header)
    {
        const int GoesOnFlag = 504;
        for (bool goesOn = header.HasSparseMap; goesOn; _input.Drop(TarHeader.Length))
        {
            await PeekExtensionAsync(TarHeader.Length).ConfigureAwait(false);
            goesOn = _input.Head[GoesOnFlag] != 0;
        }
    }

    private async ValueTask PeekExtensionAsync(long size)
    {
        if (size > LongestExtension)
        {
            throw ArchiveFaults.Unsupported("A header of the tar archive is longer than 1 MiB");
        }

        await _input.PeekAsync((int)size).ConfigureAwait(false);
        if (_input.Head.Length < size)
        {
            throw ArchiveFaults.Cut(Format, "it ends inside a header");
        }
    }

    /// <summary>Goes past what was not read of the latest content, and the padding that fills its last block.</summary>
    private async ValueTask PassContentAsync()
    {
        if (_content is { } content)
        {
            _content = content.Failure is { } failure ? throw failure : null;
            await PassAsync(content).ConfigureAwait(false);
            await PassAsync(new(_input, -content.Length!.Value & (TarHeader.Length - 1), Format)).ConfigureAwait(false);
        }
    }

    private async ValueTask PassAsync(MemberSlice slice)
    {
        if (!await slice.TrySkipAsync(slice.Remaining).ConfigureAwait(false))
        {
            _scrap ??= new byte[64 << 10];
            while (await slice.ReadAsync(_scrap).ConfigureAwait(false) > 0) { }
        }
    }
}
