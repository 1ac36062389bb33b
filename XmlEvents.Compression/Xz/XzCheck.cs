using System.Buffers.Binary;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>The checks that the format defines, by their numbers.</summary>
internal enum CheckKind : byte
{
    None = 0,
    Crc32 = 1,
    Crc64 = 4,
    Sha256 = 10,
}

/// <summary>Computes the check of one block's plain bytes.</summary>
internal sealed class XzCheck(CheckKind kind) : IDisposable
{
    private readonly Sha256? _sha256 = kind == CheckKind.Sha256 ? new() : null;
    private ulong _crc;

    /// <summary>The kind that a stream's two bytes of flags name.</summary>
    public static CheckKind KindOf(ReadOnlySpan<byte> flags) =>
        flags[0] == 0 && Enum.IsDefined((CheckKind)flags[1])
            ? (CheckKind)flags[1]
            : throw PackedDataException.Unsupported("its kind of check is unknown, so it cannot be verified");

    public void Append(ReadOnlySpan<byte> plain)
    {
        _sha256?.Append(plain);
        _crc = kind switch
        {
            CheckKind.Crc32 => Crc32.Append((uint)_crc, plain),
            CheckKind.Crc64 => XzCrc.Append64(_crc, plain),
            _ => 0,
        };
    }

    /// <summary>The bytes that must follow the block.</summary>
    public byte[] Finish()
    {
        byte[] crc = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(crc, _crc);
        return kind switch
        {
            CheckKind.Crc32 => crc[..sizeof(uint)],
            CheckKind.Crc64 => crc,
            _ => _sha256?.Finish() ?? [],
        };
    }

    public void Dispose() => _sha256?.Dispose();
}
