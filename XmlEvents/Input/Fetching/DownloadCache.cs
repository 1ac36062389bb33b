using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Fetching;

/// <summary>A fetched resource, or why there is none.</summary>
internal sealed record Downloaded(byte[] Bytes, Uri? Location = null, string? Charset = null, Fault? Failure = null)
{
    /// <inheritdoc cref="ByteSource.CharsetYields"/>
    public bool CharsetYields { get; init; }
}

/// <summary>
/// Keeps downloads up to a size, dropping those unused for longest. Threads that want the same address share one
/// download.
/// </summary>
internal sealed class DownloadCache(long capacity)
{
    // What an entry costs besides its bytes, so that empty ones are bounded too.
    private const int Overhead = 512;

    // A batch must not wait for a dead server once for each file, and a service must see it come back.
    private static readonly TimeSpan FailureLifetime = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly OrderedDictionary<string, (Downloaded Value, long Expires)> _kept = [];
    private readonly Dictionary<string, Task<Downloaded?>> _running = [];
    private long _size;

    public Downloaded Get(string address, Func<Downloaded> download, CancellationToken cancellation)
    {
        while (true)
        {
            var mine = new TaskCompletionSource<Downloaded?>(TaskCreationOptions.RunContinuationsAsynchronously);
            Task<Downloaded?> running;
            lock (_kept)
            {
                if (Remove(address) is { } entry && entry.Expires > Environment.TickCount64)
                {
                    Add(address, entry);
                    return entry.Value;
                }

                running = _running.TryAdd(address, mine.Task) ? mine.Task : _running[address];
            }

            // Null means that the thread which ran the download was cancelled.
            if (
                (
                    running == mine.Task
                        ? Run(address, download, mine)
                        : running.WaitAsync(cancellation).GetAwaiter().GetResult()
                ) is
                { } result
            )
            {
                return result;
            }
        }
    }

    private static long SizeOf(string address, Downloaded value) => Overhead + 2L * address.Length + value.Bytes.Length;

    private Downloaded Run(string address, Func<Downloaded> download, TaskCompletionSource<Downloaded?> waiters)
    {
        Downloaded? result = null;
        try
        {
            return result = download();
        }
        finally
        {
            lock (_kept)
            {
                _running.Remove(address);
                if (result is not null && SizeOf(address, result) <= capacity)
                {
                    Add(
                        address,
                        (
                            result,
                            Environment.TickCount64
                                + (long)(result.Failure is null ? Lifetime : FailureLifetime).TotalMilliseconds
                        )
                    );
                }
            }

            waiters.SetResult(result);
        }
    }

    private void Add(string address, (Downloaded Value, long Expires) entry)
    {
        _kept.Add(address, entry);
        _size += SizeOf(address, entry.Value);
        while (_size > capacity)
        {
            Remove(_kept.GetAt(0).Key);
        }
    }

    private (Downloaded Value, long Expires)? Remove(string address)
    {
        if (!_kept.Remove(address, out (Downloaded Value, long Expires) entry))
        {
            return null;
        }

        _size -= SizeOf(address, entry.Value);
        return entry;
    }
}
