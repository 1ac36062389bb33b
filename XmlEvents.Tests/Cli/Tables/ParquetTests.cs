using System.Xml.Linq;
using DuckDB.NET.Data;

namespace XmlEvents.Tests;

/// <summary>Parquet, as DuckDB reads it.</summary>
[TestClass]
public sealed class ParquetTests : IDisposable
{
    private const string Types = "select column_name, column_type from (describe from FILE)";

    private static readonly string Kinds = Path.Join(AppContext.BaseDirectory, "Fixtures", "Tables", "kinds");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void FoundColumnsAreTextAndListsKeepTheirNesting()
    {
        string error = Write(
            "<i a.b='1'><g><v k='x'>1</v><v>2</v></g><g/><g><v xsi:nil='true'/></g><e/></i><i><g><v>é</v></g></i><i/>"
        );

        Assert.AreEqual("", error);
        Assert.AreEqual("@a.b VARCHAR\ng/v VARCHAR[][]\ng/v/@k VARCHAR[][]\ne VARCHAR", Query(Types));
        Assert.AreEqual(
            "1 [[1, 2], [], [NULL]] [[x, NULL], [], [NULL]] \nNULL [[é]] [[NULL]] NULL\nNULL [] [] NULL",
            Query("from FILE")
        );
    }

    [TestMethod]
    public void FieldsAreColumns()
    {
        Write(
            "<i k='1'><t>a</t><t>b</t></i><i/>",
            "--field t=t --field k=@k --field none=x --array k "
                + "--xpath n=count(t) --xpath has=boolean(t) --source-field s"
        );

        Assert.AreEqual("t VARCHAR[]\nk VARCHAR[]\nnone VARCHAR\nn DOUBLE\nhas BOOLEAN\ns VARCHAR", Query(Types));
        Assert.AreEqual("[a, b] [1] NULL 2.0 true in.xml\n[] [] NULL 0.0 false in.xml", Query("from FILE"));
    }

    [TestMethod]
    [DataRow("", "#text VARCHAR")]
    [DataRow("--field a=a", "a VARCHAR")]
    public void NoRecordsMakeAFileWithoutRows(string flags, string types)
    {
        Write("", flags);

        Assert.AreEqual((types, "0"), (Query(Types), Query("select count(*) from FILE")));
    }

    [TestMethod]
    public void ASchemaTypesTheColumns()
    {
        Assert.AreEqual("", Export([Kinds + ".xml", "--select", "row", "--schema", Kinds + ".xsd"]));
        Assert.AreEqual(
            """
            @id INTEGER
            text VARCHAR
            flag BOOLEAN
            count BIGINT
            huge DECIMAL(38,0)
            price DECIMAL(18,2)
            single FLOAT
            double DOUBLE
            day DATE[]
            time TIME
            instant TIMESTAMP WITH TIME ZONE
            clock TIMESTAMP_NS
            hex BLOB
            base64 BLOB
            span VARCHAR
            """,
            Query(Types)
        );
        Assert.AreEqual(
            "7 007 true -9223372036854775808 -123456789012345678901234567890 -0.50 1500.0 -inf "
                + "[2024-02-29, 0001-01-01] 13:05:00.25 2024-03-01 00:00:00 1969-12-31 23:59:59.1234567 JK hi! P1M\n"
                + "2 é false NULL 5 12.00 0.1 0.1 [9999-12-31] 00:00:00 "
                + "1900-01-01 00:00:00.000001 2024-01-01 00:00:00   PT1S",
            Query("select * replace (make_timestamp(epoch_us(instant)) as instant) from FILE")
        );

        // A reader skips a row group by its least and greatest values, so a wrong one would lose these rows.
        Assert.AreEqual(
            "7",
            Query(
                "select \"@id\" from FILE where instant > '2024-01-01 00:00:00Z' "
                    + "and clock < '1970-01-01' and huge < 0 and price < 0"
            )
        );
    }

    [TestMethod]
    public void ASchemaTypesFields()
    {
        string[] fields = "--field y=../@year --field id=@id --field p=//price --field all=.".Split(' ');
        Export([Kinds + ".xml", "--select", "row", "--schema", Kinds + ".xsd", .. fields]);

        Assert.AreEqual("y INTEGER\nid INTEGER\np DECIMAL(18,2)\nall VARCHAR", Query(Types));
        Assert.AreEqual("2024 7 -0.50\n2024 2 12.00", Query("select y, id, p from FILE"));
    }

