using System.Text;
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

    /// <summary>If it looks for nodes, what a warning calls it. Null if it always has a value.</summary>
    public virtual string? Sought => null;

    /// <summary>A likely reason why it matches nothing, or null.</summary>
    public virtual string? Hint => null;

    /// <summary>Parts a flag's value at its first '='.</summary>
    public static (string Name, string Source) Split(string text, string usage) =>
        text.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } source]
            ? (name, source)
            : throw new UsageException($"{usage}, not '{text}'.");

    public JsonEncodedText JsonKey { get; } = JsonEncodedText.Encode(name, DataOutput.JsonOptions.Encoder);

    /// <summary>Its values in a record, in order, as UTF-8. Null stands for one that is nil, or no number.</summary>
    public abstract List<ReadOnlyMemory<byte>?> ValuesIn(RecordNode record, RecordNotes notes);

    /// <summary>For a field that looks for nodes: for each value its element, or the element that owns it.</summary>
    public virtual List<ElementNode> ElementsIn(RecordNode record) => [];

    /// <summary>False if it is plain, without a record, that the two look into different children.</summary>
    public virtual bool MayShareElementsWith(Field other) => true;

    public void WriteValue(CompactJson json, ReadOnlyMemory<byte>? value)
    {
        if (value is not { } text)
        {
            json.Null();
        }
        else if (Type == FieldType.Text)
        {
            json.Text(text.Span);
        }
        else
        {
            json.Raw(text.Span);
        }
    }
}

/// <summary>The field that says which source a record is from.</summary>
internal sealed class SourceField(string name) : Field(name)
{
    public override List<ReadOnlyMemory<byte>?> ValuesIn(RecordNode record, RecordNotes notes) =>
        [Encoding.UTF8.GetBytes(record.SourceName)];
}
