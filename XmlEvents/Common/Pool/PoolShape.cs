namespace XmlEvents.Common.Pool;

/// <summary>When the thread that takes a pool's results also works, which saves waking it for each.</summary>
internal enum CallerWorks
{
    /// <summary>It must stay free to take a result, whatever a worker is stuck in.</summary>
    Never,

    /// <summary>
    /// Until there are workers. After that it must not be caught waiting for input while results are ready.
    /// </summary>
    UntilWorkersStart,

    /// <summary>Whenever it has nothing to take. Taking a piece must never wait for long.</summary>
    WhenIdle,
}

/// <summary>How an <see cref="OrderedPool{TResult}"/> spreads its work.</summary>
/// <param name="Threads">How many pieces run at once.</param>
/// <param name="MostAhead">How many pieces may have been taken whose results the caller is not done with.</param>
/// <param name="Caller">When the caller is one of the threads.</param>
internal sealed record PoolShape(int Threads, int MostAhead, CallerWorks Caller)
{
    /// <summary>Whether workers only ever await, and so run on the thread pool. Otherwise each has a thread.</summary>
    public bool WorkersAwait { get; init; }

    /// <summary>
    /// Asked after each piece that the caller takes alone: whether the rest is worth starting workers.
    /// </summary>
    public Func<bool> WantsWorkers { get; init; } = () => true;
}
