using System.CommandLine;
using static XmlEvents.Cli.UsageException;

namespace XmlEvents.Cli;

/// <summary>The flags that say how records are written.</summary>
internal sealed class FormatFlags
{
    private readonly Option<string?> _format = Flag.Choice(
        "--format",
        "What to print (default jsonl).",
        "jsonl",
        "xml",
        "csv",
        "count"
    );
    private readonly Option<string[]> _fields = Flag.Repeatable(
        "--field",
        "NAME=PATH",
        "A CSV column or a JSON key, by a path from the record: title, @id, ., ../@id, a/b[@k='v']/@c, //name."
    );
    private readonly Option<string?> _sourceField = Flag.Text(
        "--source-field",
        "NAME",
        "A last CSV column or JSON key, which names the file or the member that each record is from."
    );
    private readonly Option<string[]> _arrays = Flag.Repeatable(
        "--array",
        "NAME",
        "In JSON, an element or a field that is an array even when there is one."
    );
    private readonly Option<bool> _rawCells = Flag.Switch(
        "--no-formula-guard",
        "In CSV, put no apostrophe before a cell that a spreadsheet would run as a formula."
    );

    public IEnumerable<Option> All => [_format, _fields, _sourceField, _arrays, _rawCells];

    /// <summary>Null for a count.</summary>
    public static RecordWriter? WriterFor(ExportShape shape) =>
        shape.Format switch
        {
            "jsonl" when shape.Fields.Length == 0 => new WholeJsonWriter(shape),
            "jsonl" => new FieldJsonWriter(shape),
            "csv" => new FieldCsvWriter(shape),
            "xml" => new XmlLinesWriter(),
            _ => null,
        };

    public ExportShape Read(ParseResult parsed)
    {
        string? sourceField = parsed.GetValue(_sourceField);
        Field[] fields = [.. (parsed.GetValue(_fields) ?? []).Select(PathField.Parse)];
        var shape = new ExportShape
        {
            Format = parsed.GetValue(_format) ?? "jsonl",
            Fields = sourceField is not null && fields.Length > 0 ? [.. fields, new SourceField(sourceField)] : fields,
            SourceField = sourceField,
            Arrays = parsed.GetValue(_arrays) is [_, ..] names ? names.ToHashSet() : null,
            GuardsFormulas = !parsed.GetValue(_rawCells),
            Trims = true,
        };
        Check(shape);
        return shape;
    }

    private static void Check(ExportShape shape)
    {
        bool hasFields = shape.Fields.Length > 0;
        bool takesFields = shape.Format is "csv" or "jsonl";
        Require(hasFields || shape.Format != "csv", "--format csv needs a --field NAME=PATH for each column.");
        Require(!hasFields || takesFields, "--field goes with --format csv or jsonl.");
        Require(shape.SourceField is null || takesFields, "--source-field goes with --format csv or jsonl.");
        Require(shape.SourceField is not ("" or "#text"), "Give --source-field another name, such as '#source'.");
        Require(
            shape.Fields.DistinctBy(field => field.Name).Count() == shape.Fields.Length,
            "Each --field needs a name of its own."
        );
        Require(shape.Arrays is null || shape.Format == "jsonl", "--array goes with --format jsonl.");
    }
}
