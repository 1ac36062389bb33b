using System.Globalization;
using System.Numerics;
using System.Xml;
using System.Xml.Serialization;

namespace XmlEvents.Tests;

/// <summary>What each type reads, and what it refuses.</summary>
[TestClass]
public sealed class LexicalFormTests
{
    private enum Stock
    {
        [XmlEnum("in-stock")]
        InStock = 1,
        Gone,
        Mb,
        MB,
    }

    [Flags]
    private enum Rights : byte
    {
        Read = 1,
        Write = 2,
    }

    [TestMethod]
    public void IntegersReachTheirBoundsAndNoFurther()
    {
        static void Check<T>()
            where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
        {
            string Text(BigInteger number) => number.ToString(CultureInfo.InvariantCulture);
            Reads(Text(BigInteger.CreateChecked(T.MinValue)), T.MinValue);
            Reads(Text(BigInteger.CreateChecked(T.MaxValue)), T.MaxValue);
            Reads(" +007\n", T.CreateChecked(7));
            Reads("-0", T.Zero);
            Refuses<T>("range", Text(BigInteger.CreateChecked(T.MinValue) - 1));
            Refuses<T>("range", Text(BigInteger.CreateChecked(T.MaxValue) + 1));
            Refuses<T>("An integer", "1.0", "1e3", "1,000", "0x10", "1 2", "-", "١", "\u00A01");
        }

        Check<sbyte>();
        Check<byte>();
        Check<short>();
        Check<ushort>();
        Check<int>();
        Check<uint>();
        Check<long>();
        Check<ulong>();
        Check<nint>();
        Check<nuint>();
        Check<Int128>();
        Check<UInt128>();
        Reads("-1" + new string('0', 60), -BigInteger.Pow(10, 60));
    }

    [TestMethod]
    public void ADecimalIsNeverRounded()
    {
        Assert.AreEqual(2, Read<decimal>("12.50").Scale);
        Reads(".5", 0.5m);
        Reads("5.", 5m);
        Reads("79228162514264337593543950335", decimal.MaxValue);
        Reads("7.9228162514264337593543950335", 7.9228162514264337593543950335m);
        Reads("1." + new string('0', 50), 1m);
        Refuses<decimal>("rounded", "7.9228162514264337593543950336", "0.00000000000000000000000000001");
        Refuses<decimal>("range", "79228162514264337593543950336");
        Refuses<decimal>("A decimal", "1e3", "1,5", ".", "NaN");
    }

    [TestMethod]
    public void AFloatIsTheNearestButNeverInfiniteOrZeroByAccident()
    {
        Reads("1.2E3", 1200d);
        Reads("0.1", 0.1f);
        Reads("-INF", double.NegativeInfinity);
        Reads("NaN", float.NaN);
        Reads("0.0e-999", 0d);
        Refuses<float>("range", "1e39");
        Refuses<double>("zero", "1e-400");
        Refuses<double>("floating-point", "Infinity", "nan", "1e", "1d");
    }

    [TestMethod]
    public void DatesAndTimesLoseNoZoneAndNoDigit()
    {
        Reads("2024-02-29", new DateOnly(2024, 2, 29));
        Refuses<DateOnly>("A date", "2023-02-29", "2024-2-9", "2024-02-29T00:00:00", "02/29/2024");
        Refuses<DateOnly>("zone", "2024-02-29Z", "2024-02-29+01:00");
        Refuses<DateOnly>("years", "10000-01-01", "-0001-01-01");

        Reads("13:05:00.250000000", new TimeOnly(13, 5, 0, 250));
        Reads("24:00:00", TimeOnly.MinValue);
        Refuses<TimeOnly>("zone", "13:05:00Z");
        Refuses<TimeOnly>("finer", "13:05:00.00000001");
        Refuses<TimeOnly>("A time", "13:05", "23:59:60");
    }

    [TestMethod]
    [DataRow("2024-02-29T13:05:00", "2024-02-29T13:05:00.0000000")]
    [DataRow("2024-02-29T00:05:00+01:00", "2024-02-28T23:05:00.0000000Z")]
    [DataRow("2024-02-29T24:00:00", "2024-03-01T00:00:00.0000000")]
    [DataRow("2024-02-29", "2024-02-29T00:00:00.0000000")]
    [DataRow("2024-02-29Z", "2024-02-29T00:00:00.0000000Z")]
    public void ADateTimeIsInUtcOrInNoZone(string text, string expected) =>
        Assert.AreEqual(expected, Read<DateTime>(text).ToString("O"));

