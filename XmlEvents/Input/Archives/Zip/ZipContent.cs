using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>
/// The content of a zip's member. Its last bytes are handed out only once its size and its checksum have proved right.
/// </summary>
/// <param name="archive">The zip, which is closed with this.</param>
/// <param name="unpacked">The content, as its method gives it.</param>
/// <param name="entry">What the directory says about it.</param>
/// <param name="pay">Told how long the content has proved, if that is more than it states.</param>
internal sealed class ZipContent(ByteSource archive, PeekSource unpacked, ZipEntry entry, Action<long> pay) : ByteSource
{
    private const string Format = "zip";

    private long _size = entry.Size;
    private long _read;
    private uint _crc;
    private bool _isChecked;

    public override long? Length => entry.Size;

    public override string? Validator => Crc32.AsValidator(entry.Crc);

    public static async ValueTask<ByteSource> OpenAsync(
        ArchiveBytes bytes,
        long prefix,
        ZipEntry entry,
        Action<long> pay,
        ScannerOptions options,
        ReadMode mode
    )
    {
        Decompressor? format = FormatOf(entry, options);
        var archive = new PeekSource(await bytes.OpenAtAsync(prefix + entry.Offset, mode).ConfigureAwait(false));
        try
        {
            LocalHeader header = await LocalHeader.PeekAsync(archive).ConfigureAwait(false)
                ?? throw ArchiveFaults.Damaged(Format, "the member is not where the directory says");
            archive.Drop(header.Length);
            var packed = new MemberSlice(archive, entry.PackedSize, Format);
            ByteSource unpacked =
                format is not null ? new DecompressedSource(packed, format, mode)
                : entry.Method == ZipEntry.Stored ? packed
                : new InflatedSource(packed, entry, mode);
            return new ZipContent(archive, new(unpacked), entry, pay);
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        int count = 0;
        if (_read < _size)
        {
            count = await unpacked
                .ReadAsync(buffer[..(int)Math.Min(buffer.Length, _size - _read)])
                .ConfigureAwait(false);
            _read += count > 0 ? count : throw WrongSize(_read < entry.Size ? "shorter" : "longer");
            _crc = Crc32.Append(_crc, buffer.Span[..count]);
            if (_read > entry.Size)
            {
                pay(_read);
            }
        }

        if (_read == _size && !_isChecked)
        {
            await unpacked.PeekAsync(1).ConfigureAwait(false);
            if (!unpacked.Head.IsEmpty)
            {
                _size += entry.MayBeLonger ? ZipEntry.Wrap : throw WrongSize("longer");
                return count > 0 ? count : await ReadAsync(buffer).ConfigureAwait(false);
            }

            _isChecked =
                _crc == entry.Crc ? true : throw ArchiveFaults.Damaged(Format, "the member's checksum is wrong");
        }

        return count;
    }

    public override void Dispose()
    {
        unpacked.Dispose();
        archive.Dispose();
    }

    private static Fault WrongSize(string how) => ArchiveFaults.Damaged(Format, $"the member is {how} than it states");

    /// <summary>Null for the methods that are built in.</summary>
    private static Decompressor? FormatOf(ZipEntry entry, ScannerOptions options)
    {
        if (entry.IsEncrypted)
        {
            throw ArchiveFaults.Unsupported("The member is encrypted");
        }

        string? name = entry.Method switch
        {
            ZipEntry.Stored or ZipEntry.Deflate or ZipEntry.Deflate64 => null,
            12 => "bzip2",
            14 => "LZMA",
            20 or 93 => "zstd",
            95 => "xz",
            98 => "PPMd",
            _ => $"method {entry.Method}",
        };
        return name is null
            ? null
            : options.Decompressors.FirstOrDefault(format => format.Name == name)
                ?? throw (
                    name is "bzip2" or "zstd" or "xz"
                        ? new Fault(
                            XmlErrorCode.BadCompression,
                            $"The member is compressed with {name}. {CompressionLayers.AddThePackage}"
                        )
                        : ArchiveFaults.Unsupported($"The member is compressed with {name}")
                );
    }
}
