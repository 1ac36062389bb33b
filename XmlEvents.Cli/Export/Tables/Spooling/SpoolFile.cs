using Microsoft.Win32.SafeHandles;

namespace XmlEvents.Cli;

/// <summary>
/// A temporary file that only this user can read. The system frees it when the process ends, however that happens.
/// </summary>
internal sealed class SpoolFile : IDisposable
{
    private readonly string _folder = Path.GetTempPath();
    private readonly FileStream _file;
    private readonly SafeFileHandle _handle;
    private long _length;

    public SpoolFile()
    {
        string path = Path.Combine(_folder, $"xmlevents-{Guid.NewGuid():N}.spool");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
        }
        else
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            _file = new(path, options);
            _handle = _file.SafeFileHandle;
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            throw Failure(e);
        }
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(_handle, bytes, _length);
            _length += bytes.Length;
        }
        catch (Exception e) when (WriteFailure.Is(e))
        {
            throw Failure(e);
        }
    }

    /// <summary>The bytes from the start. The stream ends with this file.</summary>
    public Stream Read() => new BufferedStream(_file, 256 << 10);

    public void Dispose() => _file.Dispose();

    private IOException Failure(Exception cause) =>
        new(
            $"The records wait in a temporary file in {_folder} until all are known, and it cannot be written: "
                + $"{WriteFailure.Reason(cause).TrimEnd('.')}. "
                + $"Set {(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR")} to a folder with room for them.",
            cause
        );
}
