using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Meta;
using ParquetElement = Parquet.Meta.SchemaElement;

namespace XmlEvents.Cli;

/// <summary>
/// Corrects what Parquet.Net will write in the footer. It offers no way to do so, so two of its private fields are
/// read. The tests fail if a new version renames them.
/// </summary>
internal static class ParquetFooter
{
    /// <summary>
    /// Gives times and timestamps the annotation that older readers know. The format asks for it also where they are
    /// not in UTC, and has none for nanoseconds. Parquet.Net sets that of the other types.
    /// </summary>
    public static void AddConvertedTypes(ParquetRowGroupWriter group)
    {
        foreach (ParquetElement column in SchemaOf(group))
        {
            column.ConvertedType ??= column.LogicalType switch
            {
                { TIME.Unit.MICROS: not null } => ConvertedType.TIME_MICROS,
                { TIMESTAMP.Unit.MICROS: not null } => ConvertedType.TIMESTAMP_MICROS,
                _ => null,
            };
        }
    }

    /// <summary>
    /// Sets the least and greatest value of the column that was written last, as the format asks: without NaN, and
    /// with bounds that hold both zeros.
    /// </summary>
    public static void SetBounds<T>(ParquetRowGroupWriter group, ReadOnlySpan<T> values)
        where T : struct, IFloatingPointIeee754<T>
    {
        T least = T.NaN;
        T greatest = T.NaN;
        foreach (T value in values)
        {
            least = T.MinNumber(least, value);
            greatest = T.MaxNumber(greatest, value);
        }

        Statistics statistics = RowGroupOf(group).Columns[^1].MetaData!.Statistics!;
        statistics.Min = statistics.MinValue = Encode(T.IsZero(least) ? T.NegativeZero : least);
        statistics.Max = statistics.MaxValue = Encode(T.IsZero(greatest) ? T.Zero : greatest);
    }

    private static byte[]? Encode<T>(T bound)
        where T : struct, IFloatingPointIeee754<T> =>
        T.IsNaN(bound) ? null : MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in bound)).ToArray();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_thschema")]
    private static extern ref ParquetElement[] SchemaOf(ParquetRowGroupWriter group);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_owGroup")]
    private static extern ref RowGroup RowGroupOf(ParquetRowGroupWriter group);
}
