using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace XmlEvents.Records.Tables;

/// <summary>A table's columns, in the forms that ADO.NET asks for.</summary>
internal sealed class TableSchema
{
    // No column has a greatest length.
    private const int AnySize = -1;

    private readonly Dictionary<string, int> _ordinals = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="ArgumentException">There are no columns, or two have one name.</exception>
    public TableSchema(IEnumerable<RecordColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Columns = [.. columns];
        if (Columns is [] || Columns.Any(column => column is null))
        {
            throw new ArgumentException("A table needs at least one column, and none may be null.", nameof(columns));
        }

        foreach ((int ordinal, RecordColumn column) in Columns.Index())
        {
            if (!_ordinals.TryAdd(column.Name, ordinal))
            {
                throw new ArgumentException(
                    $"Two columns are named {SafeText.Quote(column.Name)}. Case does not count, as in most databases.",
                    nameof(columns)
                );
            }
        }
    }

    public RecordColumn[] Columns { get; }

    [SuppressMessage("Usage", "CA2201", Justification = "IDataRecord prescribes it, and callers catch it.")]
    public int OrdinalOf(string name) =>
        _ordinals.TryGetValue(name, out int ordinal)
            ? ordinal
            : throw new IndexOutOfRangeException($"The table has no column {SafeText.Quote(name)}.");

    public ReadOnlyCollection<DbColumn> ToColumns() =>
        new([.. Columns.Select((column, ordinal) => new Described(column, ordinal))]);

    [UnconditionalSuppressMessage("Trimming", "IL2111", Justification = "No member of Type is called by reflection.")]
    public DataTable ToTable()
    {
        var table = new DataTable("SchemaTable") { Locale = CultureInfo.InvariantCulture };
        table.Columns.Add(nameof(DbColumn.ColumnName), typeof(string));
        table.Columns.Add(nameof(DbColumn.ColumnOrdinal), typeof(int));
        table.Columns.Add(nameof(DbColumn.ColumnSize), typeof(int));
        table.Columns.Add(nameof(DbColumn.NumericPrecision), typeof(short));
        table.Columns.Add(nameof(DbColumn.NumericScale), typeof(short));
        table.Columns.Add(nameof(DbColumn.DataType), typeof(Type));
        table.Columns.Add(nameof(DbColumn.DataTypeName), typeof(string));
        table.Columns.Add(nameof(DbColumn.AllowDBNull), typeof(bool));
        table.Columns.Add(nameof(DbColumn.IsKey), typeof(bool));
        table.Columns.Add(nameof(DbColumn.IsUnique), typeof(bool));
        table.Columns.Add(nameof(DbColumn.IsLong), typeof(bool));
        table.Columns.Add(nameof(DbColumn.IsReadOnly), typeof(bool));
        table.Columns.Add(nameof(DbColumn.IsAutoIncrement), typeof(bool));
        foreach (DbColumn column in ToColumns())
        {
            table.Rows.Add([.. table.Columns.Cast<DataColumn>().Select(fact => column[fact.ColumnName])]);
        }

        return table;
    }

    private sealed class Described : DbColumn
    {
        public Described(RecordColumn column, int ordinal)
        {
            ColumnName = column.Name;
            ColumnOrdinal = ordinal;
            ColumnSize = AnySize;
            DataType = column.DataType;
            DataTypeName = column.DataType.Name;
            AllowDBNull = column.AllowsNull;
            IsKey = false;
            IsUnique = false;
            IsLong = false;
            IsReadOnly = false;
            IsAutoIncrement = false;
        }
    }
}
