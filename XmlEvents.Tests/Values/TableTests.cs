using System.Data;
using System.Data.Common;
using System.IO.Pipelines;

namespace XmlEvents.Tests;

[TestClass]
public sealed class TableTests
{
    private const string Shop =
        "<shop><item id='1'><name>Fog</name><price>12.50</price><day>2024-02-29</day><data>AQID</data></item>"
        + "<item id='2'/></shop>";

    private static readonly RecordColumn[] Number = [RecordColumn.Of<int>("n", ".")];

    private static readonly RecordColumn[] Columns =
    [
        RecordColumn.Of<int>("id", "@id"),
        RecordColumn.Of<string>("name", "name"),
        RecordColumn.Of<decimal?>("price", "price"),
        RecordColumn.Of<DateOnly?>("day", "day"),
        RecordColumn.Of("data", "data", Convert.FromBase64String),
        RecordColumn.Of("number", item => item.Number),
    ];

    [TestMethod]
    public void DataTableLoadsTheSchemaAndTheRows()
    {
        using DbDataReader rows = Open(Shop, Columns);
        const string Schema =
            "id Int32 False | name String True | price Decimal True | day DateOnly True | "
            + "data Byte[] True | number Int64 False";
        Assert.AreEqual(
            Schema,
            Scan.Joined(rows.GetColumnSchema().Select(c => $"{c.ColumnName} {c.DataType.Name} {c.AllowDBNull}"))
        );

        using var table = new DataTable();
        table.Load(rows);

        Assert.AreEqual(
            Schema,
            Scan.Joined(
                table.Columns.Cast<DataColumn>().Select(c => $"{c.ColumnName} {c.DataType.Name} {c.AllowDBNull}")
            )
        );
        CollectionAssert.AreEqual(
            new object[] { 1, "Fog", 12.50m, new DateOnly(2024, 2, 29) },
            table.Rows[0].ItemArray[..4]
        );
        CollectionAssert.AreEqual(
            new object[] { 2, DBNull.Value, DBNull.Value, DBNull.Value, DBNull.Value, 2L },
            table.Rows[1].ItemArray
        );
        Assert.IsTrue(rows.IsClosed);
    }

    [TestMethod]
    public void GettersTakeOnlyTheirColumnsType()
    {
        using DbDataReader rows = Open(Shop, Columns);
        Assert.ThrowsExactly<InvalidOperationException>(() => rows.GetValue(0));
        Assert.IsTrue(rows.HasRows && rows.Read());
        Assert.AreEqual((1, "Fog", 12.50m, 1L), (rows.GetInt32(0), rows["NAME"], rows.GetDecimal(2), rows.GetInt64(5)));
        Assert.AreEqual(12.50m, rows.GetFieldValue<decimal?>(2));
        Assert.Contains("'id'", Assert.ThrowsExactly<InvalidCastException>(() => rows.GetString(0)).Message);
        Assert.ThrowsExactly<IndexOutOfRangeException>(() => rows.GetOrdinal("none"));

        byte[] bytes = new byte[4];
        char[] chars = new char[2];
        Assert.AreEqual(
            (3L, 2L, 0L),
            (rows.GetBytes(4, 0, null, 0, 0), rows.GetBytes(4, 1, bytes, 1, 3), rows.GetBytes(4, 9, bytes, 0, 4))
        );
        Assert.AreEqual(2, rows.GetChars(1, 0, chars, 0, 2));
        Assert.AreEqual(("00020300", "Fo"), (Convert.ToHexString(bytes), new string(chars)));

        Assert.IsTrue(rows.Read() && rows.IsDBNull(2));
        Assert.IsNull(rows.GetFieldValue<decimal?>(2));
        Assert.Contains("IsDBNull", Assert.ThrowsExactly<InvalidCastException>(() => rows.GetDecimal(2)).Message);
        Assert.IsFalse(rows.Read() || rows.Read() || rows.NextResult());
    }

    [TestMethod]
    public async Task RowsComeInOrderHoweverTheTableIsOpenedAndRead()
    {
        XmlSource[] Two() => [RecordLog.Source(Feed.Of(300)), RecordLog.Source(Feed.Of(5))];
        foreach (
            (bool opensAsync, bool readsAsync) in new[] { (false, false), (false, true), (true, false), (true, true) }
        )
        {
            await using DbDataReader rows = opensAsync
                ? await XmlRecords.OpenTableAsync(Two(), "item", Number, Feed.Parallel)
                : XmlRecords.OpenTable(Two(), "item", Number, Feed.Parallel);
            List<string> seen = [];
            while (readsAsync ? await rows.ReadAsync() : rows.Read())
            {
                seen.Add($"{rows.GetInt32(0)}");
            }

            Feed.AssertAre([.. Feed.Numbers(1, 300), .. Feed.Numbers(1, 5)], seen);
        }
    }

