using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>A small member in memory, which no longer needs its archive.</summary>
internal sealed class CopiedMember(byte[] bytes, ReadMode mode) : MemorySource(bytes, mode)
{
    public const int Largest = 1 << 20;

    public override string? Validator => field ??= Crc32.AsValidator(Crc32.Append(0, Bytes));

    public static async ValueTask<byte[]> CopyAsync(ArchiveMember member, ReadMode mode)
    {
        using ByteSource content = await member.Open(mode).ConfigureAwait(false);
        byte[] copy = new byte[member.Length];
        int length = 0;
        do
        {
            length += await content.ReadAsync(copy.AsMemory(length)).ConfigureAwait(false);
        } while (length < copy.Length);

        return member.MayBeLonger && await content.ReadAsync(new byte[1]).ConfigureAwait(false) > 0
            ? throw ArchiveFaults.Damaged("zip", "the member is longer than it states")
            : copy;
    }
}
