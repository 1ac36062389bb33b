using System.Buffers;
using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>
/// Where lines of output are made. It holds only a few megabytes. A worker drops a line that is longer, and that line is
/// made again in its turn, by a buffer that sends it to the output piece by piece.
/// </summary>
/// <param name="output">Where the bytes go when it is full, or null to drop them.</param>
internal sealed class LineBuffer(Stream? output = null) : WriteOnlyStream, IBufferWriter<byte>
{
    public const int MostIdle = 256 << 10;
    private const int MostHeld = 8 << 20;

    private byte[] _bytes = [];
    private CompactJson? _compactJson;
    private int _length;
    private bool _hasOverflowed;

    /// <summary>Writes into this buffer. <see cref="EndJson"/> must follow each value.</summary>
    public Utf8JsonWriter Json => field ??= new((IBufferWriter<byte>)this, DataOutput.JsonOptions);

    /// <summary>The latest bytes, which are at least those of the latest <see cref="Advance"/>.</summary>
    public ReadOnlySpan<byte> Held => _bytes.AsSpan(0, _length);

    /// <summary>Writes text into this buffer as UTF-8, once it is flushed.</summary>
    public TextWriter Text => field ??= new StreamWriter(this);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (buffer.TryCopyTo(_bytes.AsSpan(_length)))
        {
            _length += buffer.Length;
        }
        else
        {
            BuffersExtensions.Write(this, buffer);
        }
    }

    public void Advance(int count) => _length += count;

    public Span<byte> GetSpan(int sizeHint = 0) =>
        _bytes.Length - _length > sizeHint ? _bytes.AsSpan(_length) : GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (_bytes.Length - _length < Math.Max(sizeHint, 1))
        {
            MakeRoom(Math.Max(sizeHint, 256));
        }

        return _bytes.AsMemory(_length);
    }

    /// <summary>Takes back the last bytes of <see cref="Held"/>.</summary>
    public void Retract(int count) => _length -= count;

    /// <summary>Starts a JSON value in this buffer.</summary>
    public CompactJson StartJson()
    {
        (_compactJson ??= new(this)).Reset();
        return _compactJson;
    }

    public void EndJson()
    {
        Json.Flush();
        Json.Reset();
    }

    /// <summary>Empties it, and gives all that was written, or null if that was too much to hold.</summary>
    public byte[]? Take()
    {
        byte[]? whole = _hasOverflowed ? null : Held.ToArray();
        _bytes = _bytes.Length > MostIdle ? [] : _bytes;
        _length = 0;
        _hasOverflowed = false;
        return whole;
    }

    /// <summary>Hands what it holds to the output.</summary>
    public void Send()
    {
        output?.Write(Held);
        _length = 0;
    }

    private void MakeRoom(int size)
    {
        if (_length >= (output is null ? MostHeld : MostIdle))
        {
            _hasOverflowed = true;
            Send();
        }

        if (_bytes.Length - _length < size)
        {
            Array.Resize(ref _bytes, _length + Math.Max(_length, size));
        }
    }
}
