using System.IO.Pipes;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Documents;

/// <summary>
/// A caller's stream that may share its bytes with the other sources, as the streams of a <c>ZipArchive</c> do. It has
/// been given back before the next source is asked for. A short one is copied first, so that it is still read beside
/// others.
/// </summary>
internal sealed class LentStream(Stream stream, Loan loan) : ReadOnlyStream
{
    private const int MostCopied = 4 << 20;
    private const int ReadSize = 64 << 10;

    private readonly ByteWindow _copied = new();
    private ExceptionDispatchInfo? _failure;
    private bool _hasCopied;

    /// <summary>The same document, with a loan if it is such a stream. For blocking readers only.</summary>
    public static Document LendIfShared(Document document)
    {
        if (document.Source.Stream is not { } shared || IsIndependent(shared))
        {
            return document;
        }

        var lent = new Loan();
        return document with
        {
            Source = XmlSource.FromStream(new LentStream(shared, lent), document.Name),
            Loan = lent,
        };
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

    private static bool IsIndependent(Stream stream) =>
        stream is FileStream or MemoryStream or UnmanagedMemoryStream or NetworkStream or SslStream or PipeStream;

    private void CopyStart()
    {
        try
        {
            while (!loan.IsGivenBack && _copied.Length < MostCopied)
            {
                _copied.Commit(ReadOwn(_copied.Reserve(ReadSize)));
            }
        }
        catch (Exception e)
        {
            // A fault in the bytes before it must still come first.
            _failure = ExceptionDispatchInfo.Capture(e);
            loan.GiveBack();
        }
    }

    private int ReadOwn(Memory<byte> buffer)
    {
        lock (loan.Reading)
        {
            int count = loan.IsGivenBack
                ? 0
                : ReadMode.Result(StreamSource.ReadAsync(stream, buffer, ReadMode.Blocking));
            if (count == 0)
            {
                loan.GiveBack();
            }

            return count;
        }
    }
}
