using System.Runtime.ExceptionServices;

namespace XmlEvents.Common.Pool;

/// <summary>A result's place in the order. The first answer counts, whichever thread gives it.</summary>
internal sealed class PoolSlot<TResult>
{
    private readonly Gate _answered = new(0);
    private TResult? _result;
    private ExceptionDispatchInfo? _failure;
    private int _isClaimed;

    public bool IsAnswered => _answered.IsOpen;

    /// <summary>True for just one caller, who must then answer.</summary>
    public bool TryClaim() => Interlocked.Exchange(ref _isClaimed, 1) == 0;

    public void Answer(TResult? result)
    {
        _result = result;
        _answered.Release();
    }

    public void Fail(Exception failure)
    {
        _failure = ExceptionDispatchInfo.Capture(failure);
        _answered.Release();
    }

    /// <summary>Waits for the answer, and lets go of it.</summary>
    public async ValueTask<TResult?> TakeAsync(ReadMode mode)
    {
        await _answered.WaitAsync(mode).ConfigureAwait(false);
        _failure?.Throw();
        TResult? result = _result;
        _result = default;
        return result;
    }
}
