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
        "parquet",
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
        "In JSON or Parquet, an element or a field that is a list even when there is one."
    );
    private readonly Option<bool> _rawCells = Flag.Switch(
        "--no-formula-guard",
        "In CSV, put no apostrophe before a cell that a spreadsheet would run as a formula."
    );
    private readonly Option<bool> _noTrim = Flag.Switch(
        "--no-trim",
        "In whole records, keep the whitespace at the ends of text, as fields do."
    );
    private readonly Option<bool> _stable = Flag.Switch(
        "--stable",
        "In JSON, give every object all its keys, and each key one type. Nothing is printed until the input ends."
    );
    private readonly Option<long?> _maxPaths = Flag.Number(
        "--max-paths",
        "Distinct paths in the records, for CSV, Parquet or --stable without fields (default 10000)."
    );

    public IEnumerable<Option> All =>
        [_format, _fields.Paths, _fields.XPaths, _sourceField, _arrays, _rawCells, _noTrim, _stable, _maxPaths];

    /// <summary>Null for a count.</summary>
    public static RecordWriter? WriterFor(ExportShape shape, int threads) =>
        shape.Format switch
        {
            "jsonl" when shape.IsStable => new StableJsonWriter(shape, threads),
            "jsonl" when shape.Fields.Length == 0 => new WholeJsonWriter(shape),
            "jsonl" => new FieldJsonWriter(shape),
            "csv" when shape.Fields.Length == 0 => new FoundCsvWriter(shape, threads),
            "csv" => new FieldCsvWriter(shape),
            "parquet" => new ParquetTableWriter(shape, threads),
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
            IsStable = parsed.GetValue(_stable),
            MaxPaths = (int?)parsed.GetValue(_maxPaths) ?? 10_000,
        };
        Check(shape);
        return shape;
    }

    private static void Check(ExportShape shape)
    {
        bool hasFields = shape.Fields.Length > 0;
        bool takesFields = shape.Format is "csv" or "jsonl" or "parquet";
        Require(!hasFields || takesFields, "--field and --xpath go with --format csv, jsonl or parquet.");
        Require(shape.SourceField is null || takesFields, "--source-field goes with --format csv, jsonl or parquet.");
        Require(shape.SourceField is not ("" or "#text"), "Give --source-field another name, such as '#source'.");
        Require(
            shape.Fields.DistinctBy(field => field.Name).Count() == shape.Fields.Length,
            "Each --field and --xpath needs a name of its own."
        );
        Require(
            shape.Arrays is null || shape.Format is "jsonl" or "parquet",
            "--array goes with --format jsonl or parquet."
        );
        Require(!shape.IsStable || shape.Format == "jsonl", "--stable goes with --format jsonl.");
    }
}
