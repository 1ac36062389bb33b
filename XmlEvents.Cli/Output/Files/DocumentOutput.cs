using System.IO.Compression;

namespace XmlEvents.Cli;

/// <summary>
/// Where a command writes one XML document: standard output, or a file, which .gz in its name compresses.
/// </summary>
internal sealed class DocumentOutput : IDisposable
{
    private readonly OutputSet _outputs;
    private readonly GZipStream? _gzip;

    /// <param name="path">The file of --output, or null for standard output.</param>
    /// <param name="claims">The job's files.</param>
    /// <param name="isLive">Whether the source may be slow.</param>
    public DocumentOutput(string? path, FileClaims claims, bool isLive)
    {
        bool isCompressed = path is not null && IsCompressed(path);
        _outputs = new(claims);
        try
        {
            OutputFile file = path is null
                ? _outputs.AddStandard(isLive)
                : _outputs.AddReplacing("--output", path, isLive);
            _outputs.Start();
            _gzip = isCompressed ? new(file.Data, CompressionLevel.Optimal, leaveOpen: true) : null;
            Stream = _gzip ?? (Stream)file.Data;
        }
        catch
        {
            _outputs.Dispose();
            throw;
        }
    }

    public Stream Stream { get; }

    /// <summary>Whether the name of an output asks for gzip.</summary>
    /// <exception cref="UsageException">It promises a format that is not written.</exception>
    public static bool IsCompressed(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        UsageException.Require(
            extension is not (".bz2" or ".xz" or ".zst" or ".zip" or ".tar" or ".tgz"),
            $"An output cannot be written as {extension}. End its name in .gz, or compress it with another program."
        );
        return extension == ".gz";
    }

    /// <summary>Gives the file its name. Without this, an old file stays as it was.</summary>
    public void Complete()
    {
        _gzip?.Dispose();
        _outputs.Complete();
    }

    /// <summary>An unfinished gzip file gets no end, so that it cannot pass for a whole one.</summary>
    public void Dispose() => _outputs.Dispose();
}
