using System.IO.Compression;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>
/// A made-up zip around one member's packed bytes, since the platform decodes Deflate64 only through ZipArchive. That
/// needs a stream that can seek, but reads the packed bytes forward.
/// </summary>
internal sealed class Deflate64Zip : ReadOnlyStream
{
    // The end record: one entry, in a directory at offset 0.
    private static readonly byte[] End = [.. "PK\x05\x06"u8, 0, 0, 0, 0, 1, 0, 1, 0, 67, .. new byte[9]];

    private readonly ByteSource _packed;
    private readonly byte[] _head;
    private bool _isOpen;

    private Deflate64Zip(ByteSource packed, ZipEntry entry)
    {
        _packed = packed;
        _head = HeadOf(entry);
        Length = _head.Length + entry.PackedSize + End.Length;
    }

    public override bool CanSeek => true;

    public override long Length { get; }

    public override long Position { get; set; }

    /// <summary>The plain bytes. Nothing is read yet.</summary>
    public static Stream Unpack(ByteSource packed, ZipEntry entry)
    {
        var zip = new Deflate64Zip(packed, entry);
        Stream plain = new ZipArchive(zip).Entries[0].Open();
        zip._isOpen = true;
        return plain;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Current => Position,
                SeekOrigin.End => Length,
                _ => 0,
            };

    protected override async ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
    {
        int count = _isOpen ? await _packed.ReadAsync(buffer).ConfigureAwait(false) : ReadFrame(buffer.Span);
        Position += count;
        return count;
    }

    /// <summary>The directory (APPNOTE 4.3.12) with the sizes in a Zip64 field, and then the local header.</summary>
    private static byte[] HeadOf(ZipEntry entry)
    {
        const ushort Version = 45;
        const ushort Zip64FieldLength = 20;
        using var head = new MemoryStream();
        using var writer = new BinaryWriter(head);
        writer.Write("PK\x01\x02"u8);
        writer.Write(Version);
        writer.Write(Version);
        writer.Write((ushort)0); // Flags
        writer.Write((ushort)entry.Method);
        writer.Write(0); // Time
        writer.Write(entry.Crc);
        writer.Write(ulong.MaxValue); // Both sizes
        writer.Write((ushort)1); // The name's length
        writer.Write(Zip64FieldLength);
        writer.Write(new byte[10]); // Comment, disk and attributes
        writer.Write(ZipEntry.FixedLength + 1 + Zip64FieldLength); // The local header's offset
        writer.Write((byte)'a');
        writer.Write((ushort)1);
        writer.Write((ushort)(Zip64FieldLength - 4));
        writer.Write(long.MaxValue); // The decoder would stop at the stated size, and so hide a longer member.
        writer.Write(entry.PackedSize);
        writer.Write(LocalHeader.Signature);
        writer.Write(new byte[LocalHeader.FixedLength - LocalHeader.Signature.Length]);
        return head.ToArray();
    }

    /// <summary>While ZipArchive looks for its records, the packed bytes read as zeros.</summary>
    private int ReadFrame(Span<byte> buffer)
    {
        int count = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        long endStart = Length - End.Length;
        for (int index = 0; index < count; index++)
        {
            long at = Position + index;
            buffer[index] =
                at < _head.Length ? _head[at]
                : at >= endStart ? End[at - endStart]
                : default;
        }

        return count;
    }
}
