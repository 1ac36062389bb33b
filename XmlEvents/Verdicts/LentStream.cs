using System.IO.Pipes;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using XmlEvents.Common.Pool;
using XmlEvents.Input.Sources;

namespace XmlEvents.Verdicts;

/// <summary>
/// A caller's stream that may share its bytes with the batch's other inputs, as the entries of an archive do. It has
/// been given back before the next input is asked for. A short one is copied first, so that it is still checked beside
/// others.
/// </summary>
internal sealed class LentStream(Stream stream) : ReadOnlyStream, ILoan
{
    private const int MostCopied = 4 << 20;
    private const int ReadSize = 64 << 10;

    // A read that is under way when its file is given up gets this long to return.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly ByteWindow _copied = new();
    private readonly Gate _givenBack = new(0);
    private readonly Lock _reading = new();
    private ExceptionDispatchInfo? _failure;
    private volatile bool _isGivenBack;
    private bool _hasCopied;

    /// <summary>Whether a stream is of a kind that has its bytes to itself.</summary>
    public static bool IsIndependent(Stream stream) =>
        stream is FileStream or MemoryStream or UnmanagedMemoryStream or NetworkStream or SslStream or PipeStream;

    /// <summary>Reads the stream no more. Any thread may call it.</summary>
    public void GiveBack()
    {
        _isGivenBack = true;
        _givenBack.Release();
    }

    /// <summary>Waits until the stream has been given back, and no read of it is under way.</summary>
    public void WaitUntilFree(CancellationToken cancellation)
    {
        _givenBack.Wait(cancellation);
        _givenBack.Release();
        if (_reading.TryEnter(Grace))
        {
            _reading.Exit();
        }
    }

    protected override ValueTask<int> ReadAsync(Memory<byte> buffer, ReadMode mode)
    {
        if (!_hasCopied)
        {
            _hasCopied = true;
            CopyStart();
        }

        if (_copied.Length == 0)
        {
            _copied.Release();
            _failure?.Throw();
            return new(ReadOwn(buffer));
        }

        int count = Math.Min(buffer.Length, _copied.Length);
        _copied.Memory[..count].CopyTo(buffer);
        _copied.Consume(count);
        return new(count);
    }

    private void CopyStart()
    {
        try
        {
            while (!_isGivenBack && _copied.Length < MostCopied)
            {
                _copied.Commit(ReadOwn(_copied.Reserve(ReadSize)));
            }
        }
        catch (Exception e)
        {
            // A fault in the bytes before it must still come first.
            _failure = ExceptionDispatchInfo.Capture(e);
            GiveBack();
        }
    }

    private int ReadOwn(Memory<byte> buffer)
    {
        lock (_reading)
        {
            int count = _isGivenBack ? 0 : ReadMode.Result(StreamSource.ReadAsync(stream, buffer, ReadMode.Blocking));
            if (count == 0)
            {
                GiveBack();
            }

            return count;
        }
    }
}
