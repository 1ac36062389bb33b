using XmlEvents.Input.Sources;
using static System.Buffers.Binary.BinaryPrimitives;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>
/// The header before a member's content (APPNOTE 4.3.7). Its sizes do not count: a zip that was written to a pipe has
/// none there.
/// </summary>
/// <param name="Name">The second copy of the member's name.</param>
/// <param name="Length">Its own bytes.</param>
internal sealed record LocalHeader(string Name, int Length)
{
    public const int FixedLength = 30;

    public static ReadOnlySpan<byte> Signature => "PK\x03\x04"u8;

    /// <summary>Where the first header seems to start, or -1. Its version and its method must be plausible.</summary>
    public static int FindIn(ReadOnlySpan<byte> bytes)
    {
        int at = bytes.IndexOf(Signature);
        return at >= 0 && bytes[at..] is [_, _, _, _, < 100, _, _, _, < 100, 0, ..] ? at : -1;
    }

    /// <summary>The header that the bytes start with, or null. It is left unread.</summary>
    public static async ValueTask<LocalHeader?> PeekAsync(PeekSource bytes)
    {
        await bytes.PeekAsync(FixedLength).ConfigureAwait(false);
        if (bytes.Head.Length < FixedLength || !bytes.Head.StartsWith(Signature))
        {
            return null;
        }

        int nameEnd = FixedLength + ReadUInt16LittleEndian(bytes.Head[26..]);
        int length = nameEnd + ReadUInt16LittleEndian(bytes.Head[28..]);
        await bytes.PeekAsync(length).ConfigureAwait(false);
        return bytes.Head.Length < length
            ? null
            : new(ZipEntry.NameOf(bytes.Head[FixedLength..nameEnd], bytes.Head[nameEnd..length]), length);
    }
}
