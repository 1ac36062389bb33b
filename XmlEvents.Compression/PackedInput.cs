using System.Runtime.ExceptionServices;
using XmlEvents.Input.Sources;

namespace XmlEvents.Compression;

/// <summary>The compressed bytes that were read and not yet used.</summary>
internal sealed class PackedInput(ByteSource source, ReadMode mode) : IDisposable
{
    private const int ReadSize = 64 << 10;

    private readonly ByteWindow _window = new();
    private ExceptionDispatchInfo? _failure;
    private bool _hasEnded;
    private bool _isFilling;

    public ReadOnlySpan<byte> Span => _window.Span;

    public int Length => _window.Length;

    /// <summary>Where in the input <see cref="Span"/> starts.</summary>
    public long Offset { get; private set; }

    public void Consume(int count)
    {
        // Much input may pass without output, and so without the caller's own check.
        mode.Cancellation.ThrowIfCancellationRequested();
        _window.Consume(count);
        Offset += count;
    }

    /// <summary>Adds what has arrived; false at the end of the input.</summary>
    public async ValueTask<bool> FillAsync()
    {
        bool hasMore = await FillAheadAsync().ConfigureAwait(false);
        _failure?.Throw();
        return hasMore;
    }

    /// <summary>
    /// Adds bytes that are not needed yet. A failure of the source is kept for <see cref="FillAsync"/>, so that all
    /// that came before it is delivered.
    /// </summary>
    public async ValueTask<bool> FillAheadAsync()
    {
        if (_hasEnded)
        {
            return false;
        }

        try
        {
            _isFilling = true;
            int count = await source.ReadAsync(_window.Reserve(ReadSize)).ConfigureAwait(false);
            _isFilling = false;
            _window.Commit(count);
            _hasEnded = count == 0;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            _failure = ExceptionDispatchInfo.Capture(e);
            _hasEnded = true;
        }

        return !_hasEnded;
    }

    /// <summary>Whether there are <paramref name="length"/> bytes, after reading as many as that takes.</summary>
    public async ValueTask<bool> HasAsync(int length)
    {
        while (Length < length && await FillAsync().ConfigureAwait(false)) { }

        return Length >= length;
    }

    /// <summary>Reads until there are <paramref name="length"/> bytes, without which the data is truncated.</summary>
    public async ValueTask RequireAsync(int length)
    {
        if (!await HasAsync(length).ConfigureAwait(false))
        {
            throw PackedDataException.Truncated();
        }
    }

    /// <summary>Consumes zeros up to another byte or the end, and counts them.</summary>
    public async ValueTask<long> SkipZerosAsync()
    {
        long start = Offset;
        while (await HasAsync(1).ConfigureAwait(false) && Span[0] == 0)
        {
            int other = Span.IndexOfAnyExcept((byte)0);
            Consume(other < 0 ? Length : other);
        }

        return Offset - start;
    }

    /// <summary>Whether the input ends here, or only zeros pad it. Zeros before anything else are damage.</summary>
    public async ValueTask<bool> EndsAsync()
    {
        long zeros = await SkipZerosAsync().ConfigureAwait(false);
        return zeros > 0 && Length > 0
            ? throw PackedDataException.Damaged("zeros stand where a stream should start")
            : Length == 0;
    }

    public void Dispose()
    {
        // A read that failed or was given up on may still write into the window.
        if (!_isFilling)
        {
            _window.Release();
        }
    }
}
