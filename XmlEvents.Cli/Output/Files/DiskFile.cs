namespace XmlEvents.Cli;

/// <summary>How far a file had been written, for a later run to go on from.</summary>
/// <param name="Length">Its length.</param>
/// <param name="TailHash">
/// The SHA-256 of its last bytes, which tells it from another run's file; null if unknown.
/// </param>
internal readonly record struct FileMark(long Length, string? TailHash);

/// <summary>A regular file that is written at its end. It is locked, so no run can write it by a hard link.</summary>
internal sealed class DiskFile : IDisposable
{
    private const int WriteBackStep = 8 << 20;
    private const int TailLength = 1 << 10;

    private readonly FileStream _stream;

    // The disk has been asked to take the bytes before this offset.
    private long _handedOver;

    private DiskFile(string path, FileMode mode, FileAccess access, UnixFileMode? createMode = null)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = access,
            Share = FileShare.Read,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = createMode;
        }

        _stream = new(path, options);
        if (!OperatingSystem.IsWindows() && Unix.IsLockedElsewhere(_stream.SafeFileHandle))
        {
            _stream.Dispose();
            throw new IOException(WriteFailure.InUse);
        }
    }

    /// <summary>Opens or makes a file, and changes none of its bytes.</summary>
    public static DiskFile Open(string path) => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite);

    /// <summary>Makes a new file.</summary>
    public static DiskFile Create(string path) => new(path, FileMode.CreateNew, FileAccess.Write);

    /// <summary>Makes a new file, with the owner and the permissions of another if that exists.</summary>
    public static DiskFile Create(string path, string like)
    {
        if (OperatingSystem.IsWindows() || Unix.StatusOf(like) is null)
        {
            return Create(path);
        }

        // Until it has the right group, nobody else may open it.
        var file = new DiskFile(path, FileMode.CreateNew, FileAccess.Write, UnixFileMode.UserWrite);
        file.TakeAccessFrom(like);
        return file;
    }

    /// <summary>Has a closed file on the disk, with the owner and the permissions of another if that exists.</summary>
    public static void Secure(string path, string like)
    {
        using var file = new DiskFile(path, FileMode.Open, FileAccess.Write);
        file.TakeAccessFrom(like);
        file.Secure();
    }

    /// <summary>Throws if there is something at the path that this run may not write.</summary>
    public static void CheckWritable(string path)
    {
        switch (FileFacts.Of(path).Kind)
        {
            case FileKind.Missing:
                break;
            case FileKind.Regular:
                new DiskFile(path, FileMode.Open, FileAccess.Write).Dispose();
                break;
            default:
                throw new IOException($"{path} is not a file.");
        }
    }

    /// <summary>A mark that any file holds which starts with these bytes.</summary>
    public static FileMark MarkOfStart(ReadOnlySpan<byte> start)
    {
        start = start[..Math.Min(start.Length, TailLength)];
        return new(start.Length, Convert.ToHexStringLower(Sha256.Of(start)));
    }

    public bool Holds(FileMark mark) =>
        _stream.Length >= mark.Length && (mark.TailHash is null || mark.TailHash == MarkAt(mark.Length).TailHash);

    public FileMark MarkAt(long length)
    {
        Span<byte> tail = stackalloc byte[(int)Math.Min(length, TailLength)];
        int count = RandomAccess.Read(_stream.SafeFileHandle, tail, length - tail.Length);
        return new(length, Convert.ToHexStringLower(Sha256.Of(tail[..count])));
    }

    /// <summary>Drops the bytes after a length, and goes on from there.</summary>
    public void Cut(long length)
    {
        _stream.SetLength(length);
        _stream.Position = length;
        _handedOver = length;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _stream.Write(bytes);

        // The disk works while the job does, which leaves Secure little to wait for.
        if (OperatingSystem.IsLinux() && _stream.Position - _handedOver >= WriteBackStep)
        {
            Unix.StartWriteBack(_stream.SafeFileHandle, _handedOver, WriteBackStep);
            _handedOver += WriteBackStep;
        }
    }

    /// <summary>Has the disk begin to take all that was written, without waiting for it.</summary>
    public void HandOver()
    {
        if (OperatingSystem.IsLinux())
        {
            Unix.StartWriteBack(_stream.SafeFileHandle, _handedOver, _stream.Position - _handedOver);
            _handedOver = _stream.Position;
        }
    }

    /// <summary>Returns when all that was written is on the disk.</summary>
    public void Secure()
    {
        if (!OperatingSystem.IsWindows())
        {
            Unix.Sync(_stream.SafeFileHandle);
        }

        // On macOS, fsync leaves the bytes in the drive's cache, and this does not.
        if (!OperatingSystem.IsLinux())
        {
            _stream.Flush(flushToDisk: true);
        }
    }

    public void Dispose() => _stream.Dispose();

    private void TakeAccessFrom(string like)
    {
        if (OperatingSystem.IsWindows() || Unix.StatusOf(like) is not { } model)
        {
            return;
        }

        Unix.TrySetOwner(_stream.SafeFileHandle, model.Owner, model.Group);
        UnixFileMode permissions = File.GetUnixFileMode(like);
        if (File.GetUnixFileMode(_stream.SafeFileHandle) != permissions)
        {
            File.SetUnixFileMode(_stream.SafeFileHandle, permissions);
        }
    }
}
