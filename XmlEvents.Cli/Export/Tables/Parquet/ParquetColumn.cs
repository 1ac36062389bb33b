using System.Buffers;
using Parquet;
using Parquet.Schema;
using ParquetField = Parquet.Schema.Field;

namespace XmlEvents.Cli;

/// <summary>A column of a Parquet file: its place in the schema, and how its texts become stored values.</summary>
internal abstract class ParquetColumn
{
    /// <summary>Its value, inside all its lists.</summary>
    public abstract ParquetField Declared { get; }

    public abstract void Write(ParquetRowGroupWriter group, ColumnBuffer column);

    /// <summary>Puts a column's value into its lists.</summary>
    protected static ParquetField InLists(TableNode node, DataField value)
    {
        ParquetField inner = value;
        for (int depth = node.ListDepth; depth > 0; depth--)
        {
            inner = new ListField(depth == 1 ? node.Name : ListField.ElementName, inner);
        }

        return inner;
    }
}

/// <summary>
/// A column whose values are handed over as they are stored, through a twin of its field that has the stored type.
/// Left to convert them, Parquet.Net notes the least and greatest timestamp in the wrong unit, and the least and
/// greatest text in UTF-16's order, and readers that trust those notes miss rows.
/// </summary>
/// <typeparam name="T">The stored type.</typeparam>
internal sealed class ParquetColumn<T> : ParquetColumn
    where T : struct
{
    private readonly DataField _twin;
    private readonly Func<ReadOnlyMemory<byte>, T> _convert;

    /// <param name="node">The column.</param>
    /// <param name="declare">Makes the field for its value, given that field's name.</param>
    /// <param name="convert">Reads a text that is known to fit.</param>
    public ParquetColumn(TableNode node, Func<string, DataField> declare, Func<ReadOnlyMemory<byte>, T> convert)
    {
        string name = node.ListDepth == 0 ? node.Name : ListField.ElementName;
        Declared = InLists(node, declare(name));
        _twin = new(name, typeof(T?));
        _convert = convert;

        // A field gets its levels from a schema.
        _ = new ParquetSchema(InLists(node, _twin));
    }

    public override ParquetField Declared { get; }

    public override void Write(ParquetRowGroupWriter group, ColumnBuffer column)
    {
        int entries = column.EntryCount;
        int[] repetitions = ArrayPool<int>.Shared.Rent(entries);
        int[] definitions = ArrayPool<int>.Shared.Rent(entries);
        T[] values = ArrayPool<T>.Shared.Rent(column.ValueCount);
        column.CopyLevels(repetitions, definitions);
        for (int index = 0; index < column.ValueCount; index++)
        {
            values[index] = _convert(column.ValueAt(index));
        }

        group
            .WriteAllPartsAsync<T>(
                _twin,
                values.AsMemory(0, column.ValueCount),
                definitions.AsMemory(0, entries),
                repetitions.AsMemory(0, entries),
                CancellationToken.None
            )
            .GetAwaiter()
            .GetResult();
        switch (values)
        {
            case float[] floats:
                ParquetFooter.SetBounds<float>(group, floats.AsSpan(0, column.ValueCount));
                break;
            case double[] doubles:
                ParquetFooter.SetBounds<double>(group, doubles.AsSpan(0, column.ValueCount));
                break;
        }

        // The values may point into the column's buffer.
        values.AsSpan(0, column.ValueCount).Clear();
        ArrayPool<T>.Shared.Return(values);
        ArrayPool<int>.Shared.Return(definitions);
        ArrayPool<int>.Shared.Return(repetitions);
    }
}
