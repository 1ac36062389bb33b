namespace XmlEvents.Cli;

/// <summary>The temporary file of a <see cref="Spool"/>. Its failures say where it is, and how to move it.</summary>
internal sealed class SpoolFile : IDisposable
{
    private FileStream? _file;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            (_file ??= TemporaryFile.Create()).Write(bytes);
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            throw new IOException(
                $"The records wait in a temporary file in {Path.GetTempPath()} until all are known, and it cannot be "
                    + $"written: {WriteFailure.Reason(e).TrimEnd('.')}. "
                    + $"Set {(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR")} to a folder with room for them.",
                e
            );
        }
    }

    /// <summary>All its bytes, and then a tail. The stream ends with this file.</summary>
    public Stream ReadWith(ReadOnlySpan<byte> tail)
    {
        if (_file is null)
        {
            return new MemoryStream(tail.ToArray());
        }

        Append(tail);
        _file.Position = 0;
        return new BufferedStream(_file, 256 << 10);
    }

    public void Dispose() => _file?.Dispose();
}
