using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using XmlEvents.Input.Sources;

namespace XmlEvents;

public sealed partial class XmlPushParser
{
    private const int ReadSize = 16 << 10;

    /// <summary>
    /// Feeds the parser from a stream, which stays open. The events end with the stream, after an error, or at a pause.
    /// Leaving the loop loses nothing: the next call goes on with the next event.
    /// </summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="cancellationToken">Interrupts a stalled read.</param>
    public IAsyncEnumerable<StreamEvent> ReadAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return ReadAllAsync(mode => FeedFromAsync(stream, mode), cancellationToken);
    }

    /// <summary>
    /// Feeds the parser from a pipe, which is not completed. The events end with the pipe, after an error, or at a
    /// pause, which leaves the unread bytes in the pipe.
    /// </summary>
    /// <param name="pipe">The bytes.</param>
    /// <param name="cancellationToken">Interrupts a stalled read.</param>
    public IAsyncEnumerable<StreamEvent> ReadAsync(PipeReader pipe, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(pipe);
        return ReadAllAsync(mode => FeedFromAsync(pipe, mode), cancellationToken);
    }

    private async IAsyncEnumerable<StreamEvent> ReadAllAsync(
        Func<ReadMode, ValueTask<IReadOnlyList<StreamEvent>?>> feedOnce,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        bool hasEnded = false;
        while (true)
        {
            while (_undelivered?.TryDequeue(out StreamEvent? next) == true)
            {
                yield return next;
                if (next is StreamError)
                {
                    yield break;
                }
            }

            _undelivered = null;
            if (hasEnded || IsPaused)
            {
                yield break;
            }

            cancellationToken.ThrowIfCancellationRequested();
            IReadOnlyList<StreamEvent>? events = _error is null
                ? await feedOnce(ReadMode.Async(cancellationToken)).ConfigureAwait(false)
                : null;
            hasEnded = events is null;
            _undelivered = new(events ?? Complete());
        }
    }

    private async ValueTask<IReadOnlyList<StreamEvent>?> FeedFromAsync(Stream stream, ReadMode mode)
    {
        // A socket completes an empty read when it has bytes, so an idle connection holds no buffer.
        await StreamSource.ReadAsync(stream, Memory<byte>.Empty, mode).ConfigureAwait(false);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ReadSize);
        int count = await StreamSource.ReadAsync(stream, buffer, mode).ConfigureAwait(false);
        IReadOnlyList<StreamEvent>? events = count == 0 ? null : Feed(buffer.AsSpan(0, count));
        ArrayPool<byte>.Shared.Return(buffer);
        return events;
    }

    private async ValueTask<IReadOnlyList<StreamEvent>?> FeedFromAsync(PipeReader pipe, ReadMode mode)
    {
        ReadResult read = await pipe.ReadAsync(mode.Cancellation).ConfigureAwait(false);
        ReadOnlyMemory<byte> first = default;
        foreach (ReadOnlyMemory<byte> segment in read.Buffer)
        {
            if (!(first = segment).IsEmpty)
            {
                break;
            }
        }

        try
        {
            IReadOnlyList<StreamEvent> events = read.IsCanceled
                ? throw new OperationCanceledException("The pipe's read was cancelled.")
                : Feed(first.Span);
            return first.IsEmpty && read.IsCompleted ? null : events;
        }
        finally
        {
            int used = read.IsCanceled ? 0 : first.Length - (IsPaused ? _cutter.DropUnread() : 0);
            pipe.AdvanceTo(read.Buffer.GetPosition(used));
        }
    }
}
