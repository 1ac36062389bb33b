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
        "nodes",
        "xml",
        "csv",
        "count"
    );
    private readonly FieldFlags _fields = new();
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
    private readonly Option<bool> _noTrim = Flag.Switch(
        "--no-trim",
        "In whole records, keep the whitespace at the ends of text, as fields do."
    );

    public IEnumerable<Option> All =>
        [_format, _fields.Paths, _fields.XPaths, _sourceField, _arrays, _rawCells, _noTrim];

    /// <summary>Null for a count.</summary>
    public static RecordWriter? WriterFor(ExportShape shape) =>
        shape.Format switch
        {
            "jsonl" when shape.Fields.Length == 0 => new WholeJsonWriter(shape),
            "jsonl" => new FieldJsonWriter(shape),
            "csv" => new FieldCsvWriter(shape),
            "nodes" => new NodesWriter(),
            "xml" => new XmlLinesWriter(),
            _ => null,
        };

    /// <param name="parsed">The command line.</param>
    /// <param name="keepsChildren">Whether the user has said which children of the ancestors to keep.</param>
    public ExportShape Read(ParseResult parsed, bool keepsChildren)
    {
        string? sourceField = parsed.GetValue(_sourceField);
        Field[] fields = _fields.Read(parsed, keepsChildren);
        var shape = new ExportShape
        {
            Format = parsed.GetValue(_format) ?? "jsonl",
            Fields = sourceField is not null && fields.Length > 0 ? [.. fields, new SourceField(sourceField)] : fields,
            SourceField = sourceField,
            Arrays = parsed.GetValue(_arrays) is [_, ..] names ? names.ToHashSet() : null,
            GuardsFormulas = !parsed.GetValue(_rawCells),
            Trims = !parsed.GetValue(_noTrim),
        };
        Check(shape);
        return shape;
    }

    private static void Check(ExportShape shape)
    {
        bool hasFields = shape.Fields.Length > 0;
        bool takesFields = shape.Format is "csv" or "jsonl";
        Require(hasFields || shape.Format != "csv", "--format csv needs a --field NAME=PATH for each column.");
        Require(!hasFields || takesFields, "--field and --xpath go with --format csv or jsonl.");
        Require(shape.SourceField is null || takesFields, "--source-field goes with --format csv or jsonl.");
        Require(shape.SourceField is not ("" or "#text"), "Give --source-field another name, such as '#source'.");
        Require(
            shape.Fields.DistinctBy(field => field.Name).Count() == shape.Fields.Length,
            "Each --field and --xpath needs a name of its own."
        );
        Require(shape.Arrays is null || shape.Format == "jsonl", "--array goes with --format jsonl.");
    }
}
