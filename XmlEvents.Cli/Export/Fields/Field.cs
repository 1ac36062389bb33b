using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>What every value of a field is.</summary>
internal enum FieldType
{
    Text,

    /// <summary>A finite double, written as JSON would.</summary>
    Number,

    /// <summary><c>true</c> or <c>false</c>.</summary>
    Boolean,
}

/// <summary>A column or a JSON key: a name, and what gives its values. Any thread may use it.</summary>
internal abstract class Field(string name)
{
    public string Name => name;

    public virtual FieldType Type => FieldType.Text;

    /// <summary>Its values in a record, in order. Null stands for one that is nil, or no number.</summary>
    public abstract List<string?> ValuesIn(RecordNode record, RecordNotes notes);

    public void WriteValue(Utf8JsonWriter json, string? value)
    {
        if (value is null || Type == FieldType.Text)
        {
            json.WriteStringValue(value);
        }
        else
        {
            json.WriteRawValue(value, skipInputValidation: true);
        }
    }
}

/// <summary>The field that says which source a record is from.</summary>
internal sealed class SourceField(string name) : Field(name)
{
    public override List<string?> ValuesIn(RecordNode record, RecordNotes notes) => [record.SourceName];
}
