using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>Each record as a line of JSON: an object of its fields.</summary>
internal sealed class FieldJsonWriter(ExportShape shape) : LineWriter
{
    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        Utf8JsonWriter json = line.Json;
        json.WriteStartObject();
        foreach (Field field in shape.Fields)
        {
            List<ReadOnlyMemory<byte>?> values = field.ValuesIn(record, notes);
            json.WritePropertyName(field.Name);
            if (values.Count <= 1 && shape.Arrays?.Contains(field.Name) != true)
            {
                field.WriteValue(json, values.FirstOrDefault());
                continue;
            }

            json.WriteStartArray();
            values.ForEach(value => field.WriteValue(json, value));
            json.WriteEndArray();
        }

        json.WriteEndObject();
        line.EndJson();
        line.Write("\n"u8);
    }
}
