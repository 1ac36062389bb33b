using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Http;

/// <summary>The body of an answer that the caller got, and still owns. Nothing is ever sent.</summary>
internal sealed class ResponseSource(Stream body, Representation content, TimeSpan idleTimeout, ReadMode mode)
    : ByteSource
{
    public override long? Length => content.Length;

    public override string? Charset => content.Charset;

    public override bool CharsetYields => content.CharsetYields;

    public override string? Validator => content.Validator;

    /// <param name="answer">The answer.</param>
    /// <param name="options">The idle timeout and the accepted errors.</param>
    /// <param name="wasOpened">Whether this is not its first reading.</param>
    /// <param name="mode">How to wait.</param>
    public static async ValueTask<ByteSource> OpenAsync(
        HttpAnswer answer,
        HttpSourceOptions options,
        bool wasOpened,
        ReadMode mode
    )
    {
        try
        {
            // This runs on the pool, since a custom HttpContent may need the thread that blocking mode blocks.
            Task<HttpAnswer> hearing = Task.Run(() =>
                answer.WithComplaintAsync(options, isLent: true, mode.Cancellation)
            );
            Representation content = (await mode.WaitAsync(hearing).ConfigureAwait(false)).AsDocument(options);
            Task<Stream> opening = Task.Run(() =>
                HttpFailures
                    .GuardAsync<Stream>(
                        token => new(answer.Response.Content.ReadAsStreamAsync(token)),
                        options.IdleTimeout,
                        mode.Cancellation
                    )
                    .AsTask()
            );
            Stream body = await mode.WaitAsync(opening).ConfigureAwait(false);
            if (body.CanSeek)
            {
                body.Position = 0;
            }
            else if (wasOpened)
            {
                throw new Fault(
                    XmlErrorCode.ReadFailed,
                    "The response has been read before. To read it twice, call LoadIntoBufferAsync first."
                );
            }

            var source = new ResponseSource(body, content, options.IdleTimeout, mode);
            return await DecodedBody.OpenAsync(source, content.HiddenCodings, mode).ConfigureAwait(false);
        }
        catch (TransientHttpException e)
        {
            throw new Fault(XmlErrorCode.ReadFailed, e.Message, e);
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        mode.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return await mode.WaitAsync(
                    HttpFailures.GuardAsync(token => body.ReadAsync(buffer, token), idleTimeout, mode.Cancellation)
                )
                .ConfigureAwait(false);
        }
        catch (TransientHttpException e)
        {
            throw new Fault(
                XmlErrorCode.ReadFailed,
                $"{e.Message} A response cannot be resumed; a source made with FromUri or FromRequest can.",
                e
            );
        }
    }

    public override void Dispose() { }
}
