using System.Collections.ObjectModel;
using System.Net;
using Polly;
using XmlEvents.Input.Http;

namespace XmlEvents;

/// <summary>How an http(s) address is read.</summary>
public sealed record HttpSourceOptions
{
    private const int DefaultRetries = 6;

    private static readonly ResiliencePipeline DefaultPipeline = Retrying(DefaultRetries);

    private readonly ResiliencePipeline _retrying = DefaultPipeline;
    private readonly ResiliencePipeline? _pipeline;

    internal static HttpSourceOptions Default { get; } = new();

    /// <summary>
    /// The client to send with, for its headers, proxy or certificates. It is never disposed. By default, a shared one
    /// of ours. A redirect to another origin that the client leaves to us is followed with the shared one, so without
    /// this client's handlers, headers, proxy and certificates.
    /// </summary>
    public HttpClient? Client { get; init; }

    /// <summary>
    /// Headers to send, such as <c>Authorization</c> or <c>User-Agent</c>. They go to the address's own origin only,
    /// and their values appear in no message. They cannot be used with a <see cref="Client"/>.
    /// </summary>
    /// <exception cref="ArgumentException">A name or a value cannot be sent, or is the download's to set.</exception>
    public IReadOnlyDictionary<string, string> Headers
    {
        get;
        init => field = HeaderRules.Checked(value ?? throw new ArgumentNullException(nameof(value)));
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// How often in a row a transient failure is retried, with jitter and delays that double from half a second up to a
    /// minute. The default is 6. It has no effect on a <see cref="Pipeline"/> that is given.
    /// </summary>
    public int Retries
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
            _retrying = value == 0 ? ResiliencePipeline.Empty : Retrying(value);
        }
    } = DefaultRetries;

    /// <summary>
    /// Whether a request that is not idempotent, such as a POST, may be sent more than once: to retry, to resume, or to
    /// read the source again. Set it for a request that only asks, as a search does.
    /// </summary>
    public bool AllowRepeats { get; init; }

    /// <summary>
    /// The statuses from 400 up whose body is read as the document, such as the 500 that carries a SOAP fault. They are
    /// not retried.
    /// </summary>
    public IReadOnlyList<HttpStatusCode> AcceptedErrors
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            field = value.All(status => status >= HttpStatusCode.BadRequest)
                ? [.. value]
                : throw new ArgumentOutOfRangeException(nameof(value), "An error's status is 400 or more.");
        }
    } = [];

    /// <summary>
    /// Decides whether and when to try again. The default does as <see cref="Retries"/> says.
    /// One execution lasts until new bytes arrive, so its budget counts the failures since the last
    /// progress. It sees only transient failures, each as an <see cref="HttpRequestException"/>. A server's
    /// <c>Retry-After</c> is kept whatever its delays are.
    /// </summary>
    public ResiliencePipeline Pipeline
    {
        get => _pipeline ?? _retrying;
        init => _pipeline = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>
    /// How long to wait for an answer, or for its next bytes, before that counts as a transient failure. The default is
    /// 30 seconds; <see cref="Timeout.InfiniteTimeSpan"/> waits for ever.
    /// </summary>
    public TimeSpan IdleTimeout
    {
        get;
        init
        {
            if (value != Timeout.InfiniteTimeSpan)
            {
                ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero);
                ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(int.MaxValue));
            }

            field = value;
        }
    } = TimeSpan.FromSeconds(30);

    private static ResiliencePipeline Retrying(int retries) =>
        new ResiliencePipelineBuilder()
            .AddRetry(
                new()
                {
                    MaxRetryAttempts = retries,
                    Delay = TimeSpan.FromSeconds(0.5),
                    MaxDelay = TimeSpan.FromMinutes(1),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                }
            )
            .Build();
}
