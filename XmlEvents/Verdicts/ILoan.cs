using XmlEvents.Common.Pool;

namespace XmlEvents.Verdicts;

/// <summary>An input that must have been read before the batch is asked for its next one.</summary>
internal interface ILoan
{
    /// <summary>Says that it is read no more. Any thread may call it.</summary>
    void GiveBack();

    /// <summary>Waits until it has been given back.</summary>
    void WaitUntilFree(CancellationToken cancellation);
}

/// <summary>An entry that its walk has lent. The walk itself waits for a read that is under way.</summary>
internal sealed class LentEntry : ILoan
{
    private readonly Gate _givenBack = new(0);

    public void GiveBack() => _givenBack.Release();

    public void WaitUntilFree(CancellationToken cancellation)
    {
        _givenBack.Wait(cancellation);
        _givenBack.Release();
    }
}
