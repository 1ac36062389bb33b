using XmlEvents.Streams;

namespace XmlEvents;

/// <summary>
/// Parses a stream whose bytes the caller brings: its start, each complete element and its end, each as soon as its
/// last byte is in. It has no thread and never blocks. One caller at a time may use it, from any thread.
/// </summary>
public sealed partial class XmlPushParser : IDisposable
{
    // A large feed is taken in slices, so that an element past the limit is refused before it is copied.
    private const int SliceSize = 64 << 10;

    private StreamCutter _cutter;
    private StreamError? _error;
    private bool _isDisposed;

    // Events that no caller has had, because a loop was left or a callback threw.
    private Queue<StreamEvent>? _undelivered;

    /// <summary>Makes a parser.</summary>
    /// <param name="options">How it divides its input.</param>
    public XmlPushParser(PushParserOptions? options = null)
    {
        Options = options ?? PushParserOptions.Default;
        _cutter = new(Options);
    }

    /// <summary>How the parser divides its input.</summary>
    public PushParserOptions Options { get; }

    /// <summary>
    /// Whether <see cref="PushParserOptions.PauseAfter"/> has stopped the parser. <see cref="TakeUnread"/> or
    /// <see cref="Reset"/> ends the pause.
    /// </summary>
    public bool IsPaused => _cutter.IsPaused;

    /// <summary>Parses one whole element, such as a WebSocket frame holds.</summary>
    /// <param name="bytes">The element in UTF-8. A declaration, comments and whitespace may surround it.</param>
    /// <param name="options">Its limits and restrictions. Those that divide a stream do not apply.</param>
    /// <exception cref="XmlScanException">The bytes are not exactly one well-formed element.</exception>
    public static ElementNode ParseElement(ReadOnlySpan<byte> bytes, PushParserOptions? options = null)
    {
        using var parser = new XmlPushParser(
            (options ?? PushParserOptions.Default) with
            {
                Infinite = false,
                RootDepth = 0,
                PauseAfter = null,
            }
        );
        IReadOnlyList<StreamEvent> events = parser.Feed(bytes);
        return parser.Complete() is [StreamError failure] ? throw failure.Error : ((StreamElement)events[0]).Element;
    }

    /// <summary>Parses more bytes, which may end anywhere.</summary>
    /// <param name="bytes">The next bytes of the stream, in UTF-8. The parser copies what it must keep.</param>
    /// <returns>
    /// The events that an earlier call did not deliver, and then those that the bytes complete. Bad input is no
    /// exception but a <see cref="StreamError"/>, after the events before it.
    /// </returns>
    /// <exception cref="InvalidOperationException">The parser is paused.</exception>
    public IReadOnlyList<StreamEvent> Feed(ReadOnlySpan<byte> bytes)
    {
        ThrowUnlessReady();
        List<StreamEvent> events = TakeUndelivered();
        try
        {
            for (; _error is null && !bytes.IsEmpty; bytes = bytes[Math.Min(SliceSize, bytes.Length)..])
            {
                _cutter.Push(bytes[..Math.Min(SliceSize, bytes.Length)], events);
            }
        }
        catch (XmlScanException e) when (!IsPaused)
        {
            Fail(e);
        }
        catch
        {
            // A PauseAfter that throws leaves the parser paused, with all that follows its element unread.
            if (IsPaused && bytes.Length > SliceSize)
            {
                _cutter.Push(bytes[SliceSize..], events);
            }

            _undelivered = new(events);
            throw;
        }

        return _error is null ? events : [.. events, _error];
    }

    /// <summary>Says that no more bytes will come.</summary>
    /// <returns>
    /// The events that an earlier call did not deliver. Unless the stream was finished, a <see cref="StreamError"/>
    /// follows, which is <see cref="XmlErrorCode.Truncated"/> unless there was one already.
    /// </returns>
    /// <exception cref="InvalidOperationException">The parser is paused.</exception>
    public IReadOnlyList<StreamEvent> Complete()
    {
        ThrowUnlessReady();
        try
        {
            if (_error is null)
            {
                _cutter.Complete();
            }
        }
        catch (XmlScanException e)
        {
            Fail(e);
        }

        return _error is null ? TakeUndelivered() : [.. TakeUndelivered(), _error];
    }

    /// <summary>
    /// Takes the bytes that were fed and gave no event yet, and ends a pause. The stream stays open, so feeding them
    /// again goes on with it.
    /// </summary>
    public byte[] TakeUnread() => _cutter.TakeUnread();

    /// <summary>
    /// Starts afresh with the same options: waiting bytes, the open stream, a pause and an error are all forgotten.
    /// </summary>
    public void Reset()
    {
        _cutter.Release();
        _cutter = new(Options);
        _error = null;
        _undelivered = null;
    }

    /// <summary>Gives back the pooled buffer of an element that never became whole.</summary>
    public void Dispose()
    {
        _cutter.Release();
        _isDisposed = true;
    }

    /// <summary>An error is left out, since every call repeats it.</summary>
    private List<StreamEvent> TakeUndelivered()
    {
        List<StreamEvent> events = _undelivered is null ? [] : [.. _undelivered.Where(next => next is not StreamError)];
        _undelivered = null;
        return events;
    }

    private void Fail(XmlScanException error)
    {
        _error = new(error);
        _cutter.Release();
    }

    private void ThrowUnlessReady()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (IsPaused)
        {
            throw new InvalidOperationException("The parser is paused. Call TakeUnread or Reset first.");
        }
    }
}
