using System.Globalization;
using System.Xml.Resolvers;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.FileProviders.Physical;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Fetching;

/// <summary>A resource that may be loaded, how to open it, and its path if it is a file on disk.</summary>
internal sealed record Located(Resource Resource, Func<ReadMode, ByteSource> Open, string? Path = null);

/// <summary>
/// The rules for what a document may load when no callback answers. Nothing here touches the network.
/// </summary>
/// <param name="options">The folders and providers that the caller named.</param>
/// <param name="archive">The archive that the document is a member of, if any.</param>
/// <param name="cancellation">Ends a search of that.</param>
internal sealed class ResourceLocator(ScannerOptions options, ArchiveFiles? archive, CancellationToken cancellation)
{
    private const string ProviderScheme = "provider";

    private readonly AllowedFolder[] _fetchPath = [.. options.FetchPath.Select(folder => new AllowedFolder(folder))];
    private readonly AllowedFolder[] _base = BaseAddress(options) is { IsFile: true } folder
        ? [new(folder.LocalPath)]
        : [];

    private MemberLocator? Members =>
        archive is null
            ? null
            : field ??= new(
                archive,
                isOpen: archive.Location is { IsFile: true } file
                    && _fetchPath.Any(folder => folder.Holds(file.LocalPath)),
                cancellation
            );

    public static Uri? BaseAddress(ScannerOptions options) =>
        options.XmlBase is { } xmlBase ? FileUri.AsAddress(xmlBase) ?? FileUri.FromFolder(xmlBase) : null;

    /// <summary>A file that exists, or null.</summary>
    public static Located? File(IFileInfo file, Trust trust) =>
        Of(file, file.PhysicalPath ?? "", () => FileUri.FromPath(file.PhysicalPath!), trust);

    public bool HasSchema(MemberAddress member) => Members?.Find(FetchKind.Schema, member) is not null;

