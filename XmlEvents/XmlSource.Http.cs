using XmlEvents.Input.Http;

namespace XmlEvents;

public sealed partial class XmlSource
{
    /// <summary>
    /// An address. Transient failures are retried, and a broken download goes on at the same byte if the server shows
    /// that the content is the same. A user name and password in it are sent as Basic authentication, to that origin
    /// only.
    /// </summary>
    /// <param name="address">An absolute <c>http</c>, <c>https</c> or <c>file</c> address.</param>
    /// <param name="options">The client or the headers, the retries and the idle timeout.</param>
    public static XmlSource FromUri(Uri address, HttpSourceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        if (address is { IsAbsoluteUri: true, IsFile: true })
        {
            return FromFile(address.LocalPath);
        }

        if (!HttpAddress.IsHttp(address))
        {
            throw new ArgumentException("The address must start with http://, https:// or file://.", nameof(address));
        }

        return Of(new(address, options ?? HttpSourceOptions.Default));
    }

    /// <summary>
    /// The answer to a request of your own, such as a POST. Its headers and content go to its own origin only. It is
    /// retried and resumed as an address is, if its method is idempotent or
    /// <see cref="HttpSourceOptions.AllowRepeats"/> is set; otherwise it is sent once, and the source can be read once.
    /// </summary>
    /// <param name="createRequest">
    /// Makes a new request, which is disposed after it is sent. It is called now, and again on any thread for each
    /// further attempt or redirect.
    /// </param>
    /// <param name="options">The client, the retries and the idle timeout.</param>
    public static XmlSource FromRequest(Func<HttpRequestMessage> createRequest, HttpSourceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(createRequest);
        return Of(new(createRequest, options ?? HttpSourceOptions.Default));
    }

    /// <summary>
    /// The body of a response that you got, with its charset and its address. It is not disposed, and nothing is sent,
    /// so a broken download is an error. So is a failing status.
    /// </summary>
    /// <param name="response">
    /// Get it with <see cref="HttpCompletionOption.ResponseHeadersRead"/>, or all of it is held in memory.
    /// </param>
    /// <param name="options">The idle timeout and the accepted errors.</param>
    public static XmlSource FromResponse(HttpResponseMessage response, HttpSourceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(response);
        Uri? address =
            response.RequestMessage?.RequestUri is { } asked && HttpAddress.IsHttp(asked)
                ? HttpAddress.WithoutCredentials(asked)
                : null;
        var answer = new HttpAnswer(response, address, response.RequestMessage?.Method == HttpMethod.Get);
        int readings = 0;
        return new(address is null ? "<response>" : SafeText.Address(address), address, mode =>
            ResponseSource.OpenAsync(
                answer,
                options ?? HttpSourceOptions.Default,
                wasOpened: Interlocked.Increment(ref readings) > 1,
                mode
            )
        )
        {
            IsLent = true,
        };
    }

    private static XmlSource Of(CallersRequest request) =>
        new(SafeText.Address(request.Address), request.Address, mode => HttpSource.OpenAsync(new(request), mode));
}
