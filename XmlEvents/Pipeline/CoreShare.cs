namespace XmlEvents.Pipeline;

/// <summary>The cores of documents that are read side by side. One that finds itself alone may use them all.</summary>
internal sealed class CoreShare(int cores)
{
    private int _reading;

    public int Cores => cores;

    public bool IsAlone => Volatile.Read(ref _reading) == 1;

    public void Begin() => Interlocked.Increment(ref _reading);

    public void End() => Interlocked.Decrement(ref _reading);
}
