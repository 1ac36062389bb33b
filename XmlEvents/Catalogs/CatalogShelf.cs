using System.Collections.Concurrent;

namespace XmlEvents.Catalogs;

/// <summary>Catalog files, each read once, when it is first needed. Any thread may call it.</summary>
internal sealed class CatalogShelf
{
    private const int MostCatalogs = 1000;

    private readonly ConcurrentDictionary<Uri, CatalogEntries> _read = [];
    private readonly Lock _reading = new();

    /// <summary>On Windows, a path with a host is a network share.</summary>
    public static bool IsLocal(Uri address) => address is { IsFile: true, IsUnc: false };

    /// <summary>Reads a catalog that the caller named, which may be on a share.</summary>
    /// <exception cref="XmlScanException">It cannot be read, or has a bad entry.</exception>
    public void Require(Uri address)
    {
        CatalogEntries entries = _read.GetOrAdd(address, _ =>
            address.IsFile ? CatalogFile.Load(address.LocalPath) : Remote(address)
        );
        if (entries.Problem is { } problem)
        {
            throw new XmlScanException(problem);
        }
    }

    /// <summary>A catalog's entries; none, if it cannot be read.</summary>
    /// <param name="address">The catalog.</param>
    /// <param name="loading">Told of its file before that is read.</param>
    public CatalogEntries Get(Uri address, Action<string>? loading)
    {
        if (_read.TryGetValue(address, out CatalogEntries? entries))
        {
            return entries;
        }

        lock (_reading)
        {
            return _read.GetOrAdd(address, Read, loading);
        }
    }

    private static CatalogEntries Remote(Uri address) => Refused(address, "A catalog must be a local file.");

    private static CatalogEntries Refused(Uri address, string reason) =>
        CatalogEntries.Unreadable(new(XmlErrorCode.BadCatalog, reason, SafeText.Address(address)));

    private CatalogEntries Read(Uri address, Action<string>? loading)
    {
        if (!IsLocal(address))
        {
            return Remote(address);
        }

        if (_read.Count >= MostCatalogs)
        {
            return Refused(address, $"The catalogs lead to more than {SafeText.Number(MostCatalogs)} others.");
        }

        loading?.Invoke(address.LocalPath);
        return CatalogFile.Load(address.LocalPath);
    }
}