    [TestMethod]
    [DataRow(
        "decimal",
        "1.5 0.0000000000000000000001",
        "DECIMAL(38,22)",
        "1.5000000000000000000000 0.0000000000000000000001",
        ""
    )]
    [DataRow("unsignedLong", "18446744073709551615", "DECIMAL(38,0)", "18446744073709551615", "")]
    [DataRow("integer", "1 123456789012345678901234567890123456789", "VARCHAR", null, "more than 38 digits")]
    [DataRow("float", "1 1E99", "VARCHAR", null, "1E99.*range")]
    [DataRow("date", "2024-01-01 2024-01-02+01:00", "VARCHAR", null, "zone")]
    [DataRow("date", "12024-01-01", "VARCHAR", null, "years")]
    [DataRow("time", "10:00:00Z", "VARCHAR", null, "zone")]
    [DataRow("time", "10:00:00.1234567", "TIME_NS", null, "")]
    [DataRow("dateTime", "2024-01-01T00:00:00+01:00 2024-01-01T00:00:00", "VARCHAR", null, "some have none")]
    [DataRow("dateTime", "2024-01-01T00:00:00.1234567 1500-01-01T00:00:00", "VARCHAR", null, "nanoseconds")]
    [DataRow("dateTime", "2024-01-01T00:00:00.12345678", "VARCHAR", null, "rounded")]
    public void NoValueChangesToFitItsColumn(string declared, string values, string type, string expected, string why)
    {
        string error = WriteTyped(declared, string.Concat(values.Split(' ').Select(value => $"<i>{value}</i>")));

        Assert.AreEqual($"#text {type}", Query(Types));
        Assert.AreEqual(expected ?? values, Query("from FILE").Replace('\n', ' '));
        Assert.MatchesRegex(why == "" ? @"\A\z" : $@"\Ain.xml:1:\d+: warning Lossy: .*as text.*{why}.*\n\z", error);
    }

    [TestMethod]
    [DataRow("time", "10:00:00", "TIME_MICROS")]
    [DataRow("dateTime", "2024-01-01T00:00:00", "TIMESTAMP_MICROS")]
    [DataRow("dateTime", "2024-01-01T00:00:00Z", "TIMESTAMP_MICROS")]
    [DataRow("dateTime", "2024-01-01T00:00:00.1234567Z", "NULL")]
    [DataRow("date", "2024-01-01", "DATE")]
    [DataRow("decimal", "1.5", "DECIMAL")]
    [DataRow("string", "a", "UTF8")]
    public void ALogicalTypeHasItsConvertedType(string declared, string value, string converted)
    {
        WriteTyped(declared, $"<i>{value}</i>");

        Assert.AreEqual(converted, Query("select converted_type from parquet_schema(FILE) where name = '#text'"));
    }

    [TestMethod]
    [DataRow("double", "NaN 2 1", "1.0 2.0")]
    [DataRow("float", "1 NaN 3", "1.0 3.0")]
    [DataRow("double", "NaN", "NULL NULL")]
    [DataRow("double", "0", "-0.0 0.0")]
    public void BoundsLeaveOutNaN(string declared, string values, string bounds)
    {
        WriteTyped(declared, string.Concat(values.Split(' ').Select(value => $"<i>{value}</i>")));

        Assert.AreEqual(bounds, Query("select stats_min_value, stats_max_value from parquet_metadata(FILE)"));
        Assert.AreEqual(bounds, Query("select stats_min, stats_max from parquet_metadata(FILE)"));
    }

    [TestMethod]
    public void AZoneBecomesUtcWithAWarning()
    {
        string error = WriteTyped("dateTime", "<i>1970-01-01T01:00:01+01:00</i>");

        Assert.AreEqual("1000", Query("select epoch_ms(\"#text\") from FILE"));
        Assert.MatchesRegex("Lossy.*UTC", error);
    }

    [TestMethod]
    [DataRow("<i xsi:type='xs:int'>1</i><i xsi:type='xs:long'>2</i>", "BIGINT", "")]
    [DataRow("<i xsi:type='xs:int'>1</i><i xsi:type='xs:date'>2024-01-01</i>", "VARCHAR", "different types")]
    public void AnElementMayNameItsType(string records, string type, string warning)
    {
        string error = WriteTyped("anySimpleType", records);

        Assert.AreEqual($"@xsi:type VARCHAR\n#text {type}", Query(Types));
        Assert.MatchesRegex(warning == "" ? @"\A\z" : warning, error);
    }

