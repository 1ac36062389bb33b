namespace XmlEvents.Cli;

/// <summary>Each record as a row, with a column for each field.</summary>
internal sealed class FieldCsvWriter(ExportShape shape) : LineWriter
{
    private readonly CsvRows _rows = new(shape.GuardsFormulas);

    public override void Start(Stream output, bool isFirst, ExportWarnings warnings)
    {
        // The parts of a plan, joined, have one header.
        if (isFirst)
        {
            output.Write(_rows.Header(shape.Fields.Select(field => field.Name)));
        }
    }

    public override byte[] Line(RecordNode record, RecordNotes notes)
    {
        string[] cells = new string[shape.Fields.Length];
        for (int index = 0; index < cells.Length; index++)
        {
            Field field = shape.Fields[index];
            cells[index] = _rows.Cell(field.Name, field.ValuesIn(record, notes), notes);
        }

        return CsvRows.Row(cells);
    }
}
