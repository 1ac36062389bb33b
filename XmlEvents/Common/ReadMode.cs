using System.Diagnostics;

namespace XmlEvents.Common;

/// <summary>
/// How a job waits. Code that waits is written once, as an async method; in blocking mode every wait in it blocks,
/// so its task is complete when it returns.
/// </summary>
internal readonly record struct ReadMode(bool IsAsync, CancellationToken Cancellation)
{
    public static ReadMode Blocking => default;

    public static ReadMode Async(CancellationToken cancellation) => new(true, cancellation);

    /// <summary>The result of a method that ran in blocking mode.</summary>
    public static T Result<T>(ValueTask<T> completed)
    {
        Debug.Assert(completed.IsCompleted, "A method in blocking mode awaited something.");
        return completed.GetAwaiter().GetResult();
    }

    /// <summary>Waits for a task. Cancellation ends the wait even if the task ignores it.</summary>
    public ValueTask<T> WaitAsync<T>(Task<T> task) =>
        IsAsync ? new(task.WaitAsync(Cancellation)) : new(task.WaitAsync(Cancellation).GetAwaiter().GetResult());

    /// <inheritdoc cref="WaitAsync{T}(Task{T})"/>
    public ValueTask<T> WaitAsync<T>(ValueTask<T> task) => task.IsCompleted ? task : WaitAsync(task.AsTask());

    /// <summary>
    /// Runs work that may block. An async job gives it a thread of its own, so that no pool thread waits.
    /// </summary>
    public ValueTask<T> RunBlockingAsync<T>(Func<T> work) =>
        IsAsync
            ? WaitAsync(
                Task.Factory.StartNew(work, Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            )
            : new(work());
}
