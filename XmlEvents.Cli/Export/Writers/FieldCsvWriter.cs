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
            CsvRows.WriteHeader([.. shape.Fields.Select(field => _rows.Guarded(field.Name))], output);
        }
    }

    protected override void WriteLine(RecordNode record, RecordNotes notes, LineBuffer line)
    {
        var cell = new CsvCell();
        for (int index = 0; index < shape.Fields.Length; index++)
        {
            Field field = shape.Fields[index];
            cell.Clear();
            foreach (ReadOnlyMemory<byte>? value in field.ValuesIn(record, notes))
            {
                cell.Add(value.GetValueOrDefault());
            }

            cell.WriteTo(line, index, shape.Fields.Length, _rows.Inspect(field.Name, cell, notes));
        }
    }
}
