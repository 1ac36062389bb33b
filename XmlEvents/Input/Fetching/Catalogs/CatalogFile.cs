using System.Xml;
using XmlEvents.Parsing.Reader;
using XmlEvents.Validation.Xsd.Loading;

namespace XmlEvents.Input.Fetching.Catalogs;

/// <summary>Reads one OASIS XML catalog.</summary>
internal sealed class CatalogFile
{
    private const string Namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

    private readonly XmlReader _reader;
    private readonly string _name;
    private readonly List<Scope> _scopes;
    private readonly List<CatalogEntry> _entries = [];
    private readonly List<Uri> _next = [];
    private XmlProblem? _firstBadEntry;

    private CatalogFile(XmlReader reader, Resource catalog)
    {
        _reader = reader;
        _name = catalog.Name;
        _scopes = [new(catalog.Address, PrefersPublic: true, IsIgnored: false)];
    }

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
            string cause = fault.InnerException?.Message ?? fault.Message;
            return CatalogEntries.Unreadable(new(XmlErrorCode.BadCatalog, cause, path));
        }
        catch (XmlScanException e)
        {
            return CatalogEntries.Unreadable(e.Problem with { Code = XmlErrorCode.BadCatalog });
        }
    }

    /// <exception cref="XmlScanException">The text is not a catalog.</exception>
    public static CatalogEntries Read(Resource catalog)
    {
        // A catalog's DOCTYPE names the OASIS DTD, which is not needed.
        var resolver = new ResourceResolver((_, _, _) => catalog with { Text = "" });
        using XmlReader reader = new ReaderFactory
        {
            Resolver = resolver,
            Start = catalog.Start,
            EntityCharacters = ScannerOptions.Default.Limits.EntityAllowance,
        }.Create(new StringReader(catalog.Text));
        try
        {
            return new CatalogFile(reader, catalog).ReadAll();
        }
        catch (XmlException e)
        {
            string message = ReaderMessages.ExplainIn(e, "catalog");
            throw new Fault(XmlErrorCode.BadCatalog, message, e).At(catalog.Name, new(e.LineNumber, e.LinePosition));
        }
    }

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
            _ => throw new Fault(XmlErrorCode.BadCatalog, $"A catalog has no entry {SafeText.Quote(element)}."),
        };

    private static Uri Resolve(Uri start, string reference) =>
        UriReference.Resolve(start, reference) is { } address
        && !(address.IsFile && address.LocalPath.Contains('\0', StringComparison.Ordinal))
            ? address
            : throw new Fault(XmlErrorCode.BadCatalog, $"{SafeText.Quote(reference, 200)} is not an address.");

    private CatalogEntries ReadAll()
    {
        _reader.MoveToContent();
        if (_reader is not { LocalName: "catalog", NamespaceURI: Namespace })
        {
            string message =
                $"This is not a catalog: its root is {SafeText.Quote(_reader.Name)}, "
                + $"not 'catalog' in the namespace {Namespace}.";
            throw AtElement(new(XmlErrorCode.BadCatalog, message));
        }

        do
        {
            if (_reader.NodeType == XmlNodeType.Element)
            {
                _scopes.RemoveRange(_reader.Depth + 1, _scopes.Count - _reader.Depth - 1);
                _scopes.Add(ReadElement(_scopes[^1]));
            }
        } while (_reader.Read());

        return new(_entries, _next, _firstBadEntry);
    }

    private Scope ReadElement(Scope parent)
    {
        if (parent.IsIgnored || _reader.NamespaceURI != Namespace)
        {
            return parent with { IsIgnored = true };
        }

        try
        {
            var scope = new Scope(
                _reader.GetAttribute("xml:base") is { } written ? Resolve(parent.Base, written) : parent.Base,
                _reader.GetAttribute("prefer") is { } prefer ? prefer.Trim() == "public" : parent.PrefersPublic,
                IsIgnored: false
            );
            AddEntry(scope);
            return scope;
        }
        catch (Fault fault)
        {
            _firstBadEntry ??= AtElement(fault).Problem;
            return parent with { IsIgnored = true };
        }
    }

    private void AddEntry(Scope scope)
    {
        if (_reader.LocalName == "nextCatalog")
        {
            _next.Add(Resolve(scope.Base, Required("catalog")));
        }
        else if (_reader.LocalName is not ("catalog" or "group"))
        {
            (CatalogRule rule, CatalogIdKind kind, string match, string target) = ShapeOf(_reader.LocalName);
            var id = new CatalogId(kind, Required(match));
            _entries.Add(new(rule, id, Resolve(scope.Base, Required(target)), scope.PrefersPublic));
        }
    }

    private string Required(string attribute) =>
        _reader.GetAttribute(attribute)
        ?? throw new Fault(XmlErrorCode.BadCatalog, $"<{_reader.Name}> needs the attribute '{attribute}'.");

    private XmlScanException AtElement(Fault fault)
    {
        var place = (IXmlLineInfo)_reader;
        return fault.At(_name, new(place.LineNumber, place.LinePosition - "<".Length));
    }

    /// <summary>What an element hands down to its children.</summary>
    private sealed record Scope(Uri Base, bool PrefersPublic, bool IsIgnored);
}
