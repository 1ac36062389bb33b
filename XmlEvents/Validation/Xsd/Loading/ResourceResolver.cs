using System.Globalization;
using System.Runtime.ExceptionServices;
using System.Xml;
using XmlEvents.Input.Fetching;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Opens a schema's XmlReader, and serves it the DTD and the entities. The reader only ever sees addresses that are
/// indexes into a table here, so it can open nothing by itself.
/// </summary>
internal sealed class ResourceResolver(Resource schema, Fetcher fetcher) : XmlResolver
{
    private const string Scheme = "resource:";
    private const string PublicIdAddress = Scheme + "public";

    private readonly List<Entry> _entries = [new("", null, 0)];
    private readonly Dictionary<(string, string?, int), int> _indexes = [];
    private readonly HashSet<string> _publicIds = [.. ExternalId.PublicIds(schema.Text)];
    private string? _publicId;
    private XmlReader? _reader;

    /// <summary>
    /// Why a resource was not loaded. The reader wraps such an exception, and this one is to be thrown instead.
    /// </summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>A reader at the start of the schema, which gives an address as its base.</summary>
    public XmlReader Open(string address)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = this,
            MaxCharactersFromEntities = fetcher.Context.Options.Limits.EntityAllowance,
            LineNumberOffset = (int)schema.Start.Line - 1,
            LinePositionOffset = (int)schema.Start.Column - 1,
        };
        return _reader = XmlReader.Create(new StringReader(schema.Text), settings, address);
    }

    public override Uri ResolveUri(Uri? baseUri, string? relativeUri)
    {
        string id = relativeUri ?? "";
        if (baseUri is null && id.StartsWith(Scheme, StringComparison.Ordinal))
        {
            return new(id);
        }

        // The reader tries a public identifier as if it were an address, and the system identifier when that gives
        // nothing.
        if (
            _publicId is null
            && ExternalId.Normalize(id) is { Length: > 0 } publicId
            && (_publicIds.Contains(publicId) || ExternalId.IsFormal(publicId))
        )
        {
            _publicId = publicId;
            return new(PublicIdAddress);
        }

        (string, string?, int) key = (id, _publicId, IndexOf(baseUri?.OriginalString));
        _publicId = null;
        if (_indexes.TryAdd(key, _entries.Count))
        {
            _entries.Add(new(key.Item1, key.Item2, key.Item3));
        }

        return new(Scheme + _indexes[key].ToString(CultureInfo.InvariantCulture));
    }

    public override bool SupportsType(Uri absoluteUri, Type? type) => type == typeof(TextReader);

    public override object? GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn)
    {
        if (absoluteUri.OriginalString == PublicIdAddress)
        {
            return null;
        }

        try
        {
            Entry entry = _entries[IndexOf(absoluteUri.OriginalString)];
            bool isRepeat = entry.Loaded is not null;
            entry.Loaded = Load(entry.SystemId, entry.PublicId, _entries[entry.NamedBy].Loaded);
            if (!isRepeat)
            {
                _publicIds.UnionWith(ExternalId.PublicIds(entry.Loaded.Text));
            }

            Failure = null;
            return new StringReader(entry.Loaded.Text);
        }
        catch (Exception e)
        {
            Failure = ExceptionDispatchInfo.Capture(e);
            throw;
        }
    }

    private Resource Load(string systemId, string? publicId, Resource? namedBy)
    {
        if (_reader is { Depth: > 0 } or { NodeType: XmlNodeType.Element })
        {
            return fetcher.Load(FetchKind.Entity, systemId, publicId, namedBy ?? schema)
                ?? throw new Fault(
                    XmlErrorCode.BadSchema,
                    $"The {Fetcher.Describe(FetchKind.Entity, systemId)} was not loaded: "
                        + "the Fetch callback answered NotFetched."
                );
        }

        // Many schemas name the DTD of XSD itself, which they do not need.
        bool isSubset =
            namedBy is null
            && ExternalId
                .DoctypeHead()
                .Match(schema.Text[Math.Max(0, schema.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal))..])
                .Groups["value"]
                .Value == systemId;
        try
        {
            return fetcher.Load(
                isSubset ? FetchKind.Dtd : FetchKind.ParameterEntity,
                systemId,
                publicId,
                namedBy ?? schema
            ) ?? fetcher.Document;
        }
        catch (Fault fault) when (isSubset && fault.Code is XmlErrorCode.FetchFailed or XmlErrorCode.FetchRefused)
        {
            return fetcher.Document;
        }
    }

    private int IndexOf(string? address) =>
        address is not null
        && address.StartsWith(Scheme, StringComparison.Ordinal)
        && int.TryParse(address.AsSpan(Scheme.Length), CultureInfo.InvariantCulture, out int index)
        && (uint)index < _entries.Count
            ? index
            : 0;

    private sealed record Entry(string SystemId, string? PublicId, int NamedBy)
    {
        public Resource? Loaded { get; set; }
    }
}
