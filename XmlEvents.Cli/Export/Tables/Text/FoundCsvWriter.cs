namespace XmlEvents.Cli;

/// <summary>CSV with a column for every path in the records that has a value.</summary>
internal sealed class FoundCsvWriter(ExportShape asked, int threads) : SpooledLineWriter(asked, threads)
{
    private readonly CsvRows _rows = new(asked.GuardsFormulas);

    public override string CannotResume => "--format csv without --field";

    protected override void WriteHeader(TableLayout layout, Stream output)
    {
        // Without a record there is no column to name.
        if (HasRecords)
        {
            CsvRows.WriteHeader([.. layout.Columns.Select(Heading)], output);
        }
    }

    protected override Func<ILineMaker> Makers(TableLayout layout)
    {
        var losses = new CellLosses(layout);
        return () => new CsvLineMaker(layout, _rows, losses);
    }

    // '@' and an XML name call no function. A namespace could hold one.
    private string Heading(TableNode column) =>
        column.IsFound && !column.Name.Contains('{', StringComparison.Ordinal)
            ? column.Name
            : _rows.Guarded(column.Name);
}
