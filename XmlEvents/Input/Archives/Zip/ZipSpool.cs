using System.Buffers;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Zip;

/// <summary>
/// Keeps a zip that cannot seek, since only the directory at its end says what it holds. A small one stays in memory.
/// </summary>
internal static class ZipSpool
{
    private const int MostInMemory = 1 << 20;

    public static async ValueTask<ArchiveBytes> FillAsync(ByteSource source, ReadMode mode)
    {
        Stream spool = new MemoryStream();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(64 << 10);
        try
        {
            int count;
            while ((count = await source.ReadAsync(buffer).ConfigureAwait(false)) > 0)
            {
                if (spool is MemoryStream memory && memory.Length + count > MostInMemory)
                {
                    spool = TemporaryFile.Create();
                    await WriteAsync(spool, memory.GetBuffer().AsMemory(0, (int)memory.Length), mode)
                        .ConfigureAwait(false);
                }

                await WriteAsync(spool, buffer.AsMemory(0, count), mode).ConfigureAwait(false);
            }

            // After a failure, an abandoned read may still write there.
            ArrayPool<byte>.Shared.Return(buffer);
            return new SharedStreamBytes(spool, 0, ownsStream: spool is FileStream);
        }
        catch (Exception e)
        {
            await spool.DisposeAsync().ConfigureAwait(false);
            if (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                throw new Fault(
                    XmlErrorCode.ReadFailed,
                    $"A zip that cannot seek is kept in a temporary file, and that failed: {e.Message} "
                        + "Make room in the temporary folder (TMPDIR), or read the zip from a file.",
                    e
                );
            }

            throw;
        }
    }

    private static ValueTask WriteAsync(Stream spool, Memory<byte> bytes, ReadMode mode)
    {
        if (mode.IsAsync)
        {
            return spool.WriteAsync(bytes, mode.Cancellation);
        }

        spool.Write(bytes.Span);
        return default;
    }
}