    [TestMethod]
    public void RowGroupsAreBoundedByBytesAndTheSameOnAnyNumberOfThreads()
    {
        string records =
            Tabled.Repeat(600, n => $"<i n='{n}'><t>{new string('x', 50_000)}</t></i>") + "<i><t/><t/></i>";
        Write(records, "--threads 1");
        byte[] first = File.ReadAllBytes(_folder.PathOf("out.parquet"));
        Write(records, "--threads 4");

        CollectionAssert.AreEqual(first, File.ReadAllBytes(_folder.PathOf("out.parquet")));
        Assert.AreEqual("2", Query("select num_row_groups from parquet_file_metadata(FILE)"));
        Assert.AreEqual(
            "601 600 30000000",
            Query(
                "select count(*), count(*) filter (\"@n\"::int = file_row_number), sum(length(t[1])) "
                    + "from read_parquet(FILE, file_row_number = true)"
            )
        );
    }

    [TestMethod]
    public void TextIsFoundWhateverItsOrderInUtf16()
    {
        Write("<i>\U0001F600</i><i>\uFF21</i>");

        Assert.AreEqual("\U0001F600", Query("from FILE where \"#text\" = '\U0001F600'"));
    }

    [TestMethod]
    public void RandomRecordsKeepEveryValueInItsPlace()
    {
        var random = new Random(1);
        XElement Make(string name, int depth) =>
            new(
                name,
                random.Next(3) == 0 ? new XAttribute("k", random.Next(100)) : null,
                depth == 3
                    ? $"é{random.Next(100)}"
                    : Enumerable
                        .Range(0, random.Next(4))
                        .Select(_ => Make("a", depth + 1))
                        .Concat(Enumerable.Range(0, random.Next(2)).Select(_ => Make("b", depth + 1)))
                        .ToArray()
            );

        // Only a repeats.
        static string Spell(XElement element, string[] steps) =>
            steps switch
            {
                [] => element?.Value ?? "NULL",
                ["@k"] => element?.Attribute("k")?.Value ?? "NULL",
                ["b", .. var rest] => Spell(element?.Element("b"), rest),
                _ => $"[{string.Join(", ", (element?.Elements("a") ?? []).Select(each => Spell(each, steps[1..])))}]",
            };

        XElement[] records = [.. Enumerable.Range(0, 300).Select(_ => Make("i", 0))];
        Write(string.Concat(records.AsEnumerable()));
        string[] columns = Query("select column_name from (describe from FILE)").Split('\n');

        Assert.HasCount(15 + 8, columns);
        Assert.AreEqual(
            string.Join(
                '\n',
                records.Select(record => string.Join(' ', columns.Select(column => Spell(record, column.Split('/')))))
            ),
            Query("from FILE")
        );
    }

    [TestMethod]
    public void ATerminalIsRefused()
    {
        ToolRun run = Tabled.Run("<i/>", "--format parquet --output /dev/tty");

        Assert.AreEqual(2, run.ExitCode);
        Assert.Contains("not written to a terminal", run.Error);
    }

    private string WriteTyped(string type, string records)
    {
        _folder.Write(
            "s.xsd",
            $"<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='r'><complexType><sequence>"
                + $"<element name='i' type='{type}' maxOccurs='unbounded'/></sequence></complexType></element></schema>"
        );
        return Write(records, "--schema s.xsd");
    }

    private string Write(string records, string flags = "")
    {
        _folder.Write("in.xml", $"<r {Tabled.Xsi} xmlns:xs='http://www.w3.org/2001/XMLSchema'>{records}</r>");
        return Export($"in.xml --select i {flags}".TrimEnd().Split(' '));
    }

    /// <summary>Returns the warnings.</summary>
    private string Export(string[] arguments)
    {
        ToolRun run = Tool.Run(_folder, ["records", .. arguments, "--format", "parquet", "--output", "out.parquet"]);
        Assert.AreEqual(0, run.ExitCode, run.Error);
        return run.Error;
    }

    /// <summary>The rows as DuckDB spells them, one a line.</summary>
    private string Query(string query)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        query = query.Replace("FILE", $"'{_folder.PathOf("out.parquet")}'", StringComparison.Ordinal);
        command.CommandText = $"select coalesce(columns(*)::varchar, 'NULL') from ({query})";
        using DuckDBDataReader reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(string.Join(' ', Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)));
        }

        return string.Join('\n', rows);
    }
}
