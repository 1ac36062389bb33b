using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.RegularExpressions;

namespace XmlEvents.Input.Http;

/// <summary>
/// A failure that is worth a retry. Only these reach the resilience pipeline; a lasting failure is a
/// <see cref="Fault"/>.
/// </summary>
internal sealed class TransientHttpException(string message, Exception? cause = null, HttpStatusCode? status = null)
    : HttpRequestException(message, cause, status)
{
    /// <summary>The wait that the server asked for in <c>Retry-After</c>.</summary>
    public TimeSpan RetryAfter { get; init; }

    /// <summary>Whether it failed before there was a connection to send the request on.</summary>
    public bool NeverConnected =>
        (InnerException as HttpRequestException)?.HttpRequestError
            is HttpRequestError.ConnectionError
                or HttpRequestError.NameResolutionError;
}

/// <summary>Sorts what goes wrong in HTTP into transient failures and faults.</summary>
internal static class HttpFailures
{
    private const string CheckProxyCredentials = "Check the proxy's credentials.";

    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromMinutes(10);

    /// <summary>The failure for an answer that does not hold the content.</summary>
    public static Exception OfStatus(HttpAnswer answer)
    {
        HttpResponseMessage response = answer.Response;
        int status = (int)response.StatusCode;
        string reason = SafeText.Escape(
            new RequestSecrets(response.RequestMessage).HideIn(response.ReasonPhrase ?? "")
        );
        string answered = string.Create(CultureInfo.InvariantCulture, $"The server answered {status} {reason}")
            .TrimEnd();
        string said = answer.Complaint is null ? "" : $" It said: {answer.Complaint}.";
        TimeSpan wait = response.Headers.RetryAfter is { } after
            ? after.Delta ?? after.Date!.Value - (response.Headers.Date ?? DateTimeOffset.UtcNow)
            : default;

        // XmlScanException finds the status in this cause.
        Fault Lasting(string message, XmlErrorCode code = XmlErrorCode.ReadFailed) =>
            new(code, message + said, new HttpRequestException($"{answered}.", null, response.StatusCode));

        return status switch
        {
            404 or 410 => Lasting($"{answered}. Check the address.", XmlErrorCode.NotFound),
            401 or 403 when answer.WentWithoutHeaders => Lasting(
                $"{answered}. A redirect led to {SafeText.Address(answer.Location!)}, and your headers and credentials "
                    + "go to no other origin. Name that address if you trust it."
            ),
            401 or 403 => Lasting($"{answered}. Check the credentials."),
            407 => Lasting($"{answered}. {CheckProxyCredentials}"),
            _ when !MayPass(response.StatusCode) => Lasting($"{answered}."),
            _ when wait > LongestRetryAfter => Lasting(
                $"{answered}, and asks for a wait of {SafeText.Number((long)wait.TotalMinutes)} minutes. "
                    + "Try again then."
            ),
            _ => new TransientHttpException($"{answered}.{said}", status: response.StatusCode) { RetryAfter = wait },
        };
    }

    /// <summary>Whether an exception is one with which sending or receiving fails.</summary>
    public static bool IsOfNetwork(Exception e) =>
        e is OperationCanceledException or HttpRequestException or IOException or InvalidDataException;

    /// <summary>Runs one wait on the network under the idle timeout, and sorts its exception.</summary>
    public static async ValueTask<T> GuardAsync<T>(
        Func<CancellationToken, ValueTask<T>> wait,
        TimeSpan idleTimeout,
        CancellationToken cancellation
    )
    {
        using var idle = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        idle.CancelAfter(idleTimeout);
        try
        {
            return await wait(idle.Token).ConfigureAwait(false);
        }
        catch (Exception e) when (IsOfNetwork(e))
        {
            cancellation.ThrowIfCancellationRequested();
            throw idle.IsCancellationRequested
                ? new TransientHttpException(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"The server sent nothing for {idleTimeout.TotalSeconds:0.###} s (IdleTimeout)."
                    ),
                    WithoutUserInfo(e)
                )
                : Sort(WithoutUserInfo(e));
        }
    }

    private static bool MayPass(HttpStatusCode status) => (int)status is 408 or 429 or 500 or 502 or 503 or 504;

    /// <summary>
    /// The exception, or a copy if its text or a cause's has an address with a password. .NET names the proxy of a
    /// caller's client in that way, with spaces unescaped.
    /// </summary>
    private static Exception WithoutUserInfo(Exception e)
    {
        Exception? cause = e.InnerException is { } inner ? WithoutUserInfo(inner) : null;
        string message = Regex.Replace(e.Message, "://[^/]*@", "://");
        var original = e as HttpRequestException;
        return message == e.Message && cause == e.InnerException
            ? e
            : new HttpRequestException(original?.HttpRequestError ?? default, message, cause, original?.StatusCode);
    }

    private static Exception Sort(Exception e)
    {
        string cause = (e is OperationCanceledException ? e : e.GetBaseException()).Message.TrimEnd('.');
        return e switch
        {
            InvalidDataException => new Fault(
                XmlErrorCode.BadCompression,
                $"The HttpClient could not decompress the answer: {cause}.",
                e
            ),
            HttpRequestException { StatusCode: HttpStatusCode.ProxyAuthenticationRequired } => new Fault(
                XmlErrorCode.ReadFailed,
                $"The proxy answered 407 Proxy Authentication Required. {CheckProxyCredentials}",
                e
            ),
            HttpRequestException { HttpRequestError: HttpRequestError.ProxyTunnelError, StatusCode: { } status }
                when !MayPass(status) => new Fault(
                XmlErrorCode.ReadFailed,
                $"The proxy answered {SafeText.Number((int)status)} when it was asked to connect to the server.",
                e
            ),
            { InnerException: AuthenticationException or SocketException { SocketErrorCode: SocketError.HostNotFound } }
            or HttpRequestException
            {
                HttpRequestError: HttpRequestError.UserAuthenticationError
                    or HttpRequestError.ConfigurationLimitExceeded
                    or HttpRequestError.VersionNegotiationError
            } => new Fault(XmlErrorCode.ReadFailed, $"The request failed: {cause}.", e),
            _ => new TransientHttpException($"The connection failed: {cause}.", e),
        };
    }
}
