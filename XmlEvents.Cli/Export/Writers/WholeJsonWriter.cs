using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>Each whole record as a line of JSON, perhaps with one more key that names its source.</summary>
internal sealed class WholeJsonWriter(ExportShape shape) : LineWriter
{
    private readonly JsonMapping _mapping = new() { Arrays = shape.Arrays, Trim = shape.Trims };
    private readonly ContentLosses _losses = new();
    private readonly byte[] _sourceKey = Encode(shape.SourceField ?? "").ToArray();

    public override byte[] Line(RecordNode record, RecordNotes notes)
    {
        var line = JsonLine.Start();
        _mapping.Write(record, line.Json, (kind, at) => _losses.Note(kind, at, notes));
        return shape.SourceField is { } key ? WithSource(line.End(), key, record) : line.End();
    }

    private byte[] WithSource(byte[] line, string key, RecordNode record)
    {
        if (Has(record, key))
        {
            throw new UsageException(
                $"Record {record.Number} of {record.SourceName} has a {SafeText.Quote(key)} of its own. "
                    + "Give --source-field another name, such as '#source'."
            );
        }

        // A record that is just text, or empty, becomes an object too.
        ReadOnlySpan<byte> value = line.AsSpan(..^1);
        byte[] opening = value[0] switch
        {
            (byte)'{' => [.. value[..^1], (byte)','],
            (byte)'"' => [.. "{\"#text\":"u8, .. value, (byte)','],
            _ => [(byte)'{'],
        };
        return [.. opening, (byte)'"', .. _sourceKey, .. "\":\""u8, .. Encode(record.SourceName), .. "\"}\n"u8];
    }

    private static ReadOnlySpan<byte> Encode(string text) =>
        JsonEncodedText.Encode(text, DataOutput.JsonOptions.Encoder).EncodedUtf8Bytes;

    private static bool Has(RecordNode record, string key) =>
        key.StartsWith('@')
            ? record.Attributes.Any(attribute => attribute.Name.AsSpan().SequenceEqual(key.AsSpan(1)))
            : record.Children().Any(child => child.Name == key);
}
