using System.Text;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Encodings;

/// <summary>
/// Turns any encoding into UTF-8. A byte that the encoding does not allow becomes a <see cref="BadByte"/>.
/// </summary>
internal sealed class TranscodedSource : ByteSource
{
    private const int ReadSize = 32 << 10;
    private const int LongestBadCode = 4;

    private readonly ByteSource _source;
    private readonly Encoding _encoding;
    private readonly bool _isRepaired;

    // Reads a code page. Without it, .NET's decoder reads.
    private readonly CodeReader? _codes;
    private readonly Decoder _decoder;
    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly MarkingFallback _fallback;
    private readonly byte[] _raw = new byte[ReadSize];
    private readonly ByteWindow _output = new();
    private char[] _chars = [];

    // How many raw bytes are the start of a code whose rest has not come.
    private int _kept;
    private bool _ended;

    /// <param name="source">The bytes.</param>
    /// <param name="encoding">What they are in.</param>
    /// <param name="isRepaired">Whether bad bytes will be replaced, and not refused.</param>
    /// <param name="marksAll">Whether each byte of a bad code is marked, and not only its first.</param>
    public TranscodedSource(ByteSource source, InputEncoding encoding, bool isRepaired, bool marksAll = false)
    {
        _fallback = new(marksAll ? LongestBadCode : 1);
        _isRepaired = isRepaired;
        _source = source;
        _codes = encoding.Table is { } table ? new(table, isRepaired, marksAll) : null;
        _encoding = (Encoding)encoding.Encoding.Clone();
        _encoding.DecoderFallback = _fallback;
        _decoder = _encoding.GetDecoder();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        while (_output.Length == 0 && !_ended)
        {
            int read = await _source.ReadAsync(_raw.AsMemory(_kept)).ConfigureAwait(false);
            _ended = read == 0;
            Span<byte> raw = _raw.AsSpan(0, _kept + read);
            int used = _codes?.Decode(raw, _ended, _output) ?? Transcode(raw);
            raw[used..].CopyTo(_raw);
            _kept = raw.Length - used;
        }

        int count = Math.Min(_output.Length, buffer.Length);
        _output.Span[..count].CopyTo(buffer.Span);
        _output.Consume(count);
        return count;
    }

    public override void Dispose() => _source.Dispose();

    private int Transcode(ReadOnlySpan<byte> raw)
    {
        int most = _encoding.GetMaxCharCount(raw.Length + 4);
        if (_chars.Length < most)
        {
            _chars = new char[most];
        }

        _fallback.Used = false;
        int chars = _decoder.GetChars(raw, _chars, _ended);
        Span<byte> utf8 = _output.Reserve(Encoding.UTF8.GetMaxByteCount(chars)).Span;
        int length = _encoder.GetBytes(_chars.AsSpan(0, chars), utf8, _ended);
        if (_fallback.Used)
        {
            length = BadByte.MarkStandIns(utf8[..length], _isRepaired);
        }

        _output.Commit(length);
        return raw.Length;
    }

    private sealed class MarkingFallback(int mostMarked) : DecoderFallback
    {
        public bool Used { get; set; }

        public override int MaxCharCount => mostMarked * BadByte.StandInLength;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new StandInBuffer(this, mostMarked);
    }

    private sealed class StandInBuffer(MarkingFallback fallback, int mostMarked) : DecoderFallbackBuffer
    {
        private string _standIn = "";
        private int _position;

        public override int Remaining => _standIn.Length - _position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _standIn = string.Concat(bytesUnknown.Take(mostMarked).Select(BadByte.StandIn));
            _position = 0;
            fallback.Used = true;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _standIn[_position++] : '\0';

        public override bool MovePrevious() => _position > 0 && --_position >= 0;
    }
}
