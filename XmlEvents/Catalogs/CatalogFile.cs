using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Rows;
using XmlEvents.Pipeline;

namespace XmlEvents.Catalogs;

/// <summary>Reads one OASIS XML catalog.</summary>
internal sealed class CatalogFile : ScanSink
{
    private const string Namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

    // A catalog's DOCTYPE names the OASIS DTD, which is not needed.
    private static readonly ScannerOptions Reading = new()
    {
        Fetch = (_, _) => FetchResult.FromString(""),
        NamespaceConformant = true,
        DefaultAttributes = true,
        CannotRepair = true,
        Threads = 1,
    };

    private readonly Stack<Scope> _scopes = [];
    private readonly List<CatalogEntry> _entries = [];
    private readonly List<Uri> _next = [];
    private XmlProblem? _firstBadEntry;

    private CatalogFile(Uri address)
        : base(TextMode.None) => _scopes.Push(new(address, PrefersPublic: true, IsIgnored: false));

    /// <summary>Reads a local file. What is wrong with it is in the result's problem.</summary>
    public static CatalogEntries Load(string path)
    {
        if (!File.Exists(path))
        {
            return CatalogEntries.Unreadable(new(XmlErrorCode.BadCatalog, "The catalog does not exist.", path));
        }

        try
        {
            var fetcher = new Fetcher(new(ScannerOptions.Default, "catalog"), null);
            return Read(fetcher.LoadNamedByCaller(FetchKind.Dtd, path)!);
        }
        catch (Fault fault)
        {
            string cause = fault.Site is null ? fault.InnerException?.Message ?? fault.Message : fault.Message;
            return CatalogEntries.Unreadable(Bad(cause).In(fault.Site ?? new(path)).ToProblem());
        }
    }

    /// <summary>Reads a catalog's text. What is wrong with it is in the result's problem.</summary>
    public static CatalogEntries Read(Resource catalog)
    {
        // The spaces stand for those that were dropped before the declaration, so that columns stay true.
        string text = new string(' ', (int)catalog.Start.Column - 1) + catalog.Text;
        var context = new ScanContext(Reading with { Line = catalog.Start.Line }, catalog.Name)
        {
            HasFixedOptions = true,
        };
        var file = new CatalogFile(catalog.Address);
        try
        {
            ReadMode.Result(
                DocumentScan.RunAsync(XmlSource.FromString(text, catalog.Name), context, ReadMode.Blocking, file)
            );
            return new(file._entries, file._next, file._firstBadEntry);
        }
        catch (XmlScanException e)
        {
            string lead = e.Code == XmlErrorCode.BadCatalog ? "" : "The catalog is not well-formed: ";
            return CatalogEntries.Unreadable(
                Bad(lead + e.Problem.Message).In(new(catalog.Name, new(e.Line, e.Column))).ToProblem()
            );
        }
    }

    public override void StartElement(RowReader reader)
    {
        RowCursor element = reader.At;
        if (element is { Depth: 1, Name: not { LocalName: "catalog", NamespaceUri: Namespace } })
        {
            throw Bad(
                $"This is not a catalog: its root is {SafeText.Quote(element.Name.Name)}, "
                    + $"not 'catalog' in the namespace {Namespace}."
            );
        }

        _scopes.Push(ReadElement(element, _scopes.Peek()));
    }

    public override void EndElement(RowReader reader) => _scopes.Pop();

    private static Fault Bad(string message) => new(XmlErrorCode.BadCatalog, message);

    private static string Required(RowCursor element, string attribute) =>
        element.Attributes.Find(attribute) ?? throw Bad($"<{element.Name.Name}> needs the attribute '{attribute}'.");

    private static (CatalogRule Rule, CatalogIdKind Kind, string Match, string Target) ShapeOf(string element) =>
        element switch
        {
            "system" => (CatalogRule.Exact, CatalogIdKind.System, "systemId", "uri"),
            "public" => (CatalogRule.Exact, CatalogIdKind.Public, "publicId", "uri"),
            "uri" => (CatalogRule.Exact, CatalogIdKind.Uri, "name", "uri"),
            "rewriteSystem" => (CatalogRule.Rewrite, CatalogIdKind.System, "systemIdStartString", "rewritePrefix"),
            "rewriteURI" => (CatalogRule.Rewrite, CatalogIdKind.Uri, "uriStartString", "rewritePrefix"),
            "systemSuffix" => (CatalogRule.Suffix, CatalogIdKind.System, "systemIdSuffix", "uri"),
            "uriSuffix" => (CatalogRule.Suffix, CatalogIdKind.Uri, "uriSuffix", "uri"),
            "delegateSystem" => (CatalogRule.Delegate, CatalogIdKind.System, "systemIdStartString", "catalog"),
            "delegatePublic" => (CatalogRule.Delegate, CatalogIdKind.Public, "publicIdStartString", "catalog"),
            "delegateURI" => (CatalogRule.Delegate, CatalogIdKind.Uri, "uriStartString", "catalog"),
            _ => throw Bad($"A catalog has no entry {SafeText.Quote(element)}."),
        };

    private static Uri Resolve(Uri start, string reference) =>
        UriReference.Resolve(start, reference) is { } address
        && !(address.IsFile && address.LocalPath.Contains('\0', StringComparison.Ordinal))
            ? address
            : throw Bad($"{SafeText.Quote(reference, 200)} is not an address.");

    private Scope ReadElement(RowCursor element, Scope parent)
    {
        if (parent.IsIgnored || element.Name.NamespaceUri != Namespace)
        {
            return parent with { IsIgnored = true };
        }

        try
        {
            var scope = new Scope(
                element.Attributes.Find("xml:base") is { } written ? Resolve(parent.Base, written) : parent.Base,
                element.Attributes.Find("prefer") is { } prefer ? prefer.Trim() == "public" : parent.PrefersPublic,
                IsIgnored: false
            );
            AddEntry(element, scope);
            return scope;
        }
        catch (Fault fault)
        {
            _firstBadEntry ??= fault.In(new(element.Context.SourceName, element.Place)).ToProblem();
            return parent with { IsIgnored = true };
        }
    }

    private void AddEntry(RowCursor element, Scope scope)
    {
        if (element.Name.LocalName == "nextCatalog")
        {
            _next.Add(Resolve(scope.Base, Required(element, "catalog")));
        }
        else if (element.Name.LocalName is not ("catalog" or "group"))
        {
            (CatalogRule rule, CatalogIdKind kind, string match, string target) = ShapeOf(element.Name.LocalName);
            var id = new CatalogId(kind, Required(element, match));
            _entries.Add(new(rule, id, Resolve(scope.Base, Required(element, target)), scope.PrefersPublic));
        }
    }

    /// <summary>What an element hands down to its children.</summary>
    private sealed record Scope(Uri Base, bool PrefersPublic, bool IsIgnored);
}
