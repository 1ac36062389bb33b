using System.Text;

namespace XmlEvents.Input.Http;

/// <summary>
/// Sends the requests of one reading, follows their redirects and keeps their cookies. It uses the caller's client for
/// the address's own origin only.
/// </summary>
/// <param name="request">What to ask for.</param>
/// <param name="allows">Where redirects may lead; by default to any http(s) address.</param>
internal sealed class HttpRequester(CallersRequest request, Func<Uri, bool>? allows = null)
{
    private const int MostRedirects = 10;

    // Servers that compress on the fly give up ranges and strong validators. Some do so whenever they see the word
    // gzip, so the codings are named only to keep a caller's client from adding them.
    private const string NoCoding = "identity";
    private const string NoCodingByName = "identity, gzip;q=0, deflate;q=0, br;q=0, zstd;q=0";

    private static readonly HttpClient SharedClient = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            Proxy = EnvironmentProxy.Instance,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            ResponseHeaderEncodingSelector = (name, _) => name == "Set-Cookie" ? Encoding.UTF8 : null,
        }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders =
        {
            UserAgent = { new("XmlEvents", typeof(HttpRequester).Assembly.GetName().Version?.ToString(2)) },
        },
    };

    private readonly CookieJar _cookies = new();
    private HttpMethod _method = request.Method;

    /// <summary>
    /// Where a request starts: the caller's address, or the one at which a server said to get the result of a POST.
    /// </summary>
    public Uri Start { get; private set; } = request.Address;

    public bool UsesGet => _method == HttpMethod.Get;

    /// <summary>Why nothing more may be sent, or null.</summary>
    public string? WhyNotAgain => UsesGet || request.MayBeSent ? null : request.WhyNotAgain;

    public HttpSourceOptions Options => request.Options;

    /// <summary>Gets the first answer that is no redirect, whatever its status.</summary>
    /// <param name="target"><see cref="Start"/>, or where it led before.</param>
    /// <param name="range">The first byte that is wanted, and the validator that the content must still have.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async ValueTask<HttpAnswer> AskAsync(
        Uri target,
        (long From, string Validator)? range,
        CancellationToken cancellation
    )
    {
        if (!UsesGet)
        {
            request.BeginSending();
        }

        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            HttpResponseMessage response = await SendAsync(target, range, cancellation).ConfigureAwait(false);

            // A caller's client may have followed redirects by itself.
            target = HttpAddress.WithoutCredentials(response.RequestMessage?.RequestUri ?? target);
            int status = (int)response.StatusCode;
            Uri? next = status is 301 or 302 or 303 or 307 or 308 ? response.Headers.Location : null;
            if (next is null && allows?.Invoke(target) != false)
            {
                return new(response, target, UsesGet)
                {
                    WentWithoutHeaders = request.HasHeaders && !request.IsOwnOrigin(target),
                };
            }

            response.Dispose();

            // RFC 9110, 15.4: the request has been dealt with, and its result is to be had elsewhere.
            bool turnsToGet = !UsesGet && (status == 303 || (status is 301 or 302 && _method == HttpMethod.Post));
            _method = turnsToGet ? HttpMethod.Get : _method;
            target = Follow(target, next ?? target);
            Start = turnsToGet ? target : Start;
        }

        throw new Fault(XmlErrorCode.ReadFailed, $"The server redirected more than {MostRedirects} times.");
    }

    private async ValueTask<HttpResponseMessage> SendAsync(
        Uri target,
        (long From, string Validator)? range,
        CancellationToken cancellation
    )
    {
        // The caller's client serves only its own origin, since its handlers may add tokens, cookies or a certificate.
        HttpClient client = Options.Client is { } own && request.IsOwnOrigin(target) ? own : SharedClient;
        bool isOurs = client == SharedClient;
        if (isOurs && UsesTls(target) && OpenSsl.IsMissing)
        {
            throw new Fault(
                XmlErrorCode.ReadFailed,
                "An https connection needs OpenSSL, and no libssl was found. "
                    + "Install it: the package is libssl3 on Debian, Ubuntu and Alpine, and openssl-libs on Fedora."
            );
        }

        using HttpRequestMessage message = request.Create(target, _method);
        if (!message.Headers.NonValidated.Contains("Accept-Encoding"))
        {
            message.Headers.AcceptEncoding.ParseAdd(isOurs ? NoCoding : NoCodingByName);
        }

        if (range is (long from, string validator))
        {
            message.Headers.Range = new(from, null);
            message.Headers.TryAddWithoutValidation("If-Range", validator);
        }

        // A caller's client keeps its own cookies, and might take ours along a redirect.
        CookieJar? cookies = isOurs ? _cookies : null;
        cookies?.AddTo(message);
        try
        {
            HttpResponseMessage response = await HttpFailures
                .GuardAsync<HttpResponseMessage>(
                    token => new(client.SendAsync(message, HttpCompletionOption.ResponseHeadersRead, token)),
                    Options.IdleTimeout,
                    cancellation
                )
                .ConfigureAwait(false);
            cookies?.Take(response, target);
            return response;
        }
        catch (TransientHttpException e) when (e.NeverConnected && isOurs && !UsesGet)
        {
            request.WasNotSent();
            throw;
        }
    }

    private static bool UsesTls(Uri target) =>
        target.Scheme == Uri.UriSchemeHttps
        || EnvironmentProxy.Instance?.GetProxy(target)?.Scheme == Uri.UriSchemeHttps;

    private Uri Follow(Uri from, Uri location)
    {
        if (!Uri.TryCreate(from, location, out Uri? next) || !HttpAddress.IsHttp(next))
        {
            throw new Fault(XmlErrorCode.ReadFailed, "The server redirected to something that is no http(s) address.");
        }

        string redirected = $"The server redirected to {SafeText.Address(next)}";
        if (allows?.Invoke(next) == false)
        {
            throw new Fault(
                XmlErrorCode.FetchRefused,
                $"{redirected}, whose host is not allowed. To allow it, "
                    + "add it to the HttpFetcher's hosts (--allow-host)."
            );
        }

        return Objection(from, next) is { } objection
            ? throw new Fault(
                XmlErrorCode.ReadFailed,
                $"{redirected}, which {objection}. Name that address if you trust it."
            )
            : HttpAddress.WithoutCredentials(next);
    }

    private string? Objection(Uri from, Uri next)
    {
        if (from.Scheme == Uri.UriSchemeHttps && next.Scheme == Uri.UriSchemeHttp)
        {
            return "is not encrypted";
        }

        if (request.IsOwnOrigin(next))
        {
            return null;
        }

        // A request's content may hold credentials as well as its headers do.
        if (!UsesGet)
        {
            return $"is another origin than the {_method} request was meant for";
        }

        // The client's default credentials cannot go to another origin, so the request would fail without them.
        return
            Options.Client?.DefaultRequestHeaders is { } headers
            && (headers.Contains("Authorization") || headers.Contains("Cookie"))
            ? "may not have the HttpClient's credentials"
            : null;
    }
}
