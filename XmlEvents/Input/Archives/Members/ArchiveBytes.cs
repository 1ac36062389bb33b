using XmlEvents.Common.Pool;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>The bytes of an archive, from any offset and for any number of readers at once.</summary>
internal abstract class ArchiveBytes : IDisposable
{
    public abstract long Length { get; }

    /// <summary>Whether they can still be read after <see cref="Dispose"/>.</summary>
    public virtual bool IsStored => true;

    public abstract ValueTask<ByteSource> OpenAtAsync(long offset, ReadMode mode);

    /// <summary>So many bytes, or fewer at the end.</summary>
    public async ValueTask<byte[]> ReadAtAsync(long offset, int count, string format, ReadMode mode)
    {
        byte[] bytes = new byte[Math.Min(count, Length - offset)];
        using ByteSource source = await OpenAtAsync(offset, mode).ConfigureAwait(false);
        var slice = new MemberSlice(source, bytes.Length, format);
        while (slice.Remaining > 0)
        {
            await slice.ReadAsync(bytes.AsMemory(^(int)slice.Remaining)).ConfigureAwait(false);
        }

        return bytes;
    }

    public virtual void Dispose() { }
}

/// <summary>A source that each reader opens for itself, so that nothing stays open between them.</summary>
internal sealed class ReopenedBytes(XmlSource source, long length) : ArchiveBytes
{
    public override long Length => length;

    public override async ValueTask<ByteSource> OpenAtAsync(long offset, ReadMode mode)
    {
        ByteSource bytes = await source.OpenAsync(mode).ConfigureAwait(false);
        if (bytes.Length == length && (offset == 0 || await bytes.TrySkipAsync(offset).ConfigureAwait(false)))
        {
            return bytes;
        }

        bytes.Dispose();
        throw new Fault(XmlErrorCode.SourceChanged, "The archive changed while it was read. Read it again.");
    }
}

/// <summary>A stream that can seek, which its readers take turns at.</summary>
/// <param name="stream">The stream.</param>
/// <param name="start">Where in it the archive starts.</param>
/// <param name="ownsStream">Whether it is closed with this.</param>
internal sealed class SharedStreamBytes(Stream stream, long start, bool ownsStream) : ArchiveBytes
{
    private readonly Gate _turn = new(1);

    public override long Length { get; } = stream.Length - start;

    public override bool IsStored => !ownsStream;

    public override ValueTask<ByteSource> OpenAtAsync(long offset, ReadMode mode) =>
        new(new Cursor(this, offset, mode));

    public override void Dispose()
    {
        if (ownsStream)
        {
            stream.Dispose();
        }

        base.Dispose();
    }

    private async ValueTask<int> ReadAsync(long offset, Memory<byte> buffer, ReadMode mode)
    {
        await _turn.WaitAsync(mode).ConfigureAwait(false);
        try
        {
            // The turn lasts until the read has returned, even if its reader has given up.
            stream.Position = start + offset;
            return await StreamSource
                .ReadAsync(stream, buffer, mode with { Cancellation = default })
                .ConfigureAwait(false);
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            throw new Fault(XmlErrorCode.ReadFailed, $"Reading the archive failed: {e.Message}", e);
        }
        finally
        {
            _turn.Release();
        }
    }

    private sealed class Cursor(SharedStreamBytes bytes, long offset, ReadMode mode) : ByteSource
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
        {
            int count = await mode.WaitAsync(bytes.ReadAsync(offset, buffer, mode)).ConfigureAwait(false);
            offset += count;
            return count;
        }

        public override ValueTask<bool> TrySkipAsync(long count)
        {
            offset += Math.Min(count, Math.Max(0, bytes.Length - offset));
            return new(true);
        }

        public override void Dispose() { }
    }
}
