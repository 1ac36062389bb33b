namespace XmlEvents.Catalogs;

/// <summary>The search for one resource through catalogs, by section 7 of OASIS XML Catalogs 1.1.</summary>
/// <param name="shelf">The catalogs' files.</param>
/// <param name="request">What is wanted.</param>
/// <param name="loading">Told of each catalog file before it is read.</param>
internal sealed class CatalogSearch(CatalogShelf shelf, FetchRequest request, Action<string>? loading)
{
    // Catalogs may delegate to each other in a ring.
    private readonly HashSet<(Uri Catalog, string Id, CatalogIdKind Kind)> _delegated = [];

    /// <summary>What is wrong with the first faulty catalog on the way, which may be why nothing was found.</summary>
    public XmlProblem? PassedOver { get; private set; }

    /// <summary>The local file that the first of these catalogs to know the resource gives, or null.</summary>
    public string? Run(IEnumerable<Uri> catalogs)
    {
        CatalogId[] ids = [.. request.Kind == FetchKind.Schema ? SchemaIds() : ExternalIds()];
        bool hasSystemId = request.SystemId.Length > 0 && !CatalogId.IsPublicUrn(request.SystemId);
        Uri? found = catalogs
            .Select(catalog => Search(catalog, [.. ids], hasSystemId))
            .FirstOrDefault(address => address is not null);
        return found is { IsFile: true } ? found.LocalPath : null;
    }

    private static IEnumerable<CatalogId> Ids(CatalogIdKind kind, params string?[] spellings) =>
        spellings.OfType<string>().Select(id => new CatalogId(kind, id)).Where(id => id.Text.Length > 0).Distinct();

    private IEnumerable<CatalogId> Location(CatalogIdKind kind) =>
        Ids(kind, request.SystemId, request.Address?.AbsoluteUri);

    private string? WrappedPublicId() => CatalogId.IsPublicUrn(request.SystemId) ? request.SystemId : null;

    private IEnumerable<CatalogId> ExternalIds() =>
        [
            .. Location(CatalogIdKind.System),
            .. Ids(CatalogIdKind.Public, request.PublicId ?? WrappedPublicId()),
            .. Location(CatalogIdKind.Uri),
        ];

    private IEnumerable<CatalogId> SchemaIds()
    {
        // A namespace may have several files, so its entry yields to a location that exists.
        bool exists = request.Address is { } address && CatalogShelf.IsLocal(address) && File.Exists(address.LocalPath);
        string? space = exists ? null : request.PublicId;
        return
        [
            .. Location(CatalogIdKind.Uri),
            .. Location(CatalogIdKind.System),
            .. Ids(CatalogIdKind.Uri, space),
            .. Ids(CatalogIdKind.System, space),
            .. Ids(CatalogIdKind.Public, WrappedPublicId(), space),
        ];
    }

    /// <summary>Asks a catalog and then its next ones, depth first.</summary>
    private Uri? Search(Uri first, List<CatalogId> ids, bool hasSystemId)
    {
        HashSet<Uri> seen = [];
        var pending = new Stack<Uri>([first]);
        while (ids.Count > 0 && pending.TryPop(out Uri? address))
        {
            if (!seen.Add(address))
            {
                continue;
            }

            CatalogEntries catalog = shelf.Get(address, loading);
            PassedOver ??= catalog.Problem;
            if (Ask(catalog, ids, hasSystemId) is { } found)
            {
                return found;
            }

            foreach (Uri next in catalog.Next.Reverse())
            {
                pending.Push(next);
            }
        }

        return null;
    }

    /// <summary>
    /// Asks one catalog. Its delegates have the last word on an identifier, which then leaves the list.
    /// </summary>
    private Uri? Ask(CatalogEntries catalog, List<CatalogId> ids, bool hasSystemId)
    {
        foreach (CatalogId id in ids.ToArray())
        {
            if (catalog.Map(id, hasSystemId, request.Kind) is { } mapped)
            {
                return mapped;
            }

            foreach (Uri other in catalog.Delegates(id, hasSystemId))
            {
                ids.Remove(id);
                if (_delegated.Add((other, id.Text, id.Kind)) && Search(other, [id], hasSystemId: false) is { } found)
                {
                    return found;
                }
            }
        }

        return null;
    }
}
