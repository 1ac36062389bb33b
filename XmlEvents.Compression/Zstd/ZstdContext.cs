using System.Runtime.InteropServices;
using XmlEvents.Input.Sources;
using ZstdSharp.Unsafe;

namespace XmlEvents.Compression;

/// <summary>
/// ZstdSharp's decoder, whose memory is unmanaged. Its stream classes do not say where a frame ends, so this calls
/// the functions under them.
/// </summary>
internal sealed unsafe class ZstdContext : SafeHandle
{
    public ZstdContext()
        : base(0, ownsHandle: true)
    {
        SetHandle((nint)Methods.ZSTD_createDCtx());

        // The library's limit is lifted, since ZstdUnpacker checks MaxWindowSize itself.
        int mostBits = Methods.ZSTD_dParam_getBounds(ZSTD_dParameter.ZSTD_d_windowLogMax).upperBound;
        Check(Methods.ZSTD_DCtx_setParameter(Decoder, ZSTD_dParameter.ZSTD_d_windowLogMax, mostBits));
    }

    public override bool IsInvalid => handle == 0;

    private ZSTD_DCtx_s* Decoder => IsClosed ? throw new ObjectDisposedException(null) : (ZSTD_DCtx_s*)handle;

    /// <summary>The header that the bytes start with, or null if it is not whole yet.</summary>
    public static FrameHeader? ReadHeader(ReadOnlySpan<byte> bytes)
    {
        ZSTD_frameHeader header;
        fixed (byte* start = bytes)
        {
            if (Check(Methods.ZSTD_getFrameHeader(&header, start, (nuint)bytes.Length)) != 0)
            {
                return null;
            }
        }

        ulong? plainSize = header.frameContentSize == ulong.MaxValue ? null : header.frameContentSize;
        return header.frameType == ZSTD_frameType_e.ZSTD_skippableFrame
            ? new(Window: 0, PlainSize: 0, NeedsDictionary: false)
            : new FrameHeader(header.windowSize, plainSize, header.dictID != 0);
    }

    /// <summary>Decodes as far as the two buffers allow, and no further than the frame's end.</summary>
    public (int Read, int Written, bool HasEnded) Decode(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        fixed (byte* from = packed)
        fixed (byte* to = plain)
        {
            var input = new ZSTD_inBuffer_s { src = from, size = (nuint)packed.Length };
            var output = new ZSTD_outBuffer_s { dst = to, size = (nuint)plain.Length };
            nuint left = Check(Methods.ZSTD_decompressStream(Decoder, &output, &input));
            GC.KeepAlive(this);
            return ((int)input.pos, (int)output.pos, left == 0);
        }
    }

    protected override bool ReleaseHandle() => Methods.ZSTD_freeDCtx((ZSTD_DCtx_s*)handle) == 0;

    private static nuint Check(nuint result) =>
        Methods.ZSTD_getErrorCode(result) switch
        {
            ZSTD_ErrorCode.ZSTD_error_no_error => result,
            ZSTD_ErrorCode.ZSTD_error_checksum_wrong => throw PackedDataException.Damaged(
                "a frame's checksum is wrong"
            ),
            ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge => throw PackedDataException.Unsupported(
                "it needs a window of more than 2 GiB"
            ),
            ZSTD_ErrorCode.ZSTD_error_memory_allocation => throw PackedDataException.Unsupported(
                "there is no memory for its window"
            ),
            _ => throw PackedDataException.Damaged($"a frame is wrong ({Methods.ZSTD_getErrorName(result)})"),
        };
}
