namespace XmlEvents.Cli;

/// <summary>Makes a row of CSV from each spooled record.</summary>
internal sealed class CsvLineMaker : ColumnWalk, ILineMaker
{
    private readonly TableNode[] _columns;
    private readonly CsvRows _rows;
    private readonly CellLosses _losses;

    // These are by column. The last has what this worker has told of an element that never has text.
    private readonly CsvCell[] _cells;
    private readonly bool[] _isThere;
    private readonly (bool With, bool Without)[] _told;
    private RecordNotes _notes = null!;

    public CsvLineMaker(TableLayout layout, CsvRows rows, CellLosses losses)
        : base(layout)
    {
        _columns = layout.Columns;
        _rows = rows;
        _losses = losses;
        _cells = [.. _columns.Select(_ => new CsvCell())];
        _isThere = new bool[_columns.Length];
        _told = new (bool, bool)[_columns.Length];
    }

    public void AddLine(string source, ArraySegment<byte> record, LineBuffer lines, List<Action<ExportWarnings>> notes)
    {
        Current.Load(record);
        _notes = new(source, Current.Line, Current.Column);
        WalkRow();
        foreach (TableNode column in _columns)
        {
            CsvCell cell = _cells[column.Column];
            bool isThere = _isThere[column.Column];
            if (!isThere)
            {
                cell.Clear();
            }

            cell.WriteTo(lines, column.Column, _columns.Length, _rows.Inspect(column.Name, cell, _notes));
            cell.Clear();
            _isThere[column.Column] = false;
            if (!column.Facts.Has(Traits.HasText))
            {
                NoteMarker(column, isThere);
            }
        }

        notes.AddRange(_notes.Deferred ?? Enumerable.Empty<Action<ExportWarnings>>());
    }

    protected override void AddValue(TableNode column, int level, int token)
    {
        _isThere[column.Column] |= token != SpooledRow.None;
        _cells[column.Column].Add(token == SpooledRow.None ? default : Current.Text(token));
        if (level > 0 && level < column.ListDepth && _losses.Nesting.IsNews && _notes.IsFirst(_losses))
        {
            _notes.Add(
                _losses.Nesting,
                $"The column {SafeText.Quote(column.Name, 200)} has a list for each of several parents, and its cell "
                    + "runs them together. --format parquet and --stable keep them apart."
            );
        }
    }

    protected override void AddEmptyList(TableNode column, int level, int depth) =>
        AddValue(column, level, SpooledRow.None);

    private void NoteMarker(TableNode column, bool isThere)
    {
        ref bool isTold = ref isThere ? ref _told[column.Column].With : ref _told[column.Column].Without;
        if (!isTold)
        {
            isTold = true;
            Tell(column, isThere, _notes.Problem(new(), ""));
        }
    }

    private void Tell(TableNode column, bool isThere, XmlProblem at) =>
        _notes.Defer(warnings => _losses.SeeMarker(column, isThere, at, warnings));
}
