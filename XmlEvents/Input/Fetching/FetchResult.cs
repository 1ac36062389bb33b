using XmlEvents.Input.Encodings;
using XmlEvents.Input.Fetching;
using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>A <see cref="ScannerOptions.Fetch"/> callback's answer.</summary>
public sealed class FetchResult
{
    private FetchResult() { }

    /// <summary>Look for it as if there were no callback.</summary>
    public static FetchResult Default { get; } = new();

    /// <summary>
    /// Go on without it. That is a warning for declarations with DTD validation off, and otherwise an error.
    /// </summary>
    public static FetchResult NotFetched { get; } = new();

    internal string? Path { get; private init; }

    internal Func<ReadMode, ByteSource>? Open { get; private init; }

    internal Uri? Address { get; private init; }

    internal Fault? Failure { get; private init; }

    /// <summary>
    /// Read this file. Identifiers inside it are relative to it, and the declarations that it includes may be loaded.
    /// </summary>
    /// <param name="path">The file's path.</param>
    public static FetchResult FromFile(string path) => new() { Path = System.IO.Path.GetFullPath(path) };

    /// <summary>Read this text.</summary>
    /// <param name="text">The resource itself.</param>
    public static FetchResult FromString(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new() { Open = _ => new TextSource(text) };
    }

    /// <summary>Read this stream, and then dispose it.</summary>
    /// <param name="stream">The resource's bytes.</param>
    /// <param name="address">What identifiers inside it are relative to, if not the address that was asked for.</param>
    /// <param name="charset">The encoding that its transport names.</param>
    public static FetchResult FromStream(Stream stream, Uri? address = null, string? charset = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new() { Open = mode => new StreamSource(stream, mode, ownsStream: true, charset), Address = address };
    }

    internal static FetchResult Of(Downloaded resource) =>
        new()
        {
            Open = mode => new MemorySource(resource.Bytes, mode, resource.Charset, resource.CharsetYields),
            Address = resource.Location,
        };

    /// <summary>It cannot be had, and this is why.</summary>
    internal static FetchResult Failed(XmlErrorCode code, string reason, Exception? cause) =>
        new() { Failure = new(code, reason, cause) };
}
