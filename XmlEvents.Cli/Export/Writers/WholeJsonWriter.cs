using System.Text.Json;
using XmlEvents.Tree;

namespace XmlEvents.Cli;

/// <summary>Each whole record as a line of JSON, perhaps with one more key that names its source.</summary>
internal sealed class WholeJsonWriter(ExportShape shape) : LineWriter
{
    private readonly ContentLosses _losses = new();
    private readonly byte[] _sourceKey = Encode(shape.SourceField ?? "").ToArray();

    private static ReadOnlySpan<byte> NoText => "{\"#text\":null"u8;

    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        if (shape.SourceField is { } key)
        {
            WriteWithSource(record, notes, line, key);
        }
        else
        {
            WriteContent(record, notes, line);
        }

        line.Write("\n"u8);
    }

    private void WriteContent(RecordNode record, RecordNotes notes, LineBuffer line) =>
        JsonConvention.Write(
            record,
            line.StartJson(),
            new(shape.Arrays, shape.Trims, (kind, at) => _losses.Note(kind, at, notes))
        );

    private void WriteWithSource(RecordNode record, RecordNotes notes, LineBuffer line, string key)
    {
        if (Has(record, key))
        {
            throw new UsageException(
                $"Record {record.Number} of {record.SourceName} has a {SafeText.Quote(key)} of its own. "
                    + "Give --source-field another name, such as '#source'."
            );
        }

        // A record that is just text, or empty, becomes an object too.
        bool isObject = !record.Rows.HasAtMostAttributes(0) || record.Children().Any();
        line.Write(isObject ? [] : "{\"#text\":"u8);
        WriteContent(record, notes, line);
        if (line.Held.SequenceEqual(NoText))
        {
            line.Retract(NoText.Length - "{".Length);
        }
        else
        {
            line.Retract(isObject ? "}".Length : 0);
            line.Write(","u8);
        }

        line.Write([(byte)'"', .. _sourceKey, .. "\":\""u8, .. Encode(record.SourceName), .. "\"}"u8]);
    }

    private static ReadOnlySpan<byte> Encode(string text) =>
        JsonEncodedText.Encode(text, DataOutput.JsonOptions.Encoder).EncodedUtf8Bytes;

    private static bool Has(RecordNode record, string key) =>
        key.StartsWith('@')
            ? record.Attributes.Any(attribute => attribute.Name.AsSpan().SequenceEqual(key.AsSpan(1)))
            : record.Children().Any(child => child.Name == key);
}