    /// <summary>Whether <see cref="Locate"/> would succeed.</summary>
    public bool Finds(Lookup lookup)
    {
        try
        {
            return Find(lookup, out _) is not null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <exception cref="Fault">The resource is refused or missing. The message is the end of a sentence.</exception>
    public Located Locate(Lookup lookup)
    {
        if (Find(lookup, out bool isAllowed) is { } found)
        {
            return found;
        }

        FetchRequest request = lookup.Request;
        if (lookup.Member is { } member && Members is { } members)
        {
            throw members.Explain(request.Kind, member);
        }

        throw isAllowed
            ? new Fault(
                XmlErrorCode.FetchFailed,
                "there is no file "
                    + $"{(request.Address!.IsFile ? request.Address.LocalPath : request.Address.AbsolutePath)}. "
                    + "Put it there or in a folder of FetchPath (--fetch-path), or map it in a Catalog (--catalog)."
            )
            : new Fault(
                XmlErrorCode.FetchRefused,
                request.Address?.Scheme is "http" or "https"
                    ? "nothing is loaded from the network unless a Fetch callback such as HttpFetcher "
                        + "(--allow-host) allows it. Or map it to a copy in a Catalog (--catalog), "
                        + "or put a copy in a folder of FetchPath (--fetch-path)."
                    : "it is not among the files that this document may load. "
                        + "To allow it, add its folder to FetchPath (--fetch-path), or map it in a Catalog (--catalog)."
            );
    }

    private static Located? Of(IFileInfo file, string name, Func<Uri> address, Trust trust) =>
        file is { Exists: true, IsDirectory: false }
            ? new(
                new(name, address(), trust),
                mode => new StreamSource(file.CreateReadStream(), mode, ownsStream: true),
                file.PhysicalPath
            )
            : null;

    private static Located? BuiltInDtd(FetchRequest request)
    {
        if (request.Kind is FetchKind.Entity or FetchKind.Schema)
        {
            return null;
        }

        var known = new XmlPreloadedResolver(XmlKnownDtds.Xhtml10);
        Uri? address = known.PreloadedUris.FirstOrDefault(uri => uri.OriginalString == request.PublicId)
            ?? known.PreloadedUris.FirstOrDefault(uri => uri == request.Address);
        return address is null
            ? null
            : new(
                new($"the built-in {address.OriginalString}", new("http://www.w3.org/TR/xhtml1/DTD/"), Trust.None),
                mode => new StreamSource(
                    (Stream)known.GetEntity(address, null, typeof(Stream))!,
                    mode,
                    ownsStream: true
                )
            );
    }

    private Located? Find(Lookup lookup, out bool isAllowed)
    {
        (FetchRequest request, Trust trust, MemberAddress? member) = lookup;
        isAllowed = false;

        // xmerl searches the fetch path first. A schema's includes and a path that the caller wrote in full say exactly
        // what they mean.
        bool isExact =
            request.Kind == FetchKind.Schema
            || (trust == Trust.Caller && request.SystemId.StartsWith("file:", StringComparison.Ordinal));
        return (isExact ? null : Search(request, trust))
            ?? (member is null ? null : Members?.Find(request, member))
            ?? AtAddress(request, trust, out isAllowed)
            ?? (isExact ? Search(request, trust) : null)
            ?? BuiltInDtd(request);
    }

    private Located? Search(FetchRequest request, Trust trust)
    {
        string name = Uri.UnescapeDataString(request.SystemId).Split('/', '\\')[^1];
        if (name is "" or "." or ".." || name.AsSpan().ContainsAny(Path.GetInvalidFileNameChars()))
        {
            return null;
        }

        return _fetchPath
            .Select(folder =>
                Path.Join(folder.FullPath, name) is var path && folder.Holds(path)
                    ? File(folder.GetFile(path), trust)
                    : null
            )
            .Concat(Enumerable.Range(0, options.FileProviders.Count).Select(index => InProvider(index, name, trust)))
            .FirstOrDefault(found => found is not null);
    }

    private Located? AtAddress(FetchRequest request, Trust trust, out bool isAllowed)
    {
        Uri? address = request.Address;
        if (
            address?.Scheme == ProviderScheme
            && int.TryParse(address.Host.TrimStart('p'), CultureInfo.InvariantCulture, out int index)
            && (uint)index < options.FileProviders.Count
        )
        {
            isAllowed = true;
            return InProvider(index, Uri.UnescapeDataString(address.AbsolutePath).TrimStart('/'), trust);
        }

        isAllowed = false;
        if (address is not { IsFile: true } || address.LocalPath.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        string path = Path.GetFullPath(address.LocalPath);
        if (_fetchPath.Concat(_base).FirstOrDefault(folder => folder.Holds(path)) is { } allowed)
        {
            isAllowed = true;
            return File(allowed.GetFile(path), trust);
        }

        // On Windows, a path with a host is a network share.
        isAllowed =
            request.Kind != FetchKind.Entity
            && trust switch
            {
                Trust.Caller => true,
                Trust.LocalDocument => !address.IsUnc
                    && DeclarationFile.IsNamed(path)
                    && DeclarationFile.IsNamed(RealPath.Of(path)),
                _ => false,
            };
        return isAllowed ? File(new PhysicalFileInfo(new(path)), trust) : null;
    }

    private Located? InProvider(int index, string path, Trust trust)
    {
        IFileProvider provider = options.FileProviders[index];
        if (path.Split('/', '\\').Contains(".."))
        {
            return null;
        }

        IFileInfo file = provider.GetFileInfo(path);
        return
            provider is PhysicalFileProvider physical
            && file.PhysicalPath is { } onDisk
            && !new AllowedFolder(physical.Root).Holds(onDisk)
            ? null
            : Of(
                file,
                file.PhysicalPath ?? path,
                () =>
                    new(
                        $"{ProviderScheme}://p{index}/{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}"
                    ),
                trust
            );
    }
}
