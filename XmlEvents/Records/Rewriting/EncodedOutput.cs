using System.Text;
using XmlEvents.Input.Encodings;

namespace XmlEvents.Records.Rewriting;

/// <summary>Converts UTF-8 to the document's own encoding, and buffers it until it is sent to a stream.</summary>
internal sealed class EncodedOutput
{
    private const int StepSize = 16 << 10;

    private readonly Stream _stream;
    private readonly OutputEncoding _encoding;
    private readonly ByteWindow _held = new();
    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private readonly Encoder _encoder;

    // Writes a code page. Without it, .NET's encoder writes.
    private readonly CodeWriter? _codes;
    private readonly char[] _chars;
    private long _sent;

    /// <param name="stream">Where it goes. That stays open.</param>
    /// <param name="encoding">What it is written in.</param>
    public EncodedOutput(Stream stream, OutputEncoding encoding)
    {
        _stream = stream;
        _encoding = encoding;
        _encoder = encoding.Encoding.GetEncoder();
        _codes = encoding.Table is { } table ? new(table) : null;
        _chars = encoding.IsUtf8 ? [] : new char[Encoding.UTF8.GetMaxCharCount(StepSize)];
        _held.Append(encoding.Mark);
    }

    /// <summary>The encoded bytes so far, sent or not.</summary>
    public long Length => _sent + _held.Length;

    /// <exception cref="Fault">The encoding lacks a character.</exception>
    public void Write(ReadOnlySpan<byte> utf8)
    {
        if (_encoding.IsUtf8)
        {
            _held.Append(utf8);
            return;
        }

        while (!utf8.IsEmpty)
        {
            ReadOnlySpan<byte> step = utf8[..Math.Min(utf8.Length, StepSize)];
            Encode(_chars.AsSpan(0, _decoder.GetChars(step, _chars, flush: false)), isLast: false);
            utf8 = utf8[step.Length..];
        }
    }

    /// <summary>Ends the document. An encoding with shift states returns to its first one.</summary>
    public void End() => Encode([], isLast: true);

    /// <summary>Gives the stream all that is held.</summary>
    public void Send()
    {
        _stream.Write(_held.Span);
        _sent += _held.Length;
        _held.Release();
    }

    /// <inheritdoc cref="Send"/>
    public async ValueTask SendAsync(ReadMode mode)
    {
        if (!mode.IsAsync)
        {
            Send();
            return;
        }

        await _stream.WriteAsync(_held.Memory, mode.Cancellation).ConfigureAwait(false);
        _sent += _held.Length;
        _held.Release();
    }

    private void Encode(ReadOnlySpan<char> chars, bool isLast)
    {
        if (_codes is not null)
        {
            Encode(chars, isLast, _codes);
            return;
        }

        try
        {
            Span<byte> room = _held.Reserve(_encoding.Encoding.GetMaxByteCount(chars.Length)).Span;
            _held.Commit(_encoder.GetBytes(chars, room, isLast));
        }
        catch (EncoderFallbackException e)
        {
            int code = e.IsUnknownSurrogate()
                ? char.ConvertToUtf32(e.CharUnknownHigh, e.CharUnknownLow)
                : e.CharUnknown;
            throw CannotWrite(code);
        }
    }

    private void Encode(ReadOnlySpan<char> chars, bool isLast, CodeWriter codes)
    {
        Span<byte> room = _held.Reserve((chars.Length + 1) * CodeWriter.LongestCode).Span;
        int written = 0;
        foreach (Rune character in chars.EnumerateRunes())
        {
            int length = codes.Write(character, room[written..]);
            written += length > 0 ? length : throw CannotWrite(character.Value);
        }

        _held.Commit(written + (isLast ? codes.End(room[written..]) : 0));
    }

    private Fault CannotWrite(int code) =>
        new(
            XmlErrorCode.CannotRewrite,
            $"U+{code:X4} was read from {_encoding.Encoding.WebName}, but cannot be written in it. "
                + "Convert the input to UTF-8."
        );
}
