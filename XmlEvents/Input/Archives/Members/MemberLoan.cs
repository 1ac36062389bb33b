using XmlEvents.Common.Pool;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives.Members;

/// <summary>
/// A large member of an archive that can only be read forward. One reader, on any thread, has it until the walk moves
/// on.
/// </summary>
/// <param name="content">The member's bytes.</param>
/// <param name="walk">How those wait.</param>
internal sealed class MemberLoan(ByteSource content, ReadMode walk) : IDisposable
{
    private readonly Gate _idle = new(1);
    private volatile bool _hasEnded;
    private int _openings;

    public ValueTask<ByteSource> OpenAsync(ReadMode mode) =>
        _hasEnded || Interlocked.Increment(ref _openings) > 1 ? throw Gone() : new(new Borrowed(this, content, mode));

    /// <summary>Ends the loan, once a read that is under way has returned.</summary>
    public async ValueTask EndAsync()
    {
        _hasEnded = true;
        await _idle.WaitAsync(walk).ConfigureAwait(false);
        Dispose();
    }

    /// <summary>Ends the loan without waiting.</summary>
    public void Dispose()
    {
        _hasEnded = true;
        content.Dispose();
        _idle.Release();
    }

    private static Fault Gone() =>
        new(
            XmlErrorCode.ReadFailed,
            "The archive has moved past this member. A large member of a tar, or of a zip that cannot seek, "
                + "can be read once, before the next entry is asked for."
        );

    private async ValueTask<T> UseAsync<T>(Func<ValueTask<T>> step)
    {
        await _idle.WaitAsync(walk).ConfigureAwait(false);
        try
        {
            return _hasEnded ? throw Gone() : await step().ConfigureAwait(false);
        }
        catch (ObjectDisposedException) when (_hasEnded)
        {
            throw Gone();
        }
        finally
        {
            _idle.Release();
        }
    }

    private sealed class Borrowed(MemberLoan loan, ByteSource content, ReadMode mode) : ByteSource
    {
        public override long? Length => content.Length;

        public override string? Validator => content.Validator;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer)
        {
            mode.Cancellation.ThrowIfCancellationRequested();
            return mode.WaitAsync(loan.UseAsync(() => content.ReadAsync(buffer)));
        }

        public override ValueTask<bool> TrySkipAsync(long count) =>
            mode.WaitAsync(loan.UseAsync(() => content.TrySkipAsync(count)));

        public override void Dispose() { }
    }
}
