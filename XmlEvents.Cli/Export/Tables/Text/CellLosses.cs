namespace XmlEvents.Cli;

/// <summary>What the cells of found columns cannot hold.</summary>
internal sealed class CellLosses(TableLayout layout)
{
    private readonly Loss _marker = new();

    // By column: whether a row has had its element, and whether a row has lacked it.
    private readonly (bool With, bool Without)[] _seen = new (bool, bool)[layout.Columns.Length];

    /// <summary>Lists in a list, which a cell runs together.</summary>
    public Loss Nesting { get; } = new();

    /// <summary>
    /// Takes the first row with, or without, an element that never has text: being there is all that it says. It runs
    /// in the order of the rows.
    /// </summary>
    public void SeeMarker(TableNode column, bool isThere, XmlProblem at, ExportWarnings warnings)
    {
        ref (bool With, bool Without) seen = ref _seen[column.Column];
        seen = (seen.With || isThere, seen.Without || !isThere);
        if (seen is (true, true))
        {
            string message =
                $"{SafeText.Quote(column.Name, 200)} is empty in some records and missing in others, and both give an "
                + "empty cell. --format parquet and --stable tell them apart.";
            warnings.Say(_marker, at with { Message = message });
        }
    }
}
