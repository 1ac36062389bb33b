using System.Net;
using System.Text;

namespace XmlEvents.Input.Http;

/// <summary>
/// What a source asks for, over all its readings. It alone knows the caller's credentials, headers and content, and
/// gives them to the address's own origin only.
/// </summary>
internal sealed class CallersRequest
{
    private readonly Func<HttpRequestMessage> _create;
    private HttpRequestMessage? _unsent;
    private int _wasSent;

    public CallersRequest(Uri address, HttpSourceOptions options)
        : this(() => new(HttpMethod.Get, address), options) { }

    /// <summary>Makes the first message now, to learn the address, and keeps it to be the first that is sent.</summary>
    public CallersRequest(Func<HttpRequestMessage> createRequest, HttpSourceOptions options)
    {
        if (options is { Client: not null, Headers.Count: > 0 })
        {
            throw new ArgumentException(
                "Headers cannot be used with a Client, which may follow a redirect by itself and take them to another "
                    + "origin. Give them to the client.",
                nameof(options)
            );
        }

        _create = createRequest;
        Options = options;
        _unsent = createRequest();
        Uri written = AddressOf(_unsent)
            ?? throw new ArgumentException(
                "The request needs an address that starts with http:// or https://.",
                nameof(createRequest)
            );
        Address = HttpAddress.WithoutCredentials(written);
        Method = _unsent.Method;
        HasHeaders = written.UserInfo.Length > 0 || options.Headers.Count > 0 || _unsent.Headers.NonValidated.Count > 0;
    }

    /// <summary>The address without its user name and password.</summary>
    public Uri Address { get; }

    public HttpMethod Method { get; }

    public HttpSourceOptions Options { get; }

    /// <summary>Whether it has headers or credentials, which are not sent to another origin.</summary>
    public bool HasHeaders { get; }

    public bool MayBeSent => IsRepeatable || Volatile.Read(ref _wasSent) == 0;

    public string WhyNotAgain =>
        $"A {Method} request is sent only once, since the server may have acted on it. "
        + "If repeating it does no harm, set AllowRepeats.";

    // RFC 9110, 9.2.2, and the methods for searching that were registered as idempotent.
    private bool IsRepeatable =>
        Options.AllowRepeats
        || Method.Method.ToUpperInvariant()
            is "GET"
                or "HEAD"
                or "OPTIONS"
                or "TRACE"
                or "PUT"
                or "DELETE"
                or "QUERY"
                or "PROPFIND"
                or "REPORT"
                or "SEARCH";

    public bool IsOwnOrigin(Uri target) =>
        (target.Scheme, target.IdnHost, target.Port) == (Address.Scheme, Address.IdnHost, Address.Port);

    /// <summary>Notes that it is about to be sent, unless it may not be.</summary>
    public void BeginSending()
    {
        if (Interlocked.Exchange(ref _wasSent, 1) == 1 && !IsRepeatable)
        {
            throw new Fault(XmlErrorCode.ReadFailed, $"The request has been sent before. {WhyNotAgain}");
        }
    }

    /// <summary>Notes that no byte of it left.</summary>
    public void WasNotSent() => Volatile.Write(ref _wasSent, 0);

    /// <summary>A new message, to the caller's address or to where a redirect led.</summary>
    public HttpRequestMessage Create(Uri target, HttpMethod method)
    {
        if (!IsOwnOrigin(target))
        {
            return new(method, target);
        }

        HttpRequestMessage message = Interlocked.Exchange(ref _unsent, null) ?? _create();
        if (AddressOf(message) is not { } written || !IsOwnOrigin(written) || message.Method != Method)
        {
            throw new InvalidOperationException("Each request of a source must be new, with one method and origin.");
        }

        // The address may carry a signature that is new each time.
        message.RequestUri = target == Address ? HttpAddress.WithoutCredentials(written) : target;
        if (method != Method)
        {
            message.Method = method;
            message.Content?.Dispose();
            message.Content = null;
            message.Headers.Remove("Transfer-Encoding");
        }
        else if (!IsRepeatable)
        {
            // When a connection closes without an answer, .NET by itself repeats a request that has no content.
            message.Content ??= new ByteArrayContent([]);
        }

        foreach ((string name, string value) in Options.Headers)
        {
            AddUnlessSet(message, name, value);
        }

        if (written.UserInfo.Length > 0)
        {
            AddUnlessSet(message, "Authorization", BasicCredentials(written.UserInfo));
        }

        return message;
    }

    private static void AddUnlessSet(HttpRequestMessage message, string name, string value)
    {
        if (message.Headers.NonValidated.Contains(name) || message.Headers.TryAddWithoutValidation(name, value))
        {
            return;
        }

        // .NET sends a header such as Content-Type only as part of a content.
        message.Content ??= new ByteArrayContent([]);
        if (!message.Content.Headers.NonValidated.Contains(name))
        {
            message.Content.Headers.TryAddWithoutValidation(name, value);
        }
    }

    private static string BasicCredentials(string userInfo)
    {
        // The escapes stand for bytes, which need not be UTF-8; a '+' stands for itself.
        string pair = userInfo.Contains(':', StringComparison.Ordinal) ? userInfo : userInfo + ":";
        byte[] escaped = Encoding.UTF8.GetBytes(pair.Replace("+", "%2B", StringComparison.Ordinal));
        return "Basic " + Convert.ToBase64String(WebUtility.UrlDecodeToBytes(escaped, 0, escaped.Length));
    }

    private Uri? AddressOf(HttpRequestMessage? message)
    {
        Uri? address = message?.RequestUri;
        if (message is not null && address is not { IsAbsoluteUri: true } && Options.Client?.BaseAddress is { } start)
        {
            address = address is null ? start : new(start, address);
        }

        return address is not null && HttpAddress.IsHttp(address) ? address : null;
    }
}
