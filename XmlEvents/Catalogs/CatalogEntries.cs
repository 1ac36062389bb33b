using XmlEvents.Input.Fetching;

namespace XmlEvents.Catalogs;

/// <summary>What an entry does with the identifiers that it matches.</summary>
internal enum CatalogRule
{
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

/// <summary>An entry of a catalog.</summary>
/// <param name="Rule">What it does.</param>
/// <param name="Match">The identifier, prefix or suffix that it is for.</param>
/// <param name="Target">The resource, the prefix or the catalog that it gives.</param>
/// <param name="PrefersPublic">Whether, as a public entry, it also applies when there is a system identifier.</param>
internal sealed record CatalogEntry(CatalogRule Rule, CatalogId Match, Uri Target, bool PrefersPublic);

/// <summary>The entries of one catalog file, arranged for lookups. Any thread may call it.</summary>
internal sealed class CatalogEntries(IReadOnlyList<CatalogEntry> entries, IReadOnlyList<Uri> next, XmlProblem? problem)
{
    private readonly ILookup<string, CatalogEntry> _exact = entries
        .Where(entry => entry.Rule == CatalogRule.Exact)
        .ToLookup(entry => entry.Match.Text);
    private readonly CatalogEntry[] _rewrites = LongestFirst(entries, CatalogRule.Rewrite);
    private readonly CatalogEntry[] _suffixes = LongestFirst(entries, CatalogRule.Suffix);
    private readonly CatalogEntry[] _delegates = LongestFirst(entries, CatalogRule.Delegate);

    public IReadOnlyList<CatalogEntry> All => entries;

    /// <summary>The catalogs to ask when this one has no answer.</summary>
    public IReadOnlyList<Uri> Next => next;

    /// <summary>Why the file, or the first of its bad entries, was left out.</summary>
    public XmlProblem? Problem => problem;

    public static CatalogEntries Unreadable(XmlProblem problem) => new([], [], problem);

    /// <summary>The address that an exact entry, a rewrite or a suffix gives, in that order.</summary>
    /// <param name="id">What is looked up.</param>
    /// <param name="hasSystemId">Whether <c>prefer="system"</c> rules a public identifier out.</param>
    /// <param name="kind">What the resource is wanted as.</param>
    public Uri? Map(CatalogId id, bool hasSystemId, FetchKind kind) =>
        _exact[id.Text].FirstOrDefault(entry => Applies(entry, id, hasSystemId))?.Target
        ?? Rewrite(Array.Find(_rewrites, entry => IsPrefix(entry, id)), id, kind)
        ?? Array.Find(_suffixes, entry => IsSuffix(entry, id))?.Target;

    /// <summary>The catalogs that an identifier is delegated to, the longest match first.</summary>
    /// <inheritdoc cref="Map" path="/param"/>
    public Uri[] Delegates(CatalogId id, bool hasSystemId) =>
        Array.ConvertAll(
            Array.FindAll(_delegates, entry => IsPrefix(entry, id) && Applies(entry, id, hasSystemId)),
            entry => entry.Target
        );

    private static CatalogEntry[] LongestFirst(IEnumerable<CatalogEntry> entries, CatalogRule rule) =>
        [.. entries.Where(entry => entry.Rule == rule).OrderByDescending(entry => entry.Match.Text.Length)];

    private static bool Applies(CatalogEntry entry, CatalogId id, bool hasSystemId) =>
        entry.Match.Kind == id.Kind && (id.Kind != CatalogIdKind.Public || entry.PrefersPublic || !hasSystemId);

    private static bool IsPrefix(CatalogEntry entry, CatalogId id) =>
        entry.Match.Kind == id.Kind && id.Text.StartsWith(entry.Match.Text, StringComparison.Ordinal);

    private static bool IsSuffix(CatalogEntry entry, CatalogId id) =>
        entry.Match.Kind == id.Kind && id.Text.EndsWith(entry.Match.Text, StringComparison.Ordinal);

    /// <summary>
    /// The document writes the end of the address, so ".." must not lead out of the prefix; nor may a link, for
    /// content.
    /// </summary>
    private static Uri? Rewrite(CatalogEntry? entry, CatalogId id, FetchKind kind)
    {
        if (entry is not { Target.IsFile: true })
        {
            return null;
        }

        string rewritten = entry.Target.AbsoluteUri + id.Text[entry.Match.Text.Length..];
        if (
            !Uri.TryCreate(rewritten, UriKind.Absolute, out Uri? address)
            || address.LocalPath.Contains('\0', StringComparison.Ordinal)
        )
        {
            return null;
        }

        string path = Path.GetFullPath(address.LocalPath);
        bool staysInside =
            path.StartsWith(Path.GetFullPath(entry.Target.LocalPath), StringComparison.Ordinal)
            && (kind != FetchKind.Entity || new AllowedFolder(new Uri(entry.Target, ".").LocalPath).Holds(path));
        return staysInside ? address : null;
    }
}
