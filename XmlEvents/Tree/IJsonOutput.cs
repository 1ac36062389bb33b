using System.Text.Json;

namespace XmlEvents.Tree;

/// <summary>Takes the JSON of an element, token by token.</summary>
internal interface IJsonOutput
{
    void StartObject();

    void EndObject();

    void StartArray();

    void EndArray();

    void Key(JsonEncodedText key);

    /// <summary>Takes a string of any length, as UTF-8.</summary>
    void Text(ReadOnlySpan<byte> text);

    void Null();
}

/// <summary>Hands the tokens to a writer, whose options then apply.</summary>
internal sealed class WriterOutput(Utf8JsonWriter writer) : IJsonOutput
{
    // One call takes no more than a sixth of a gigabyte, and reserves six times its size.
    private const int Piece = 1 << 16;

    public void StartObject() => writer.WriteStartObject();

    public void EndObject() => writer.WriteEndObject();

    public void StartArray() => writer.WriteStartArray();

    public void EndArray() => writer.WriteEndArray();

    public void Key(JsonEncodedText key) => writer.WritePropertyName(key);

    public void Null() => writer.WriteNullValue();

    public void Text(ReadOnlySpan<byte> text)
    {
        if (text.Length <= Piece)
        {
            writer.WriteStringValue(text);
            return;
        }

        for (; !text.IsEmpty; text = text[Math.Min(Piece, text.Length)..])
        {
            writer.WriteStringValueSegment(text[..Math.Min(Piece, text.Length)], isFinalSegment: text.Length <= Piece);
        }
    }
}
