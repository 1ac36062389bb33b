namespace XmlEvents.Common;

/// <summary>A file for its owner alone, which goes when the process does, however that ends.</summary>
internal static class TemporaryFile
{
    /// <summary>Makes one without a buffer, in the folder for temporary files.</summary>
    public static FileStream Create()
    {
        string path = Path.Join(Path.GetTempPath(), Path.GetRandomFileName());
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
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
