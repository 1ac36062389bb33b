using System.Data.Common;

namespace XmlEvents.Tests;

/// <summary>Counts and tables warn of records inside records.</summary>
[TestClass]
public sealed class NestedRecordTests
{
    private const string Xml = "<r><i k='1'><g><i/></g><j/></i><i><i k='2'/></i></r>";

    [TestMethod]
    [DataRow("i", "1:16 /r/i/g/i")]
    [DataRow("j|i", "1:16 /r/i/g/i")]
    [DataRow("/r/i|j", "1:24 /r/i/j")]
    [DataRow("/r/i|/r/i/i", "1:35 /r/i/i")]
    [DataRow("r/i|i/i[@k]", "1:35 /r/i/i")]
    [DataRow("/r/i|g/*", "1:16 /r/i/g/i")]
    [DataRow("/r/i|i/*", "1:13 /r/i/g")]
    [DataRow("/r/i", "")]
    [DataRow("r/*", "")]
    [DataRow("i[@k]", "")]
    public void TheFirstIsWarnedOf(string selector, string place)
    {
        Assert.AreEqual(place, Places(options => XmlRecords.Count(XmlSource.FromString(Xml), selector, options)));
        Assert.AreEqual(
            place,
            Places(options =>
                XmlRecords.Count(
                    XmlSource.FromString(Xml),
                    selector,
                    options with
                    {
                        Scanner = new() { Hook = (node, _) => node },
                    }
                )
            )
        );
        Assert.AreEqual(place, Places(options => Rows(Xml, selector, options)));
        Assert.AreEqual(
            "",
            Places(options => XmlRecords.Read(XmlSource.FromString(Xml), selector, options).LongCount())
        );
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(4)]
    public void ThePlaceIsTheSameOnAnyNumberOfThreads(int threads)
    {
        string xml = $"<r>{Inputs.Times("<i>a</i>\n", 90_000)}{Inputs.Times("<i><i/></i>\n", 90_000)}</r>";

        Assert.AreEqual(
            "90001:4 /r/i/i",
            Places(options => XmlRecords.Count(XmlSource.FromString(xml), "i", options with { Threads = threads }))
        );
        Assert.AreEqual("90001:4 /r/i/i", Places(options => Rows(xml, "i", options with { Threads = threads })));
    }

    [TestMethod]
    public void ARecordThatLacksItsEndTagHoldsNoOther() =>
        Assert.AreEqual(
            "",
            Places(options =>
                XmlRecords.Count(
                    XmlSource.FromString("<r><i><i/><i/></r>"),
                    "i",
                    options with
                    {
                        OnBadRecord = _ => { },
                    }
                )
            )
        );

    private static long Rows(string xml, string selector, RecordOptions options)
    {
        using DbDataReader table = XmlRecords.OpenTable(
            XmlSource.FromString(xml),
            selector,
            [RecordColumn.Of("n", record => record.Number)],
            options
        );
        return table.Cast<DbDataRecord>().LongCount();
    }

    private static string Places(Func<RecordOptions, long> job)
    {
        List<XmlProblem> warnings = [];
        Assert.IsGreaterThan(0, job(new() { OnWarning = warnings.Add }));
        return Scan.Joined(
            warnings
                .Where(each => each.Code == XmlErrorCode.Lossy)
                .Select(each => $"{each.Line}:{each.Column} {each.Path}")
        );
    }
}
