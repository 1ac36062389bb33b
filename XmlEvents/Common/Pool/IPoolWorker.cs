namespace XmlEvents.Common.Pool;

/// <summary>
/// What one thread of an <see cref="OrderedPool{TResult}"/> does: it takes a piece of work, and then runs it. An
/// exception from either reaches the caller in that piece's place.
/// </summary>
internal interface IPoolWorker<TResult>
    where TResult : class
{
    /// <summary>Takes the next piece; false if there is none. One worker at a time is in this call.</summary>
    ValueTask<bool> TakeAsync();

    /// <summary>Runs the piece that was taken, beside other workers.</summary>
    /// <param name="writeOff">
    /// For any thread to call if this run cannot be waited for. It answers in the run's place, and starts another
    /// worker. </param>
    ValueTask<TResult> RunAsync(Action<TResult> writeOff);
}
