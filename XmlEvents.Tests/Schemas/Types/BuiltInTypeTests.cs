using System.Globalization;
using System.Numerics;
using System.Xml;
using XmlEvents.Common.Lexical;
using XmlEvents.Validation.Datatypes;

namespace XmlEvents.Tests;

[TestClass]
public sealed class BuiltInTypeTests
{
    private static readonly XmlNamespaceManager Namespaces = Bound();

    [TestMethod]
    [DataRow("boolean", "true| 0 |1", "True|yes|01|")]
    [DataRow("decimal", "1.|.5|-0|+00.10|1234567890123456789012345678901234567890.5", ".|-|1e3|1,0|+-1|1 0|٣|")]
    [DataRow("integer", "+0|007|-1234567890123456789012345678901234567890", "1.0|1.|")]
    [DataRow("long", "-9223372036854775808|09223372036854775807", "-9223372036854775809|9223372036854775808")]
    [DataRow("unsignedLong", "-0|+1|18446744073709551615", "-1|18446744073709551616|1000000000000000000000000")]
    [DataRow("byte", "-128|127", "-129|128")]
    [DataRow("negativeInteger", "-1|-1000000000000000000000000", "-0|0")]
    [DataRow("float", "INF|-INF|NaN|1.e+3|.5E-3|1e999999999999", "+INF|Infinity|nan|-NaN|1e|e3|1e1.0|0x1|1f|")]
    [DataRow(
        "duration",
        "P1Y|-P0D|PT1.50S|P1MT1M|P99999999999999999999999Y",
        "P|PT|P1DT|P1S|P1M1Y|PT1.S|PT.5S|P1.5D|+P1D|P-1D|PT1H1"
    )]
    [DataRow(
        "dateTime",
        "2024-12-31T24:00:00.0Z|12024-01-01T00:00:00-14:00|-0001-01-01T23:59:59.999999999999",
        "2024-01-01T24:00:01|2024-01-01T00:00:60|0000-01-01T00:00:00|02024-01-01T00:00:00|"
            + "2024-01-01T00:00:00+14:01|2024-01-01T00:00:00z|2024-01-01T00:00:00.|2024-01-01"
    )]
    [DataRow(
        "date",
        "2000-02-29|100000000000000000000000-02-29|2024-01-01Z",
        "1900-02-29|2024-04-31|2024-1-1|+2024-01-01|2024-01-01+1:00"
    )]
    [DataRow("time", "24:00:00|00:00:00-00:00", "24:01:00|25:00:00|1:00:00|12:60:00|12:00|12:00:00+00:60")]
    [DataRow("gYear", "-0500|2024-05:00|10000", "999|-0000|2024-05")]
    [DataRow("gYearMonth", "2024-12|2024-05-05:00", "2024-13|2024-00")]
    [DataRow("gMonthDay", "--02-29|--12-31Z", "--02-30|-02-01")]
    [DataRow("gMonth", "--05|--05-05:00", "--05--|--13")]
    [DataRow("gDay", "---31|---01+14:00", "---32|--01|---00")]
    [DataRow("hexBinary", "|0aFF| 0A ", "0|0A 1B|0G")]
    [DataRow("base64Binary", "|QQ==|Q Q = =|QUI=|QUJD\nQUJD", "QQ|QR==|QUJ=|QQ=|====|QQ==QQ==|QUJD=")]
    [DataRow(
        "anyURI",
        "|a b|//|#|?q[1]|urn:a[1]|http://u@[::1]:80/é|http://{a}:99999|a/b:c",
        "%zz|%4|a#b#c|:a|1a:b|http://a[b/|/a[1]|http://[x]/|http://[::1]x"
    )]
    [DataRow("language", "en|x-a1|abcdefgh-12345678", "|en_GB|en-|-en|e1|abcdefghi|en--a")]
    [DataRow("Name", ":a|é-1", "1a|-a|a b|")]
    [DataRow("NCName", "_a.b", "a:b|")]
    [DataRow("NMTOKENS", " 1  :a ", "| |a ,")]
    [DataRow("QName", "a|p:a|xml:lang", "a:|:a|p:a:b|p:1|unbound:a")]
    public void LexicalSpaceIsThatOfTheStandard(string name, string good, string bad)
    {
        SimpleType type = BuiltInTypes.Find(name);
        foreach (string text in good.Split('|'))
        {
            Assert.IsNull(type.Check(text, Namespaces), text);
        }

        foreach (string text in bad.Split('|'))
        {
            Assert.StartsWith($"is not a valid {name}", type.Check(text, Namespaces), text);
        }
    }

