using XmlEvents.Input.Fetching;
using XmlEvents.Input.Http;
using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>
/// Loads DTDs, entities and schemas from the hosts that it is given:
/// <c>Fetch = new HttpFetcher("example.org").Fetch</c>. Scans on any number of threads may share one, and with it its
/// cache.
/// </summary>
public sealed class HttpFetcher
{
    private readonly AllowedHosts _hosts;
    private readonly Lazy<DownloadCache> _cache;

    /// <summary>Makes a fetcher for some hosts. Redirects must stay among them too.</summary>
    /// <param name="allowedHosts">
    /// Each is a host (on any port), <c>host:port</c>, or <c>*.host</c> for the hosts under it.
    /// </param>
    public HttpFetcher(params IEnumerable<string> allowedHosts)
    {
        ArgumentNullException.ThrowIfNull(allowedHosts);
        _hosts = new(allowedHosts);
        _cache = new(() => new(CacheSize));
    }

    /// <summary>
    /// The client, the retries and the idle timeout. A client given here serves any allowed address that a document
    /// names, but no redirect to another origin. It should have <c>AllowAutoRedirect</c> off: if it follows a redirect
    /// to another host by itself, the answer is refused, but the request has been sent. It takes no
    /// <see cref="HttpSourceOptions.Headers"/>, since a document would choose the origin that gets them.
    /// </summary>
    public HttpSourceOptions Http
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            field =
                value.Headers.Count == 0
                    ? value
                    : throw new ArgumentException(
                        "A fetcher takes no Headers, since a document would choose the origin that gets them.",
                        nameof(value)
                    );
        }
    } = HttpSourceOptions.Default;

    /// <summary>The most bytes in one resource, as it is sent. The default is 16 MiB.</summary>
    public int MaxSize
    {
        get;
        init => field = ScanLimits.Size(value);
    } = 16 << 20;

    /// <summary>
    /// The most bytes in the cache, or 0 for none. The default is 64 MiB. A resource is kept for an hour, and a failure
    /// for a minute.
    /// </summary>
    public long CacheSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    } = 64 << 20;

    /// <summary>
    /// The callback for <see cref="ScannerOptions.Fetch"/>. Anything but an address on an allowed host is left to the
    /// default rules.
    /// </summary>
    /// <param name="request">What is wanted.</param>
    /// <param name="context">The scan that wants it.</param>
    public FetchResult Fetch(FetchRequest request, ScanContext context)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(context);
        if (request.Address is not { } address || !_hosts.Allows(address))
        {
            return FetchResult.Default;
        }

        Downloaded resource = _cache.Value.Get(
            address.GetLeftPart(UriPartial.Query),
            () => Download(address, context.CancellationToken),
            context.CancellationToken
        );
        return resource.Failure is { } failure
            ? FetchResult.Failed(
                failure.Code is XmlErrorCode.FetchRefused or XmlErrorCode.LimitExceeded
                    ? failure.Code
                    : XmlErrorCode.FetchFailed,
                AsClause(failure.Message),
                failure.InnerException
            )
            : FetchResult.Of(resource);
    }

    private static string AsClause(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..];

    private Downloaded Download(Uri address, CancellationToken cancellation)
    {
        try
        {
            using ByteSource source = ReadMode.Result(
                HttpSource.OpenAsync(
                    new(new(address, Http), _hosts.Allows),
                    ReadMode.Blocking with
                    {
                        Cancellation = cancellation,
                    }
                )
            );
            var window = new ByteWindow();
            for (int count = 1; count > 0; window.Commit(count))
            {
                count =
                    Math.Max(window.Length, source.Length ?? 0) > MaxSize
                        ? throw new Fault(
                            XmlErrorCode.LimitExceeded,
                            $"It is longer than {SafeText.Number(MaxSize)} bytes. If it is honest, "
                                + "raise the HttpFetcher's MaxSize, "
                                + "or map it to a copy in a Catalog (--catalog)."
                        )
                        : ReadMode.Result(source.ReadAsync(window.Reserve(64 << 10)));
            }

            byte[] bytes = window.Span.ToArray();
            window.Release();
            return new(bytes, source.Location, source.Charset) { CharsetYields = source.CharsetYields };
        }
        catch (Fault fault)
        {
            return new([], Failure: fault);
        }
    }
}
