using System.IO.Pipes;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Documents;

/// <summary>
/// A caller's stream that may share its bytes with the other sources, as the streams of a <c>ZipArchive</c> do. It has
/// been given back before the next source is asked for. A short one is copied first, so that it is still read beside
/// others. For blocking readers only.
/// </summary>
internal sealed class LentStream(StreamSource stream, Loan loan) : ByteSource
{
    private const int MostCopied = 4 << 20;

    private ExceptionDispatchInfo? _failure;

    /// <summary>The same document, with a loan if it is such a stream.</summary>
    public static Document LendIfShared(Document document)
    {
        if (document.Source.Stream is not { } shared || IsIndependent(shared))
        {
            return document;
        }

        var lent = new Loan();
        XmlSource source = document.Source.OpenedBy(mode =>
            new LentStream(new(shared, mode, ownsStream: false), lent).CopyStartAsync()
        );
        return document with { Source = source, Loan = lent };
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        _failure?.Throw();
        lock (loan.Reading)
        {
            int count = loan.IsGivenBack ? 0 : ReadMode.Result(stream.ReadAsync(buffer));
            if (count == 0)
            {
                loan.GiveBack();
            }

            return new(count);
        }
    }

    public override void Dispose() { }

    private static bool IsIndependent(Stream stream) =>
        stream is FileStream or MemoryStream or UnmanagedMemoryStream or NetworkStream or SslStream or PipeStream;

    private async ValueTask<ByteSource> CopyStartAsync()
    {
        var copy = new PeekSource(this);
        try
        {
            await copy.PeekAsync(MostCopied).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            // A fault in the bytes before it must still come first.
            _failure = ExceptionDispatchInfo.Capture(e);
            loan.GiveBack();
        }

        return copy;
    }
}
