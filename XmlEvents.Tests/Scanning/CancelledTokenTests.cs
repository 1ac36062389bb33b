namespace XmlEvents.Tests;

/// <summary>A token that is already cancelled ends every async call, over every kind of source.</summary>
[TestClass]
public sealed class CancelledTokenTests
{
    private const string Xml = "<r><a/></r>";

    [TestMethod]
    [DataRow("string")]
    [DataRow("bytes")]
    [DataRow("reader")]
    [DataRow("stream")]
    [DataRow("file")]
    [DataRow("empty")]
    public async Task EveryCallIsCancelled(string kind)
    {
        using var folder = new TempFolder();
        using var parser = new XmlPushParser();
        folder.Write("in.xml", Xml);
        var token = new CancellationToken(canceled: true);
        Func<XmlSource, Task>[] calls =
        [
            source => XmlScanner.SourceDomAsync(source, null, token),
            source => XmlScanner.SourceSaxAsync(source, new Idle(), 0, null, token),
            source => XmlScanner.SourceSaxAsync(source, new XmlFold<int, int>().OnElement(_ => 0), 0, null, token),
            source => XmlRecords.CountAsync(source, "a", null, token),
            source => XmlRecords.CountAsync([source], "a", null, token),
            source => XmlRecords.SplitAsync(source, "a", 2, null, token),
            source => XmlRecords.RewriteAsync(source, Stream.Null, "a", record => record, null, token),
            source => XmlRecords.ReadAsync(source, "a", null, token).ToListAsync().AsTask(),
            source => XmlRecords.ReadAsync([source], "a", null, token).ToListAsync().AsTask(),
            source => XmlRecords.DeserializeAsync<string>(source, "a", null, token).ToListAsync().AsTask(),
            source => XmlRecords.OpenTableAsync(source, "a", [RecordColumn.Of<string>("a", ".")], null, token),
            source => new XmlValidator().ValidateAsync(source, token),
            source => new XmlValidator().ValidateAsync([source], token).ToListAsync().AsTask(),
            source => source.EntriesAsync(null, null, token).ToListAsync().AsTask(),
            source => parser.ReadAsync(source, null, token).ToListAsync().AsTask(),
        ];

        foreach ((int index, Func<XmlSource, Task> call) in calls.Index())
        {
            XmlSource source = kind switch
            {
                "string" => XmlSource.FromString(Xml),
                "bytes" => XmlSource.FromBytes(Scan.Bytes(Xml)),
                "reader" => XmlSource.FromTextReader(new StringReader(Xml)),
                "stream" => XmlSource.FromStream(new MemoryStream(Scan.Bytes(Xml))),
                "file" => XmlSource.FromFile(Path.Join(folder.Root, "in.xml")),
                _ => XmlSource.FromString(""),
            };
            await Assert.ThrowsAsync<OperationCanceledException>(() => call(source), $"call {index}");
        }
    }

    private sealed class Idle : SaxHandler<int>;
}
