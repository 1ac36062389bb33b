using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>
/// Buffers the tool's data. Nothing waits in the buffer for long, so the results of a slow source show as they come.
/// </summary>
internal sealed class DataOutput : WriteOnlyStream
{
    public const string StandardName = "standard output";

    private const int BufferSize = 128 << 10;
    private static readonly TimeSpan LongestDelay = TimeSpan.FromMilliseconds(100);

    private readonly string _name;
    private readonly Action<ReadOnlySpan<byte>> _target;
    private readonly bool _isLive;
    private readonly Lock _lock = new();
    private readonly byte[] _buffer = new byte[BufferSize];
    private Timer? _timer;
    private int _length;
    private long _total;
    private Exception? _failure;

    /// <param name="name">What messages call the target.</param>
    /// <param name="target">Where the bytes go.</param>
    /// <param name="isLive">Whether the source may be slow.</param>
    public DataOutput(string name, Action<ReadOnlySpan<byte>> target, bool isLive)
    {
        _name = name;
        _target = target;
        _isLive = isLive;
    }

    /// <summary>JSON that keeps non-ASCII text readable. It is not for pasting into HTML.</summary>
    public static JsonWriterOptions JsonOptions =>
        new()
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            SkipValidation = true,
            MaxDepth = int.MaxValue,
        };

    /// <summary>The bytes that it has been given.</summary>
    public override long Length => _total;

    /// <summary>Whether a reader that leaves early, as <c>head</c> does, ends the job without an error.</summary>
    public bool ReaderMayLeave { get; set; } = true;

    public static DataOutput Standard(bool isLive = false) => new(StandardName, StandardStream.Output.Write, isLive);

    /// <summary>A writer of UTF-8 text with LF line ends. Dispose it before this stream.</summary>
    public StreamWriter CreateTextWriter() =>
        new(this, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 16 << 10, leaveOpen: true)
        {
            NewLine = "\n",
        };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (_lock)
        {
            if (_isLive)
            {
                _timer ??= new(_ => SendWhileIdle(), null, LongestDelay, LongestDelay);
            }

            _total += buffer.Length;
            while (buffer.Length > BufferSize - _length)
            {
                int fits = BufferSize - _length;
                buffer[..fits].CopyTo(_buffer.AsSpan(_length));
                _length = BufferSize;
                buffer = buffer[fits..];
                Send();
            }

            buffer.CopyTo(_buffer.AsSpan(_length));
            _length += buffer.Length;
            ThrowIfFailed();
        }
    }

    /// <summary>Writes what is buffered, now. Flush does nothing, since writers call it for every value.</summary>
    public void Send()
    {
        Drain();
        ThrowIfFailed();
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _timer?.Dispose();
        Send();
    }

    private void SendWhileIdle()
    {
        try
        {
            Send();
        }
        catch (OutputClosedException)
        {
            // What that means is for the command to say, at its next write.
        }
        catch (Exception e)
        {
            // The source may keep the command from its next write for ever.
            Ending.Abort(e);
        }
    }

    private void Drain()
    {
        lock (_lock)
        {
            try
            {
                if (_failure is null && _length > 0)
                {
                    _target(_buffer.AsSpan(0, _length));
                }
            }
            catch (Exception e) when (WriteFailure.Is(e))
            {
                _failure = e;
            }

            _length = 0;
        }
    }

    private void ThrowIfFailed()
    {
        if (_failure is { } failure)
        {
            throw ReaderMayLeave && StandardStream.IsClosedPipe(failure)
                ? new OutputClosedException()
                : WriteFailure.Of(_name, failure);
        }
    }
}