    [TestMethod]
    [DataRow("decimal", "+01.50", "1.5", "15")]
    [DataRow("decimal", "-0.0", "0", "0.0000000000000000000000000000000000000001")]
    [DataRow("boolean", "1", "true", "0")]
    [DataRow("float", "-0", "0", "1e-45")]
    [DataRow("float", "NaN", " NaN", "INF")]
    [DataRow("float", "16777217", "16777216", "16777217.0000000000000000000001")]
    [DataRow("double", "1e400", "INF", "1e308")]
    [DataRow("dateTime", "1999-12-31T24:00:00Z", "2000-01-01T01:00:00.0+01:00", "2000-01-01T00:00:00")]
    [DataRow("dateTime", "-0001-12-31T24:00:00", "0001-01-01T00:00:00", "-0001-01-01T00:00:00")]
    [DataRow(
        "dateTime",
        "99999999999999999999-12-31T24:00:00",
        "100000000000000000000-01-01T00:00:00",
        "0001-01-01T00:00:00"
    )]
    [DataRow("date", "2000-01-02+12:00", "2000-01-01-12:00", "2000-01-01Z")]
    [DataRow("time", "24:00:00", "00:00:00", "00:00:00Z")]
    [DataRow("duration", "P1Y1D", "P12MT1439M60.0S", "P366D")]
    [DataRow("duration", "-P0D", "PT0S", "-PT0.1S")]
    [DataRow("hexBinary", "0a", "0A", "000A")]
    [DataRow("base64Binary", "Q Q==", "QQ==", "qQ==")]
    [DataRow("QName", "p:a", "same:a", "a")]
    [DataRow("normalizedString", "a\tb", "a b", "a  b")]
    [DataRow("NMTOKENS", " a\n b", "a b", "ab")]
    public void ValuesAreEqualHoweverWritten(string name, string text, string same, string other)
    {
        Assert.AreEqual(Read(name, text), Read(name, same));
        Assert.AreEqual(Read(name, text).GetHashCode(), Read(name, same).GetHashCode());
        Assert.AreNotEqual(Read(name, text), Read(name, other));
    }

    [TestMethod]
    public void OnlyTypesOfOnePrimitiveShareValues()
    {
        string[] primitives = ["string", "anyURI", "decimal", "float", "double", "hexBinary", "base64Binary", "gYear"];
        Assert.HasCount(primitives.Length, primitives.Select(name => Read(name, "1234")).Distinct());
        Assert.AreEqual(Read("decimal", "1.0"), Read("byte", "1"));
        Assert.AreEqual(Read("string", "a"), Read("ID", " a "));
    }

    [TestMethod]
    [DataRow("decimal", "-10", "-9.9", -1)]
    [DataRow("decimal", "0.1", "0.09", 1)]
    [DataRow("double", "NaN", "INF", null)]
    [DataRow("double", "NaN", "NaN", 0)]
    [DataRow("dateTime", "2000-01-01T00:00:00", "2000-01-01T14:00:00Z", null)]
    [DataRow("dateTime", "2000-01-01T00:00:00", "2000-01-01T14:00:00.001Z", -1)]
    [DataRow("dateTime", "2000-01-01T14:00:01", "2000-01-01T00:00:00Z", 1)]
    [DataRow("gYear", "-10000000000000000000000", "-9999999999999999999999", -1)]
    [DataRow("duration", "P1M", "P27D", 1)]
    [DataRow("duration", "P1M", "P28D", null)]
    [DataRow("duration", "P1M", "P31D", null)]
    [DataRow("duration", "P1M", "P31DT0.1S", -1)]
    [DataRow("duration", "-P1Y", "-P367D", 1)]
    [DataRow("duration", "-PT1.5S", "-PT1.25S", -1)]
    [DataRow("duration", "P400000000000000000000Y", "P146097000000000000000001D", -1)]
    public void OrderIsPartial(string name, string left, string right, int? expected)
    {
        int? order = ((AtomicType)BuiltInTypes.Find(name)).Syntax.Primitive.Compare(left, right);
        Assert.AreEqual(expected, order is null ? null : Math.Sign(order.Value));
    }

    [TestMethod]
    public void MillionsOfDigitsAreExact()
    {
        string nines = new('9', 2_000_000);
        string next = "1" + new string('0', nines.Length);
        Assert.AreEqual(Read("dateTime", $"{nines}-12-31T24:00:00"), Read("dateTime", $"{next}-01-01T00:00:00"));
        Assert.AreEqual(Read("duration", $"P{nines}Y12M"), Read("duration", $"P{next}Y"));
        Assert.AreEqual(Read("double", $"{next}e-{nines.Length}"), Read("double", "1"));
        Assert.IsLessThan(0, Primitive.Decimal.Compare(nines, next).Value);
    }

    [TestMethod]
    public void WholeNumbersAgreeWithBigInteger()
    {
        static BigInteger Value(WholeNumber number) =>
            Enumerable
                .Reverse(number.Limbs.ToArray())
                .Aggregate((BigInteger)number.Top, (sum, limb) => sum * BigInteger.Pow(10, 18) + limb);

        var random = new Random(3);
        for (int i = 0; i < 5000; i++)
        {
            string left = "0" + new string(random.GetItems("00991".AsSpan(), random.Next(60)));
            string right = "0" + new string(random.GetItems("09".AsSpan(), random.Next(60)));
            int factor = random.Next(-200_000, 200_000) >> random.Next(20);
            int divisor = random.Next(1, 5000);
            BigInteger expected =
                BigInteger.Parse(left, CultureInfo.InvariantCulture) * factor
                - BigInteger.Parse(right, CultureInfo.InvariantCulture);
            WholeNumber actual = WholeNumber.Of(left) * factor - WholeNumber.Of(right);
            (WholeNumber quotient, int remainder) = actual.DivideBy(divisor);
            Assert.AreEqual((expected, expected.Sign), (Value(actual), actual.Sign));
            Assert.AreEqual(expected, Value(quotient) * divisor + remainder);
            Assert.IsInRange(0, divisor - 1, remainder);
            Assert.AreEqual(actual.Top, (quotient * divisor + remainder).Top);
        }
    }

    private static SimpleValue Read(string name, string text)
    {
        Assert.IsTrue(
            BuiltInTypes.Find(name).TryRead(text, Namespaces, out SimpleValue value, out string cause),
            cause
        );
        return value;
    }

    private static XmlNamespaceManager Bound()
    {
        var namespaces = new XmlNamespaceManager(new NameTable());
        namespaces.AddNamespace("p", "urn:p");
        namespaces.AddNamespace("same", "urn:p");
        return namespaces;
    }
}
