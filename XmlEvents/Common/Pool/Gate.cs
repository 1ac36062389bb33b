using System.Diagnostics.CodeAnalysis;

namespace XmlEvents.Common.Pool;

/// <summary>
/// A counting semaphore that is waited for as a <see cref="ReadMode"/> says. A blocking wait needs no pool thread to
/// end.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to release unless its wait handle is asked for."
)]
internal sealed class Gate(int count)
{
    private readonly SemaphoreSlim _semaphore = new(count);

    public ValueTask WaitAsync(ReadMode mode)
    {
        if (mode.IsAsync)
        {
            return new(_semaphore.WaitAsync(mode.Cancellation));
        }

        _semaphore.Wait(mode.Cancellation);
        return default;
    }

    public void Wait(CancellationToken cancellation) => _semaphore.Wait(cancellation);

    public bool IsOpen => _semaphore.CurrentCount > 0;

    public bool TryPass() => IsOpen && _semaphore.Wait(0);

    public void Release() => _semaphore.Release();
}
