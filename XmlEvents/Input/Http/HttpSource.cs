using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Polly;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Http;

/// <summary>
/// The bytes of an http(s) address as one unbroken stream: an <see cref="HttpDownload"/>, tried again as the pipeline
/// says.
/// </summary>
internal sealed class HttpSource : ByteSource
{
    private readonly HttpDownload _download;
    private readonly ResiliencePipeline _pipeline;
    private readonly ReadMode _mode;

    private HttpSource(HttpRequester requester, ReadMode mode)
    {
        _download = new(requester);
        _pipeline = requester.Options.Pipeline;
        _mode = mode;
    }

    public override long? Length => _download.Content?.Length;

    public override string? Charset => _download.Content?.Charset;

    public override bool CharsetYields => _download.Content?.CharsetYields == true;

    public override string? Validator => _download.Content?.Validator;

    public override Uri? Location => _download.Content?.Location;

    public static async ValueTask<ByteSource> OpenAsync(HttpRequester requester, ReadMode mode)
    {
        var source = new HttpSource(requester, mode);
        try
        {
            await mode.WaitAsync(source.RetryAsync(source._download.ConnectAsync, null)).ConfigureAwait(false);
            return await DecodedBody
                .OpenAsync(source, source._download.Content!.HiddenCodings, mode)
                .ConfigureAwait(false);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    // Only async reads can be timed out, so blocking mode waits for one.
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        _mode.Cancellation.ThrowIfCancellationRequested();
        TransientHttpException? failure = null;
        try
        {
            if (_download.IsAtEnd || _download.IsConnected)
            {
                return _download.IsAtEnd
                    ? 0
                    : await _mode.WaitAsync(_download.ReadAsync(buffer, _mode.Cancellation)).ConfigureAwait(false);
            }
        }
        catch (TransientHttpException e)
        {
            failure = e;
        }

        return _download.Obstacle is { } obstacle
            ? throw new Fault(XmlErrorCode.ReadFailed, $"{failure?.Message} {obstacle}", failure)
            : await _mode
                .WaitAsync(RetryAsync(token => _download.ReadAsync(buffer, token), failure))
                .ConfigureAwait(false);
    }

    public override ValueTask<bool> TrySkipAsync(long count) => new(_download.TrySkip(count));

    public override void Dispose() => _download.Dispose();

    /// <summary>
    /// Runs a step in the pipeline. A failure that has already happened stands for its first attempt.
    /// </summary>
    /// <remarks>
    /// It runs on the pool, so that a caller's handlers never need the thread that blocking mode holds.
    /// </remarks>
    private Task<T> RetryAsync<T>(Func<CancellationToken, ValueTask<T>> step, TransientHttpException? failure) =>
        Task.Run(async () =>
        {
            int attempts = 0;
            long failedAt = Stopwatch.GetTimestamp();

            // A lasting failure is returned, not thrown, so that no pipeline retries it.
            async ValueTask<(T Result, Exception? Lasting)> AttemptAsync(CancellationToken token)
            {
                if (attempts++ == 0 && failure is not null)
                {
                    throw failure;
                }

                if (attempts > 1)
                {
                    while (failure?.RetryAfter - Stopwatch.GetElapsedTime(failedAt) is { Ticks: > 0 } wait)
                    {
                        await Task.Delay(wait + TimeSpan.FromMilliseconds(1), token).ConfigureAwait(false);
                    }

                    Telemetry.Retries.Add(1);
                }

                try
                {
                    return (await step(token).ConfigureAwait(false), null);
                }
                catch (TransientHttpException e) when (_download.Obstacle is { } obstacle)
                {
                    return (default!, new Fault(XmlErrorCode.ReadFailed, $"{e.Message} {obstacle}", e));
                }
                catch (TransientHttpException e)
                {
                    failure = e;
                    failedAt = Stopwatch.GetTimestamp();
                    throw;
                }
                catch (Exception e) when (e is not (OperationCanceledException or ExecutionRejectedException))
                {
                    return (default!, e);
                }
            }

            try
            {
                (T result, Exception? lasting) = await _pipeline
                    .ExecuteAsync(AttemptAsync, _mode.Cancellation)
                    .ConfigureAwait(false);
                if (lasting is not null)
                {
                    ExceptionDispatchInfo.Throw(lasting);
                }

                return result;
            }
            catch (Exception e) when (e is TransientHttpException or ExecutionRejectedException)
            {
                _mode.Cancellation.ThrowIfCancellationRequested();
                throw new Fault(
                    XmlErrorCode.ReadFailed,
                    attempts > 1 ? $"{e.Message} It was tried {attempts} times without progress." : e.Message,
                    e
                );
            }
        });
}
