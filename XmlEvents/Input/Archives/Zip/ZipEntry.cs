using System.Text;
using System.Text.Unicode;
using XmlEvents.Input.Archives.Members;
using static System.Buffers.Binary.BinaryPrimitives;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>One record of a zip's central directory (APPNOTE 4.3.12).</summary>
/// <param name="Name">The name, with '/' between folders.</param>
/// <param name="Method">The number of its compression method.</param>
/// <param name="Crc">The checksum of its content.</param>
/// <param name="Size">The bytes of its content.</param>
/// <param name="PackedSize">The bytes that those are compressed to.</param>
/// <param name="Offset">Where its local header starts.</param>
internal sealed record ZipEntry(string Name, int Method, uint Crc, long Size, long PackedSize, long Offset)
{
    public const int FixedLength = 46;
    public const int Stored = 0;
    public const int Deflate = 8;
    public const int Deflate64 = 9;

    /// <summary>Writers without Zip64, such as that of macOS, state sizes and offsets modulo this.</summary>
    public const long Wrap = 1L << 32;

    private const int MostDeflateRatio = 1032;
    private const int Zip64Field = 0x0001;
    private const int UnicodeNameField = 0x7075;

    public bool IsEncrypted { get; private init; }

    public bool IsLink { get; private init; }

    /// <summary>The least that it takes up, from <see cref="Offset"/> on.</summary>
    public long Extent => LocalHeader.FixedLength + PackedSize;

    /// <summary>Whether it has enough packed bytes for a content that is 4 GiB longer than it states.</summary>
    public bool MayBeLonger => !HasWideSize && Method is Deflate or Deflate64 && PackedSize >= Wrap / MostDeflateRatio;

    private bool HasWideSize { get; init; }

    /// <summary>The length of a whole record, by its fixed part.</summary>
    public static int LengthOf(ReadOnlySpan<byte> record) =>
        record.StartsWith("PK\x01\x02"u8)
            ? FixedLength
                + ReadUInt16LittleEndian(record[28..])
                + ReadUInt16LittleEndian(record[30..])
                + ReadUInt16LittleEndian(record[32..])
            : throw Unreadable();

    public static ZipEntry Read(ReadOnlySpan<byte> record)
    {
        const int UnixKindMask = 0xF000;
        const int UnixLink = 0xA000;
        ReadOnlySpan<byte> name = record.Slice(FixedLength, ReadUInt16LittleEndian(record[28..]));
        ReadOnlySpan<byte> extra = record.Slice(FixedLength + name.Length, ReadUInt16LittleEndian(record[30..]));
        ReadOnlySpan<byte> wide = Field(extra, Zip64Field);
        return new(
            NameOf(name, extra),
            Method: ReadUInt16LittleEndian(record[10..]),
            Crc: ReadUInt32LittleEndian(record[16..]),
            Size: Widen(record[24..], ref wide),
            PackedSize: Widen(record[20..], ref wide),
            Offset: Widen(record[42..], ref wide)
        )
        {
            HasWideSize = ReadUInt32LittleEndian(record[24..]) == uint.MaxValue && !Field(extra, Zip64Field).IsEmpty,
            IsEncrypted = (record[8] & 1) != 0,
            IsLink = (ReadUInt16LittleEndian(record[40..]) & UnixKindMask) == UnixLink,
        };
    }

    /// <summary>A name with '/' between folders, from its own field and the extra fields after it.</summary>
    public static string NameOf(ReadOnlySpan<byte> name, ReadOnlySpan<byte> extra) =>
        Decode(name, Field(extra, UnicodeNameField)).Replace('\\', '/');

    public static Fault Unreadable() => ArchiveFaults.Damaged("zip", "its directory cannot be read");

    /// <summary>
    /// Many archivers write UTF-8 without the flag for it, and other names are hardly ever valid as that.
    /// </summary>
    private static string Decode(ReadOnlySpan<byte> name, ReadOnlySpan<byte> unicode) =>
        unicode is [1, _, _, _, _, _, ..] && ReadUInt32LittleEndian(unicode[1..]) == Crc32.Append(0, name)
            ? Encoding.UTF8.GetString(unicode[5..])
        : Utf8.IsValid(name) ? Encoding.UTF8.GetString(name)
        : CodePagesEncodingProvider.Instance.GetEncoding(437)!.GetString(name);

    /// <summary>A number that does not fit its field is the next one of the Zip64 field.</summary>
    private static long Widen(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> wide)
    {
        ulong number = ReadUInt32LittleEndian(field);
        if (number == uint.MaxValue && wide.Length >= sizeof(ulong))
        {
            number = ReadUInt64LittleEndian(wide);
            wide = wide[sizeof(ulong)..];
        }

        // Sums of a few such numbers must not overflow.
        return number < 1UL << 60 ? (long)number : throw Unreadable();
    }

    private static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> extra, int id)
    {
        while (extra.Length >= 4 && 4 + ReadUInt16LittleEndian(extra[2..]) is var end && end <= extra.Length)
        {
            if (ReadUInt16LittleEndian(extra) == id)
            {
                return extra[4..end];
            }

            extra = extra[end..];
        }

        return [];
    }
}
