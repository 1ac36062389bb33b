using System.Net;

namespace XmlEvents.Tests;

[TestClass]
public sealed class HttpStatusRouteTests
{
    [TestMethod]
    public void RecordsGiveTheStatus()
    {
        using var server = LoopbackServer.Replying(Reply.Error(410));

        AssertGone(() => XmlRecords.Count(server.Source(), "i"));
        AssertGone(() => XmlRecords.Count([server.Source(), server.Source()], "i"));
        AssertGone(() => XmlRecords.Split(server.Source(), "i", 2));
    }

    [TestMethod]
    [DataRow("<!DOCTYPE a SYSTEM 'URL'><a/>", ValidationMode.Dtd)]
    [DataRow("<!DOCTYPE a [<!ENTITY % e SYSTEM 'URL'>%e;]><a/>", ValidationMode.Dtd)]
    [DataRow("<!DOCTYPE a [<!ENTITY e SYSTEM 'URL'>]><a>&e;</a>", ValidationMode.Off)]
    [DataRow(
        "<a xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:noNamespaceSchemaLocation='URL'/>",
        ValidationMode.Schema
    )]
    public void FetchesGiveTheStatus(string xml, ValidationMode validation)
    {
        using var server = LoopbackServer.Replying(Reply.Error(410));
        var options = new ScannerOptions { Fetch = new HttpFetcher("127.0.0.1").Fetch, Validation = validation };
        xml = xml.Replace("URL", $"http://ann:hunter2@{server.Address.Authority}/a", StringComparison.Ordinal);

        AssertGone(() => XmlScanner.StringDom(xml, options));
    }

    private static void AssertGone(Action read)
    {
        var error = Assert.ThrowsExactly<XmlScanException>(read);
        Assert.AreEqual(HttpStatusCode.Gone, error.StatusCode, error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
    }
}
