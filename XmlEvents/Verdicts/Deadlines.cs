using System.Diagnostics;

namespace XmlEvents.Verdicts;

/// <summary>
/// Tells of work that outlasts a time limit. It has a thread of its own, since a timer needs a free thread of the pool.
/// All work has the same limit, so the oldest is always the next to be due.
/// </summary>
internal sealed class Deadlines : IDisposable
{
    private readonly LinkedList<(long Started, Action OnLate)> _watched = [];
    private readonly TimeSpan _limit;
    private bool _isDisposed;

    public Deadlines(TimeSpan limit)
    {
        _limit = limit;
        new Thread(Run) { IsBackground = true, Name = "XmlEvents time limit" }.Start();
    }

    /// <summary>Starts the clock for some work.</summary>
    /// <returns>
    /// What ends the watch. It is false if <paramref name="onLate"/> has been called, or is about to be.
    /// </returns>
    public Func<bool> Watch(Action onLate)
    {
        lock (_watched)
        {
            LinkedListNode<(long, Action)> node = _watched.AddLast((Stopwatch.GetTimestamp(), onLate));
            return () => Unwatch(node);
        }
    }

    public void Dispose()
    {
        lock (_watched)
        {
            _isDisposed = true;
            Monitor.Pulse(_watched);
        }
    }

    private bool Unwatch(LinkedListNode<(long, Action)> node)
    {
        lock (_watched)
        {
            bool isOnTime = node.List is not null;
            node.List?.Remove(node);
            return isOnTime;
        }
    }

    private void Run()
    {
        while (WaitForLate() is { } onLate)
        {
            onLate();
        }
    }

    private Action? WaitForLate()
    {
        lock (_watched)
        {
            while (!_isDisposed)
            {
                // Work that starts during this wait cannot be due before its end, so nobody has to wake this thread.
                var oldest = _watched.First;
                TimeSpan left = oldest is null ? _limit : _limit - Stopwatch.GetElapsedTime(oldest.Value.Started);
                if (left <= TimeSpan.Zero)
                {
                    _watched.RemoveFirst();
                    return oldest!.Value.OnLate;
                }

                Monitor.Wait(_watched, (int)Math.Ceiling(left.TotalMilliseconds));
            }

            return null;
        }
    }
}
