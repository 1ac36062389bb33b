using XmlEvents.Common.Pool;

namespace XmlEvents.Input.Documents;

/// <summary>Keeps a sequence from moving on while one of its documents is read. Any thread may use it.</summary>
internal sealed class Loan
{
    // A read that is under way when its document is given up gets this long to return.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Gate _givenBack = new(0);
    private volatile bool _isGivenBack;

    public bool IsGivenBack => _isGivenBack;

    /// <summary>Held during each read of a <see cref="LentStream"/>. A lent member has its archive's own guard.</summary>
    public Lock Reading { get; } = new();

    public void GiveBack()
    {
        _isGivenBack = true;
        _givenBack.Release();
    }

    /// <summary>Waits until it has been given back, and no read is under way.</summary>
    public async ValueTask WaitAsync(ReadMode mode)
    {
        await _givenBack.WaitAsync(mode).ConfigureAwait(false);
        mode.Cancellation.ThrowIfCancellationRequested();
        WaitForRead();
    }

    public void WaitForRead()
    {
        if (Reading.TryEnter(Grace))
        {
            Reading.Exit();
        }
    }
}
