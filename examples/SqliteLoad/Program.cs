using System.Data.Common;
using System.Globalization;
using Microsoft.Data.Sqlite;
using XmlEvents;

// Loads the items of many shops into an SQLite database, whose table is made from the reader's own schema.
const int Shops = 20;
const int ItemsPerShop = 1000;
DirectoryInfo job = Directory.CreateTempSubdirectory("shops-");
try
{
    string file = Path.Join(job.FullName, "shops.xml");
    WriteSample(file);

    RecordColumn[] columns =
    [
        RecordColumn.Of<long>("id", "@id"),
        RecordColumn.Of<string>("shop", "../name"),
        RecordColumn.Of<decimal>("price", "price"),
        RecordColumn.Of<DateOnly?>("sold", "sold"),
    ];
    List<BadRecord> bad = [];
    var options = new RecordOptions { OnBadRecord = bad.Add, OnWarning = Console.WriteLine };

    using var database = new SqliteConnection($"Data Source={Path.Join(job.FullName, "shops.db")};Pooling=False");
    database.Open();
    using (DbDataReader rows = XmlRecords.OpenTable(file, "item", columns, options))
    {
        Load(database, rows);
    }

    bad.ForEach(record => Console.WriteLine($"Skipped: {record.Problem}"));
    using var query = new SqliteCommand(
        "SELECT format('%d items in %d shops, %d sold, for %.2f', "
            + "count(*), count(DISTINCT shop), count(sold), sum(price)) FROM items",
        database
    );
    object? summary = query.ExecuteScalar();
    Console.WriteLine(summary);
    return summary is "20000 items in 20 shops, 5000 sold, for 50000.00" && bad.Count == 1 ? 0 : 1;
}
finally
{
    job.Delete(recursive: true);
}

static void Load(SqliteConnection database, DbDataReader rows)
{
    IReadOnlyList<DbColumn> schema = rows.GetColumnSchema();
    using SqliteTransaction transaction = database.BeginTransaction();
    using SqliteCommand command = database.CreateCommand();
    command.CommandText = $"CREATE TABLE items ({string.Join(", ", schema.Select(Declaration))})";
    command.ExecuteNonQuery();

    SqliteParameter[] values = [.. schema.Select(column => new SqliteParameter($"${column.ColumnName}", null))];
    command.CommandText = $"INSERT INTO items VALUES ({string.Join(", ", values.Select(each => each.ParameterName))})";
    command.Parameters.AddRange(values);
    while (rows.Read())
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i].Value = rows.GetValue(i);
        }

        command.ExecuteNonQuery();
    }

    transaction.Commit();
}

// SQLite has no decimals or dates, and keeps both exactly as text.
static string Declaration(DbColumn column) =>
    $"{column.ColumnName} {(column.DataType == typeof(long) ? "INTEGER" : "TEXT")}"
    + (column.AllowDBNull == true ? "" : " NOT NULL");

static void WriteSample(string file)
{
    using StreamWriter xml = File.CreateText(file);
    xml.WriteLine("<shops>");
    for (int shop = 0; shop < Shops; shop++)
    {
        xml.WriteLine($"<shop><name>Shop {shop}</name>");
        for (int item = 0; item < ItemsPerShop; item++)
        {
            string id = (shop * ItemsPerShop + item).ToString(CultureInfo.InvariantCulture);
            string sold = item % 4 == 0 ? "<sold>2024-02-29</sold>" : "";
            xml.WriteLine($"<item id='{id}'><price>2.50</price>{sold}</item>");
        }

        xml.WriteLine(shop == 7 ? "<item id='-1'><price>2,50</price></item></shop>" : "</shop>");
    }

    xml.WriteLine("</shops>");
}
