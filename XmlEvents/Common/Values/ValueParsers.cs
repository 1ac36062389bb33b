using System.Numerics;

namespace XmlEvents.Common.Values;

/// <summary>
/// Finds the parser for a type. Each reads XSD's lexical form in any culture, and refuses what its type cannot hold.
/// </summary>
internal static class ValueParsers
{
    // Every instantiation is named here, so native code has them all. Each is made only when it is asked for.
    private static readonly Dictionary<Type, Func<bool, Delegate>> Known = new()
    {
        [typeof(sbyte)] = lifted => Of<sbyte>(NumberValues.ReadInteger, lifted),
        [typeof(byte)] = lifted => Of<byte>(NumberValues.ReadInteger, lifted),
        [typeof(short)] = lifted => Of<short>(NumberValues.ReadInteger, lifted),
        [typeof(ushort)] = lifted => Of<ushort>(NumberValues.ReadInteger, lifted),
        [typeof(int)] = lifted => Of<int>(NumberValues.ReadInteger, lifted),
        [typeof(uint)] = lifted => Of<uint>(NumberValues.ReadInteger, lifted),
        [typeof(long)] = lifted => Of<long>(NumberValues.ReadInteger, lifted),
        [typeof(ulong)] = lifted => Of<ulong>(NumberValues.ReadInteger, lifted),
        [typeof(nint)] = lifted => Of<nint>(NumberValues.ReadInteger, lifted),
        [typeof(nuint)] = lifted => Of<nuint>(NumberValues.ReadInteger, lifted),
        [typeof(Int128)] = lifted => Of<Int128>(NumberValues.ReadInteger, lifted),
        [typeof(UInt128)] = lifted => Of<UInt128>(NumberValues.ReadInteger, lifted),
        [typeof(BigInteger)] = lifted => Of<BigInteger>(NumberValues.ReadInteger, lifted),
        [typeof(decimal)] = lifted => Of<decimal>(NumberValues.ReadDecimal, lifted),
        [typeof(float)] = lifted => Of<float>(NumberValues.ReadFloat, lifted),
        [typeof(double)] = lifted => Of<double>(NumberValues.ReadFloat, lifted),
        [typeof(DateOnly)] = lifted => Of<DateOnly>(TimeValues.ReadDate, lifted),
        [typeof(TimeOnly)] = lifted => Of<TimeOnly>(TimeValues.ReadTime, lifted),
        [typeof(DateTime)] = lifted => Of<DateTime>(TimeValues.ReadDateTime, lifted),
        [typeof(DateTimeOffset)] = lifted => Of<DateTimeOffset>(TimeValues.ReadDateTimeOffset, lifted),
        [typeof(TimeSpan)] = lifted => Of<TimeSpan>(TimeValues.ReadDuration, lifted),
        [typeof(bool)] = lifted => Of<bool>(TokenValues.ReadBoolean, lifted),
        [typeof(Guid)] = lifted => Of<Guid>(TokenValues.ReadGuid, lifted),
        [typeof(Uri)] = _ => new ValueParser<Uri?>(TokenValues.ReadUri),
        [typeof(byte[])] = _ => new ValueParser<byte[]>(TokenValues.ReadBase64),
    };

    /// <summary>The parser for a type or its nullable form; null if there is none. A string needs none.</summary>
    public static ValueParser<T>? For<T>()
    {
        Type type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        return type.IsEnum
            ? new EnumValues<T>(type).Read
            : (ValueParser<T>?)Known.GetValueOrDefault(type)?.Invoke(type != typeof(T));
    }

    private static Delegate Of<T>(ValueParser<T> parse, bool lifted)
        where T : struct => lifted ? Lift(parse) : parse;

    private static ValueParser<T?> Lift<T>(ValueParser<T> parse)
        where T : struct =>
        (ReadOnlySpan<char> text, out T? value) =>
        {
            string? refusal = parse(text, out T plain);
            value = plain;
            return refusal;
        };
}
