using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using XmlEvents.Tree;

namespace XmlEvents.Cli;

/// <summary>
/// Writes the bytes that a <see cref="Utf8JsonWriter"/> writes with <see cref="DataOutput.JsonOptions"/>. That class
/// takes longer over a record than parsing does: after the first character to escape, it copies the rest one by one.
/// </summary>
internal sealed class CompactJson(LineBuffer line) : IJsonOutput
{
    private const int LongestEscape = 12;

    private static readonly JavaScriptEncoder Encoder = DataOutput.JsonOptions.Encoder!;

    private static readonly SearchValues<byte> PlainAscii = SearchValues.Create([
        .. Enumerable.Range(0, 128).Where(code => !Encoder.WillEncode(code)).Select(code => (byte)code),
    ]);

    private bool _followsValue;

    /// <summary>Starts a value that stands alone.</summary>
    public void Reset() => _followsValue = false;

    public void StartObject() => Open((byte)'{');

    public void EndObject() => Close((byte)'}');

    public void StartArray() => Open((byte)'[');

    public void EndArray() => Close((byte)']');

    public void Key(JsonEncodedText key)
    {
        Quote(key.EncodedUtf8Bytes);
        Put((byte)':');
        _followsValue = false;
    }

    public void Null() => Raw("null"u8);

    /// <summary>Writes a value that is JSON already.</summary>
    public void Raw(ReadOnlySpan<byte> value)
    {
        Separate();
        line.Write(value);
        _followsValue = true;
    }

    public void Text(ReadOnlySpan<byte> text)
    {
        if (text.Length <= LineBuffer.MostIdle && !text.ContainsAnyExcept(PlainAscii))
        {
            Quote(text);
        }
        else
        {
            Open((byte)'"');
            Escape(text);
            Put((byte)'"');
        }

        _followsValue = true;
    }

    private void Escape(ReadOnlySpan<byte> text)
    {
        while (Encoder.FindFirstCharacterToEncodeUtf8(text) is >= 0 and var plain)
        {
            line.Write(text[..plain]);
            Rune.DecodeFromUtf8(text[plain..], out _, out int length);
            Encoder.EncodeUtf8(text.Slice(plain, length), line.GetSpan(LongestEscape), out _, out int written);
            line.Advance(written);
            text = text[(plain + length)..];
        }

        line.Write(text);
    }

    private void Quote(ReadOnlySpan<byte> escaped)
    {
        Span<byte> room = line.GetSpan(escaped.Length + ",\"\"".Length);
        int start = _followsValue ? 1 : 0;
        room[0] = (byte)',';
        room[start] = (byte)'"';
        escaped.CopyTo(room[(start + 1)..]);
        room[start + 1 + escaped.Length] = (byte)'"';
        line.Advance(start + escaped.Length + 2);
    }

    private void Open(byte mark)
    {
        Separate();
        Put(mark);
        _followsValue = false;
    }

    private void Close(byte mark)
    {
        Put(mark);
        _followsValue = true;
    }

    private void Separate()
    {
        if (_followsValue)
        {
            Put((byte)',');
        }
    }

    private void Put(byte mark)
    {
        line.GetSpan(1)[0] = mark;
        line.Advance(1);
    }
}