    [TestMethod]
    public void AnInstantKeepsItsOffsetAndMustFit()
    {
        Assert.AreEqual("2024-02-29T00:00:00.0000000-03:30", Read<DateTimeOffset>("2024-02-29-03:30").ToString("O"));
        Refuses<DateTimeOffset>("no zone", "2024-02-29T13:05:00");
        Refuses<DateTimeOffset>("years", "0001-01-01T00:00:00+01:00", "9999-12-31T23:00:00-02:00");
        Refuses<DateTime>("years", "9999-12-31T24:00:00");
        Refuses<DateTime>("zone", "2024-02-29+01:00");
        Refuses<DateTime>("A date and time", "2024-02-29 13:05:00", "2024-02-29T13:05:00+15:00");
    }

    [TestMethod]
    public void ADurationHasAFixedLength()
    {
        Reads("P0Y0M2DT3H4M5.5S", new TimeSpan(2, 3, 4, 5, 500));
        Reads("-PT90M", TimeSpan.FromMinutes(-90));
        Reads(XmlConvert.ToString(TimeSpan.MinValue), TimeSpan.MinValue);
        Refuses<TimeSpan>("months", "P1M", "P1Y");
        Refuses<TimeSpan>("range", "P10675200D", "PT1000000000000000001S");
        Refuses<TimeSpan>("finer", "PT0.00000001S");
        Refuses<TimeSpan>("A duration", "01:30:00", "P");
    }

    [TestMethod]
    public void TokensAndBytes()
    {
        var guid = new Guid("0f8fad5b-d9cb-469f-a165-70867728950e");
        Reads("1", true);
        Reads("false", false);
        Refuses<bool>("A boolean", "True", "yes");
        Reads($"{guid}", guid);
        Reads($"{guid:N}", guid);
        Reads($"{guid:B}", guid);
        Refuses<Guid>("GUID", "+f8fad5b-d9cb-469f-a165-70867728950e", "0f8f");
        Assert.IsFalse(Read<Uri>("/a/b").IsAbsoluteUri);
        Assert.AreEqual("example.org", Read<Uri>(" https://example.org/a ").Host);
        Refuses<Uri>("URI", "a%zz", "http://");
        Assert.AreEqual("01020304", Convert.ToHexString(Read<byte[]>("AQID\n  BA==\n")));
        Refuses<byte[]>("base64", "AQIDBA", "AQIDBB==", "A-_D");
    }

    [TestMethod]
    public void AnEnumIsReadByName()
    {
        Reads("in-stock", Stock.InStock);
        Reads("gone", Stock.Gone);
        Reads("MB", Stock.MB);
        Refuses<Stock>("in-stock, Gone, Mb, MB", "InStock", "mb", "2", "Gone,Mb", "Gone Mb");
        Reads("read\n Write", Rights.Read | Rights.Write);
        Assert.AreEqual(default, Read<Rights>(""));
        Refuses<Rights>("Read, Write", "Read Run", "3");
    }

    [TestMethod]
    public void WhatSystemXmlWritesIsReadBackInAnyCulture()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NegativeSign = "~";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = odd;
        try
        {
            var random = new Random(15);
            for (int round = 0; round < 500; round++)
            {
                long whole = random.NextInt64(long.MinValue, long.MaxValue);
                double real = BitConverter.Int64BitsToDouble(whole);
                var exact = new decimal(random.Next(), random.Next(), random.Next(), whole < 0, (byte)random.Next(29));
                var instant = new DateTimeOffset(
                    random.NextInt64(TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay),
                    TimeSpan.FromMinutes(random.Next(-840, 841))
                );
                Reads(XmlConvert.ToString(whole), whole);
                Reads(XmlConvert.ToString(real), real);
                Reads(XmlConvert.ToString(exact), exact);
                Reads(XmlConvert.ToString(new TimeSpan(whole)), new TimeSpan(whole));
                Reads(XmlConvert.ToString(instant), instant);
                Reads(XmlConvert.ToString(instant), instant.UtcDateTime);
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static T Read<T>(string text) => Scan.Root($"<v>{text}</v>").Get<T>(".");

    private static void Reads<T>(string text, T expected)
        where T : struct
    {
        Assert.AreEqual(expected, Read<T>(text), text);
        Assert.AreEqual(expected, Read<T?>(text), text);
    }

    private static void Refuses<T>(string reason, params string[] texts)
    {
        foreach (string text in texts)
        {
            XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => Read<T>(text), text);
            Assert.AreEqual(XmlErrorCode.InvalidValue, error.Code);
            Assert.Contains(reason, error.Message);
        }
    }
}