    [TestMethod]
    public void AColumnReachesAnAncestorsEarlierChild()
    {
        string items = string.Concat(Enumerable.Repeat("<item/>", 40));
        string xml = $"<r><g><n>1</n>{items}</g><g>{items}</g><g>\n<n>x</n><item/></g><g><n>4</n>{items}</g></r>";
        List<BadRecord> bad = [];
        using DbDataReader rows = Open(
            xml,
            [RecordColumn.Of<int?>("n", "../n")],
            Feed.Parallel with
            {
                OnBadRecord = bad.Add,
            }
        );

        Assert.AreEqual("[1, 40] | [, 40] | [4, 40]", Scan.Joined(rows.Cast<IDataRecord>().CountBy(row => row[0])));
        Assert.AreEqual((2L, "/r/g/n"), (bad.Single().Problem.Line, bad[0].Problem.Path));
    }

    [TestMethod]
    public void ABadValueIsSkippedOrEndsTheTableForGood()
    {
        string xml = Feed.Of(20, n => n == 3 ? "<item>x</item>" : null);
        List<BadRecord> bad = [];
        using DbDataReader skipping = Open(xml, Number, Feed.Parallel with { OnBadRecord = bad.Add });
        Assert.AreEqual((19, 3L), (skipping.Cast<IDataRecord>().Count(), bad.Single().Number));

        using DbDataReader strict = Open(xml, Number);
        Assert.IsTrue(strict.Read() && strict.Read());
        Assert.AreEqual(4, Assert.ThrowsExactly<XmlScanException>(() => strict.Read()).Line);
        Assert.ThrowsExactly<XmlScanException>(() => strict.Read());
        Assert.ThrowsExactly<InvalidOperationException>(() => strict.GetValue(0));
    }

    [TestMethod]
    public void OnlyAColumnThatNeverMatchedIsWarnedOf()
    {
        List<XmlProblem> warnings = [];
        var options = new RecordOptions { OnWarning = warnings.Add };
        using DbDataReader rows = Open(Shop, [.. Columns, RecordColumn.Of<string>("total", "totl")], options);
        Assert.AreEqual(2, rows.Cast<IDataRecord>().Count());
        Assert.AreEqual(XmlErrorCode.NoMatch, warnings.Single().Code);
        Assert.Contains("'totl' of the column 'total'", warnings[0].Message);

        warnings.Clear();
        using DbDataReader none = Open("<shop/>", Columns, options);
        Assert.IsFalse(none.HasRows || none.Read());
        Assert.Contains("selector", warnings.Single().Message);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task DisposingStopsTheWorkersAndClosesTheFile(bool isAsync)
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.xml", Feed.Of(20_000));
        int made = 0;
        RecordColumn[] counting = [RecordColumn.Of("n", _ => Interlocked.Increment(ref made))];
        DbDataReader rows = isAsync
            ? await XmlRecords.OpenTableAsync(file, "item", counting, Feed.Parallel)
            : XmlRecords.OpenTable(file, "item", counting, Feed.Parallel);

        await rows.DisposeAsync();
        rows.Dispose();

        Assert.IsLessThan(1000, made);
        Assert.ThrowsExactly<ObjectDisposedException>(() => rows.Read());
        File.Open(file, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
    }

    [TestMethod]
    public async Task CancellingInterruptsAStalledRead()
    {
        var pipe = new Pipe();
        await pipe.Writer.WriteAsync(Scan.Bytes($"<feed><!--{new string(' ', 5000)}--><item>1</item>"));
        using var opening = new CancellationTokenSource();
        await using DbDataReader rows = await XmlRecords.OpenTableAsync(
            XmlSource.FromStream(pipe.Reader.AsStream()),
            "item",
            Number,
            null,
            opening.Token
        );
        await opening.CancelAsync();
        Assert.IsTrue(await rows.ReadAsync());

        using var reading = new CancellationTokenSource();
        Task<bool> stalled = rows.ReadAsync(reading.Token);
        Assert.IsFalse(stalled.IsCompleted);
        await reading.CancelAsync();

        Assert.AreEqual(
            reading.Token,
            (await Assert.ThrowsAsync<OperationCanceledException>(() => stalled)).CancellationToken
        );
        await Assert.ThrowsAsync<OperationCanceledException>(() => rows.ReadAsync());
    }

    [TestMethod]
    public void MistakesShowOnOpening()
    {
        Assert.ThrowsExactly<ArgumentException>(() => Open(Shop, []));
        Assert.ThrowsExactly<ArgumentException>(() => Open(Shop, [.. Number, RecordColumn.Of<int>("N", "@id")]));
        Assert.ThrowsExactly<ArgumentException>(() => RecordColumn.Of<int>("n", "count(a)"));
        Assert.AreEqual(
            XmlErrorCode.NotFound,
            Assert.ThrowsExactly<XmlScanException>(() => XmlRecords.OpenTable("no-such.xml", "item", Number)).Code
        );
    }

    private static DbDataReader Open(string xml, RecordColumn[] columns, RecordOptions options = null) =>
        XmlRecords.OpenTable(RecordLog.Source(xml), "item", columns, options ?? Feed.Parallel);
}
