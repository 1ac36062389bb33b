using System.Buffers;
using System.Text;

namespace XmlEvents.Cli;

/// <summary>Makes a row of CSV from each spooled record.</summary>
internal sealed class CsvLineMaker : ColumnWalk, ILineMaker
{
    private readonly TableNode[] _columns;
    private readonly CsvRows _rows;
    private readonly CellLosses _losses;

    // These are by column. The last has what this worker has told of an element that never has text.
    private readonly List<string?>[] _values;
    private readonly string[] _cells;
    private readonly (bool With, bool Without)[] _told;
    private RecordNotes _notes = null!;

    public CsvLineMaker(TableLayout layout, CsvRows rows, CellLosses losses)
        : base(layout)
    {
        _columns = layout.Columns;
        _rows = rows;
        _losses = losses;
        _values = [.. _columns.Select(_ => new List<string?>())];
        _cells = new string[_columns.Length];
        _told = new (bool, bool)[_columns.Length];
    }

    public void AddLine(ArraySegment<byte> record, BlockLines lines)
    {
        Current.Load(record);
        _notes = new(lines.Source, Current.Line, Current.Column);
        WalkRow();
        foreach (TableNode column in _columns)
        {
            List<string?> values = _values[column.Column];
            bool isThere = values.Exists(static value => value is not null);
            _cells[column.Column] = isThere ? _rows.Cell(column.Name, values, _notes) : "";
            values.Clear();
            if (!column.Facts.Has(Traits.HasText))
            {
                NoteMarker(column, isThere);
            }
        }

        lines.Bytes.Write(CsvRows.Row(_cells));
        lines.Deferred.AddRange(_notes.Deferred ?? Enumerable.Empty<Action<ExportWarnings>>());
    }

    protected override void AddValue(TableNode column, int level, int token)
    {
        _values[column.Column].Add(token == SpooledRow.None ? null : Encoding.UTF8.GetString(Current.Text(token)));
        if (level > 0 && level < column.ListDepth && _losses.Nesting.IsNews)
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
