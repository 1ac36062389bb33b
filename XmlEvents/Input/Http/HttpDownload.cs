using System.Net;

namespace XmlEvents.Input.Http;

/// <summary>
/// One content, read over as many answers as it takes. A failed call leaves it disconnected, and the next goes on at
/// the same byte or refuses to. <see cref="HttpSource"/> decides when to call again.
/// </summary>
internal sealed class HttpDownload(HttpRequester requester) : IDisposable
{
    // Reading this much costs about as much as a new request.
    private const int LongestDiscard = 256 << 10;

    private HttpResponseMessage? _response;
    private Stream? _body;
    private long _bodyPosition;
    private long _position;
    private bool _usesRanges;

    /// <summary>Null until the first answer.</summary>
    public Representation? Content { get; private set; }

    public bool IsConnected => _body is not null;

    public bool IsAtEnd => _position >= Content?.Length;

    /// <summary>Why the server cannot be asked again, or null if it can.</summary>
    public string? Obstacle =>
        requester.WhyNotAgain
        ?? (
            _position > 0 && Content!.Validator is null
                ? "The download cannot be resumed: the server gave no strong ETag "
                    + (requester.UsesGet ? "or Last-Modified date " : "")
                    + "to show that the content is still the same. Read it again from the start."
                : null
        );

    public async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                Stream body = _body ?? await ConnectAsync(cancellation).ConfigureAwait(false);
                long unwanted = _position - _bodyPosition;
                Memory<byte> room = unwanted > 0 ? buffer[..(int)Math.Min(unwanted, buffer.Length)] : buffer;
                int count = await HttpFailures
                    .GuardAsync(token => body.ReadAsync(room, token), requester.Options.IdleTimeout, cancellation)
                    .ConfigureAwait(false);
                _bodyPosition += count;
                if (count == 0)
                {
                    return _bodyPosition < (Content!.Length ?? _position)
                        ? throw new TransientHttpException("The answer ended before the content did.")
                        : 0;
                }

                if (unwanted == 0)
                {
                    _position = _bodyPosition;
                    EndPart();
                    return count;
                }
            }
        }
        catch
        {
            Disconnect();
            throw;
        }
    }

    /// <summary>Asks for the content from the current position.</summary>
    public async ValueTask<Stream> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            bool asksForRange = _position > 0 && _usesRanges;
            HttpAnswer answer = await RequestAsync(asksForRange, cancellation).ConfigureAwait(false);
            if (asksForRange && IsUselessPart(answer))
            {
                _usesRanges = false;
                asksForRange = false;
                answer = await RequestAsync(asksForRange, cancellation).ConfigureAwait(false);
            }

            answer = await answer
                .WithComplaintAsync(requester.Options, isLent: false, cancellation)
                .ConfigureAwait(false);
            Accept(answer, asksForRange);
            return _body = await answer.Response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        }
        catch
        {
            Disconnect();
            throw;
        }
    }

    /// <summary>
    /// Moves ahead. The next read asks for a range if that pays and can be trusted, and otherwise reads past the bytes.
    /// </summary>
    public bool TrySkip(long count)
    {
        if (Content is not { Length: { } length, Validator: not null })
        {
            return false;
        }

        _position += Math.Min(count, length - _position);
        if (
            _usesRanges && _position - _bodyPosition > LongestDiscard
            || _position > _response?.Content.Headers.ContentRange?.To
        )
        {
            Disconnect();
        }

        return true;
    }

    public void Dispose() => Disconnect();

    private async ValueTask<HttpAnswer> RequestAsync(bool asksForRange, CancellationToken cancellation)
    {
        // Going straight to where a redirect led keeps to one mirror. A caller's client may have found the way by
        // itself, through a proxy that ours lacks.
        bool goesStraight = _position > 0 && requester is { UsesGet: true, Options.Client: null };
        Uri target = goesStraight ? Content!.Location! : requester.Start;
        HttpAnswer answer = await GetAsync(target).ConfigureAwait(false);

        // A signed address may have expired. The original address then redirects to a new one.
        return
            goesStraight
            && target != requester.Start
            && (int)answer.Response.StatusCode is 400 or 401 or 403 or 404 or 410
            ? await GetAsync(requester.Start).ConfigureAwait(false)
            : answer;

        async ValueTask<HttpAnswer> GetAsync(Uri address)
        {
            Disconnect();
            HttpAnswer got = await requester
                .AskAsync(address, asksForRange ? (_position, Content!.Validator!) : null, cancellation)
                .ConfigureAwait(false);
            _response = got.Response;
            return got;
        }
    }

    /// <summary>
    /// Whether an answer to a range lacks the next byte, or the headers that show it to be the same content. A request
    /// for the whole content may still work.
    /// </summary>
    private bool IsUselessPart(HttpAnswer answer) =>
        answer.Response.StatusCode switch
        {
            HttpStatusCode.RequestedRangeNotSatisfiable => true,
            HttpStatusCode.PartialContent => answer.Response.Content.Headers
                is not { ContentRange: { Unit: "bytes", From: { } from, To: { } to, HasLength: true } }
                || from > _position
                || to < _position
                || (answer.BodyLength is { } length && length != to - from + 1)
                || Content!.OfLater(answer) is not { Validator: not null } part
                || part.Codings != Content.Codings,
            _ => false,
        };

    private void Accept(HttpAnswer answer, bool askedForRange)
    {
        bool isPart = askedForRange && answer.IsPart;
        if (_position == 0)
        {
            Content = answer.AsDocument(requester.Options);

            // A client that decompresses by itself hides the coding and the length, and then our positions are not the
            // server's.
            _usesRanges = answer.IsToGet && (Content.Length is not null || requester.Options.Client is null);
        }
        else
        {
            Representation content =
                isPart || answer.IsWhole ? Content!.OfLater(answer) : throw HttpFailures.OfStatus(answer);
            Content = Content.Difference(content) is { } difference
                ? throw new Fault(
                    XmlErrorCode.SourceChanged,
                    $"The content changed on the server after {SafeText.Number(_position)} bytes were read: "
                        + $"{difference}. Read it again from the start."
                )
                : Content with
                {
                    Length = Content.Length ?? content.Length,
                    Location = content.Location,
                };
        }

        _bodyPosition = isPart ? answer.Response.Content.Headers.ContentRange!.From!.Value : 0;
    }

    // A server may send less than the range that was asked for, and that is no failure.
    private void EndPart()
    {
        if (!IsAtEnd && _position > _response?.Content.Headers.ContentRange?.To)
        {
            Disconnect();
        }
    }

    private void Disconnect()
    {
        _body?.Dispose();
        _response?.Dispose();
        _body = null;
        _response = null;
    }
}
