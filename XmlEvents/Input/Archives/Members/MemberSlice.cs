using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>The next so many bytes of an archive, which must all be there. It leaves the archive open.</summary>
internal sealed class MemberSlice(ByteSource archive, long length, string format, string? validator = null) : ByteSource
{
    public override long? Length { get; } = length;

    public override string? Validator => validator;

    public long Remaining { get; private set; } = length;

    /// <summary>What a read failed with. The archive cannot be read on after it.</summary>
    public Fault? Failure { get; private set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        if (Remaining == 0 || buffer.IsEmpty)
        {
            return 0;
        }

        try
        {
            int count = await archive
                .ReadAsync(buffer[..(int)Math.Min(buffer.Length, Remaining)])
                .ConfigureAwait(false);
            Remaining -= count;
            return count > 0 ? count : throw ArchiveFaults.Cut(format, "it ends inside a member");
        }
        catch (Fault fault)
        {
            Failure = fault;
            throw;
        }
    }

    public override async ValueTask<bool> TrySkipAsync(long count)
    {
        count = Math.Min(count, Remaining);
        bool skipped = await archive.TrySkipAsync(count).ConfigureAwait(false);
        Remaining -= skipped ? count : 0;
        return skipped;
    }

    public override void Dispose() { }
}
