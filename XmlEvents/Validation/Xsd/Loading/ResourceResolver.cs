using System.Globalization;
using System.Runtime.ExceptionServices;
using System.Xml;
using XmlEvents.Input.Fetching;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>
/// Serves the XmlReader of a schema or a catalog its external resources. The reader only ever sees addresses that are
/// indexes into a table here, so it can open nothing by itself.
/// </summary>
/// <param name="load">
/// Loads a system and a public identifier, named by a resource or, if that is null, by the reader's own document.
/// </param>
internal sealed class ResourceResolver(Func<string, string?, Resource?, Resource> load) : XmlResolver
{
    /// <summary>The base address to give the reader.</summary>
    public const string DocumentAddress = Scheme + "0";

    private const string Scheme = "resource:";
    private const string PublicIdAddress = Scheme + "public";

    private readonly List<Entry> _entries = [new("", null, 0)];
    private readonly Dictionary<(string, string?, int), int> _indexes = [];
    private readonly HashSet<string> _publicIds = [];
    private string? _publicId;

    /// <summary>
    /// Why a resource was not loaded. The reader wraps such an exception, and this one is to be thrown instead.
    /// </summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>Notes the public identifiers in declarations that the reader is about to read.</summary>
    public void Expect(string declarations) => _publicIds.UnionWith(ExternalId.PublicIds(declarations));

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
            entry.Loaded = load(entry.SystemId, entry.PublicId, _entries[entry.NamedBy].Loaded);
            if (!isRepeat)
            {
                Expect(entry.Loaded.Text);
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
