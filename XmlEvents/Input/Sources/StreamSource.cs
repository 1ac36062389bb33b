using System.Runtime.InteropServices;

namespace XmlEvents.Input.Sources;

/// <summary>The bytes of a file or of a caller's stream.</summary>
internal sealed class StreamSource(Stream stream, ReadMode mode, bool ownsStream, string? charset = null) : ByteSource
{
    public override long? Length { get; } = stream.CanSeek ? stream.Length - stream.Position : null;

    public override string? Charset => charset;

    public static StreamSource OpenFile(string path, ReadMode mode)
    {
        try
        {
            FileOptions options =
                FileOptions.SequentialScan | (mode.IsAsync ? FileOptions.Asynchronous : FileOptions.None);
            return new(
                new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.ReadWrite | FileShare.Delete,
                    bufferSize: 0,
                    options
                ),
                mode,
                ownsStream: true
            );
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new Fault(
                XmlErrorCode.NotFound,
                $"The file does not exist. Check the path; it was looked for at {path}.",
                e
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new Fault(
                XmlErrorCode.ReadFailed,
                Directory.Exists(path)
                    ? "This is a folder. Name a file in it."
                    : $"The file cannot be opened: {e.Message}",
                e
            );
        }
    }

    /// <summary>Reads as the mode says. Cancellation ends the wait even on a stream that ignores its token.</summary>
    public static ValueTask<int> ReadAsync(Stream stream, Memory<byte> buffer, ReadMode mode)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        if (mode.IsAsync)
        {
            return mode.WaitAsync(stream.ReadAsync(buffer, mode.Cancellation));
        }

        // Every stream implements the array form; the span form may go through a copy.
        return new(
            MemoryMarshal.TryGetArray<byte>(buffer, out ArraySegment<byte> array)
                ? stream.Read(array.Array!, array.Offset, array.Count)
                : stream.Read(buffer.Span)
        );
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        try
        {
            return await ReadAsync(stream, buffer, mode).ConfigureAwait(false);
        }
        catch (IOException e)
        {
            throw new Fault(XmlErrorCode.ReadFailed, $"Reading failed: {e.Message}", e);
        }
    }

    public override ValueTask<bool> TrySkipAsync(long count)
    {
        if (stream.CanSeek)
        {
            stream.Position += Math.Min(count, Math.Max(0, stream.Length - stream.Position));
        }

        return new(stream.CanSeek);
    }

    public override void Dispose()
    {
        if (ownsStream)
        {
            stream.Dispose();
        }
    }
}
