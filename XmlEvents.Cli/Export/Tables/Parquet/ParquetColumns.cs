using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Parquet.Data;
using Parquet.Schema;
using XmlEvents.Common.Lexical;
using XmlEvents.Common.Values;
using XmlEvents.Query;

namespace XmlEvents.Cli;

/// <summary>Chooses the Parquet type for each <see cref="ColumnType"/>.</summary>
internal static class ParquetColumns
{
    private const int DigitsOfLong = 18;
    private const int LongestOnStack = 128;

    public static ParquetColumn For(TableNode node) =>
        ColumnType.Of(node.Facts).Kind switch
        {
            ValueKind.Boolean => Plain<bool>(node, TokenValues.ReadBoolean),
            ValueKind.Int => Plain<int>(node, NumberValues.ReadInteger),
            ValueKind.Integer => Plain<long>(node, NumberValues.ReadInteger),
            ValueKind.Float => Plain<float>(node, NumberValues.ReadFloat),
            ValueKind.Double => Plain<double>(node, NumberValues.ReadFloat),
            ValueKind.Date => Plain<DateOnly>(node, TimeValues.ReadDate),
            ValueKind.Decimal => Decimals(node),
            ValueKind.Time => Times(node),
            ValueKind.DateTime => Timestamps(node),
            ValueKind.Hex => Bytes(node, typeof(byte[]), text => Read<byte[]>(text, ReadHex)),
            ValueKind.Base64 => Bytes(node, typeof(byte[]), text => Read<byte[]>(text, TokenValues.ReadBase64)),
            _ => Bytes(node, typeof(string), text => text),
        };

    private static ParquetColumn<T> Plain<T>(TableNode node, ValueParser<T> parse)
        where T : struct => new(node, name => new(name, typeof(T?)), text => Read(text, parse));

    // Parquet.Net makes these nullable types by reflection, so native code must be told to keep them.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ReadOnlyMemory<char>?))]
    private static ParquetColumn<ReadOnlyMemory<byte>> Bytes(
        TableNode node,
        Type declared,
        Func<ReadOnlyMemory<byte>, ReadOnlyMemory<byte>> convert
    ) => new(node, name => new(name, declared, isNullable: true), convert);

    private static ParquetColumn Decimals(TableNode node)
    {
        int scale = node.Facts.Scale;
        int precision = node.Facts.Whole + scale <= DigitsOfLong ? DigitsOfLong : ColumnType.MostDigits;
        DataField Declare(string name) => new DecimalDataField(name, precision, scale, clrType: typeof(decimal?));

        string? ReadUnscaled(ReadOnlySpan<char> text, out Int128 unscaled)
        {
            var number = XsdDecimal.Of(text);
            unscaled = 0;
            for (int place = -number.Whole.Length; place < scale; place++)
            {
                char digit =
                    place < 0 ? number.Whole[^-place]
                    : place < number.Fraction.Length ? number.Fraction[place]
                    : '0';
                unscaled = unscaled * 10 + (number.IsNegative ? '0' - digit : digit - '0');
            }

            return null;
        }

        ValueParser<Int128> parse = ReadUnscaled;
        return precision == DigitsOfLong
            ? new ParquetColumn<long>(node, Declare, text => (long)Read(text, parse))
            : new ParquetColumn<BigDecimal>(node, Declare, text => new(Read(text, parse), precision, scale));
    }

    private static ParquetColumn<long> Times(TableNode node)
    {
        bool isFine = node.Facts.Has(Traits.Fine);
        TimeUnitPrecision unit = isFine ? TimeUnitPrecision.Nanos : TimeUnitPrecision.Micros;
        return new(
            node,
            name => new TimeDataField(name, unit, isNullable: true) { IsAdjustedToUtc = false },
            text => InUnit(Read<TimeOnly>(text, TimeValues.ReadTime).Ticks, isFine)
        );
    }

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(DateTime?))]
    private static ParquetColumn<long> Timestamps(TableNode node)
    {
        bool isFine = node.Facts.Has(Traits.Fine);
        bool isUtc = node.Facts.Has(Traits.Zoned);
        DateTimeTimeUnit unit = isFine ? DateTimeTimeUnit.Nanos : DateTimeTimeUnit.Micros;
        return new(
            node,
            name => new DateTimeDataField(name, DateTimeFormat.Timestamp, isUtc, unit, isNullable: true),
            text => InUnit((Read<DateTime>(text, TimeValues.ReadDateTime) - DateTime.UnixEpoch).Ticks, isFine)
        );
    }

    private static long InUnit(long ticks, bool isFine) =>
        isFine ? ticks * TimeSpan.NanosecondsPerTick : ticks / TimeSpan.TicksPerMicrosecond;

    private static string? ReadHex(ReadOnlySpan<char> text, out byte[] value)
    {
        value = Convert.FromHexString(text);
        return null;
    }

    private static T Read<T>(ReadOnlyMemory<byte> utf8, ValueParser<T> parse)
    {
        Span<char> text = utf8.Length <= LongestOnStack ? stackalloc char[utf8.Length] : new char[utf8.Length];
        text = text[..Encoding.UTF8.GetChars(utf8.Span, text)];
        return parse(XmlText.Trim(text), out T value) is { } refusal ? throw new UnreachableException(refusal) : value;
    }
}
