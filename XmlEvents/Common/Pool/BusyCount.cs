namespace XmlEvents.Common.Pool;

/// <summary>
/// Counts the workers that are running a piece, so that a stop can wait for them. None begins after it.
/// </summary>
internal sealed class BusyCount
{
    private readonly Lock _lock = new();
    private readonly Gate _idle = new(0);
    private int _count;
    private bool _isClosed;

    public bool TryBegin()
    {
        lock (_lock)
        {
            _count += _isClosed ? 0 : 1;
            return !_isClosed;
        }
    }

    public void End()
    {
        lock (_lock)
        {
            _count--;
            if (_count == 0 && _isClosed)
            {
                _idle.Release();
            }
        }
    }

    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            if (_count == 0)
            {
                _idle.Release();
            }
        }
    }

    /// <summary>Waits, after <see cref="Close"/>, until none is running.</summary>
    public ValueTask WaitAsync(ReadMode mode) => _idle.WaitAsync(mode);
}
