using XmlEvents.Catalogs;
using XmlEvents.Input.Fetching;

namespace XmlEvents;

/// <summary>
/// OASIS XML catalogs, which map the addresses and public identifiers of DTDs, entities and schemas to local files.
/// Give one to <see cref="ScannerOptions.Catalog"/>. Any number of threads may share one.
/// </summary>
public sealed class XmlCatalog
{
    private readonly CatalogShelf _shelf = new();
    private readonly Uri[] _roots;

    private XmlCatalog(IEnumerable<Uri> roots) => _roots = [.. roots];

    /// <summary>
    /// Reads catalogs. An earlier one wins over a later. The local catalogs that they lead to are read when a search
    /// first reaches them, and are passed over if they are missing or broken.
    /// </summary>
    /// <param name="paths">The catalogs' files, as paths or <c>file:</c> addresses.</param>
    /// <exception cref="XmlScanException">One cannot be read.</exception>
    public static XmlCatalog Load(params IEnumerable<string> paths)
    {
        var catalog = new XmlCatalog(paths.Select(AddressOf));
        Array.ForEach(catalog._roots, catalog._shelf.Require);
        return catalog;
    }

    /// <summary>
    /// The catalog as a <see cref="ScannerOptions.Fetch"/> callback. It answers with the local file that the catalogs
    /// give for a request, or else with <see cref="FetchResult.Default"/>.
    /// </summary>
    /// <param name="request">What is wanted. A schema is also looked up by its namespace.</param>
    /// <param name="context">The scan that wants it.</param>
    public FetchResult Fetch(FetchRequest request, ScanContext context)
    {
        ArgumentNullException.ThrowIfNull(request);
        return Find(request, null).Path is { } path ? FetchResult.FromFile(path) : FetchResult.Default;
    }

    /// <summary>
    /// The catalogs of a list such as <c>XML_CATALOG_FILES</c>: paths or addresses with whitespace between them. Each
    /// is treated as a next catalog.
    /// </summary>
    internal static XmlCatalog FromList(string list) =>
        new(list.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(ListedAddressOf));

    /// <summary>The local file for a request, and the fault of a catalog that was passed over on the way.</summary>
    /// <param name="request">What is wanted.</param>
    /// <param name="loading">Told of each catalog file before it is read.</param>
    internal (string? Path, XmlProblem? PassedOver) Find(FetchRequest request, Action<string>? loading)
    {
        var search = new CatalogSearch(_shelf, request, loading);
        string? path = search.Run(_roots);
        return (path, search.PassedOver);
    }

    /// <summary>The files of the catalogs that were named. This reads nothing.</summary>
    internal IEnumerable<string> NamedFiles() => _roots.Where(CatalogShelf.IsLocal).Select(root => root.LocalPath);

    /// <summary>
    /// Every local catalog that can be reached, and every file that an entry names. This reads them all.
    /// </summary>
    internal IEnumerable<string> AllFiles()
    {
        HashSet<Uri> catalogs = [];
        HashSet<Uri> resources = [];
        var pending = new Queue<Uri>(_roots);
        while (pending.TryDequeue(out Uri? address))
        {
            if (catalogs.Add(address))
            {
                CatalogEntries catalog = _shelf.Get(address, null);
                ILookup<CatalogRule, Uri> targets = catalog.All.ToLookup(entry => entry.Rule, entry => entry.Target);
                resources.UnionWith(targets[CatalogRule.Exact].Concat(targets[CatalogRule.Suffix]));
                catalog.Next.Concat(targets[CatalogRule.Delegate]).ToList().ForEach(pending.Enqueue);
            }
        }

        return catalogs.Concat(resources).Where(CatalogShelf.IsLocal).Select(address => address.LocalPath);
    }

    private static Uri AddressOf(string location)
    {
        bool isAddress =
            location.StartsWith("file:/", StringComparison.OrdinalIgnoreCase)
            || location.Contains("://", StringComparison.Ordinal);
        return
            isAddress
            && UriReference.Resolve(FileUri.FromFolder("."), location) is { } address
            && !address.LocalPath.Contains('\0', StringComparison.Ordinal)
            ? address
            : FileUri.FromPath(location);
    }

    /// <summary>
    /// A list cannot hold a space, so libxml2 also reads escapes in a path that does not exist as written.
    /// </summary>
    private static Uri ListedAddressOf(string entry)
    {
        string unescaped = Uri.UnescapeDataString(entry);
        return AddressOf(!File.Exists(entry) && File.Exists(unescaped) ? unescaped : entry);
    }
}
