using System.Net;

namespace XmlEvents.Input.Http;

/// <summary>A server's answer.</summary>
/// <param name="Response">Its status, headers and body.</param>
/// <param name="Location">The address that gave it, if that is known.</param>
/// <param name="IsToGet">Whether it answers GET, the only method for which ranges and dates are defined.</param>
internal sealed record HttpAnswer(HttpResponseMessage Response, Uri? Location, bool IsToGet)
{
    /// <summary>Whether a redirect to another origin left the caller's headers behind.</summary>
    public bool WentWithoutHeaders { get; init; }

    /// <summary>
    /// Whether its body is the whole content. To GET, a status such as 202 means that there is none yet.
    /// </summary>
    public bool IsWhole =>
        IsToGet
            ? Response.StatusCode is HttpStatusCode.OK or HttpStatusCode.NonAuthoritativeInformation
            : Response.IsSuccessStatusCode && !IsPart;

    public bool IsPart => Response.StatusCode == HttpStatusCode.PartialContent;

    /// <summary>The length of the body. RFC 9112, 6.3: chunks overrule a length.</summary>
    public long? BodyLength =>
        Response.Headers.TransferEncoding.Count > 0 ? null : Response.Content.Headers.ContentLength;

    /// <summary>The start of an error's body, in quotes, or null.</summary>
    public string? Complaint { get; private init; }

    /// <summary>The same answer, with its <see cref="Complaint"/> if its status is an error.</summary>
    /// <param name="options">The idle timeout and the accepted errors.</param>
    /// <param name="isLent">Whether the caller owns the response.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<HttpAnswer> WithComplaintAsync(
        HttpSourceOptions options,
        bool isLent,
        CancellationToken cancellation
    ) =>
        Response.StatusCode < HttpStatusCode.BadRequest || options.AcceptedErrors.Contains(Response.StatusCode)
            ? this
            : this with
            {
                Complaint = await ErrorBody
                    .QuoteAsync(this, options.IdleTimeout, isLent, cancellation)
                    .ConfigureAwait(false),
            };

    /// <summary>What a first answer holds, unless that is nothing to read.</summary>
    public Representation AsDocument(HttpSourceOptions options) =>
        IsWhole || options.AcceptedErrors.Contains(Response.StatusCode)
            ? Representation.Of(this)
            : throw HttpFailures.OfStatus(this);
}
