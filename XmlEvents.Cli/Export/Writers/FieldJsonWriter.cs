namespace XmlEvents.Cli;

/// <summary>Each record as a line of JSON: an object of its fields.</summary>
internal sealed class FieldJsonWriter(ExportShape shape) : LineWriter
{
    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        CompactJson json = line.StartJson();
        json.StartObject();
        foreach (Field field in shape.Fields)
        {
            List<ReadOnlyMemory<byte>?> values = field.ValuesIn(record, notes);
            json.Key(field.JsonKey);
            if (values.Count <= 1 && shape.Arrays?.Contains(field.Name) != true)
            {
                field.WriteValue(json, values.FirstOrDefault());
                continue;
            }

            json.StartArray();
            values.ForEach(value => field.WriteValue(json, value));
            json.EndArray();
        }

        json.EndObject();
        line.Write("\n"u8);
    }
}
