using System.Buffers;
using System.Text.Unicode;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Text that is already decoded, as UTF-8. Half a surrogate pair becomes a <see cref="BadByte"/>, not a replacement
/// character.
/// </summary>
internal sealed class TextSource : ByteSource
{
    private const int ReadSize = 16 << 10;

    private readonly char[] _chars = [];
    private readonly ReadMode _mode;

    // Null once there is nothing more to read.
    private TextReader? _reader;
    private ReadOnlyMemory<char> _unread;
    private bool _isStopped;

    public TextSource(string text)
    {
        _unread = text.AsMemory();
        Characters = text.Length;
    }

    /// <summary>The reader stays open.</summary>
    public TextSource(TextReader reader, ReadMode mode)
    {
        _reader = reader;
        _mode = mode;
        _chars = new char[ReadSize];
    }

    /// <summary>Whether it is known to be empty before anything is read.</summary>
    public bool IsEmpty => Characters == 0;

    /// <summary>The length of a string; null for a reader.</summary>
    public int? Characters { get; }

    /// <summary>Whether half a pair is marked for <see cref="BadByte.ForRepair">a repair</see>.</summary>
    public bool IsRepaired { get; set; }

    /// <summary>Takes no more from the reader than the second half of a surrogate pair.</summary>
    public void StopReading() => _isStopped = true;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (
            _reader is not null
            && (_unread.Span is [var last] ? char.IsHighSurrogate(last) : _unread.IsEmpty && !_isStopped)
        )
        {
            await FillAsync(_reader).ConfigureAwait(false);
        }

        OperationStatus status = Utf8.FromUtf16(
            _unread.Span,
            buffer.Span,
            out int read,
            out int written,
            replaceInvalidSequences: false
        );
        if (status == OperationStatus.InvalidData && written == 0 && buffer.Length >= BadByte.Length)
        {
            written = BadByte.Write((byte)(_unread.Span[read++] >> 8), buffer.Span, IsRepaired);
        }

        _unread = _unread[read..];
        return written;
    }

    public override void Dispose() { }

    private async ValueTask FillAsync(TextReader reader)
    {
        _mode.Cancellation.ThrowIfCancellationRequested();
        int kept = _unread.Length;
        int wanted = _isStopped ? 1 : _chars.Length - kept;
        _unread.CopyTo(_chars);
        try
        {
            int count = _mode.IsAsync
                ? await _mode
                    .WaitAsync(reader.ReadAsync(_chars.AsMemory(kept, wanted), _mode.Cancellation))
                    .ConfigureAwait(false)
                : reader.Read(_chars, kept, wanted);
            _unread = _chars.AsMemory(0, kept + count);
            _reader = count > 0 ? reader : null;
        }
        catch (IOException e)
        {
            throw new Fault(XmlErrorCode.ReadFailed, $"Reading failed: {e.Message}", e);
        }
        catch (System.Text.DecoderFallbackException e)
        {
            throw new Fault(XmlErrorCode.BadEncoding, $"The TextReader cannot decode what follows: {e.Message}", e);
        }
    }
}
