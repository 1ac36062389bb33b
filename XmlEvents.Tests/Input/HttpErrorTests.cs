using System.Net;
using System.Text;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class HttpErrorTests
{
    [TestMethod]
    [DataRow(400)]
    [DataRow(404)]
    [DataRow(503)]
    public void QuotesTheStartOfTheBodyAndGivesTheStatus(int status)
    {
        string start = "\u001b" + new string('é', 498) + "😀";
        XmlScanException error = ErrorOf(new(start + new string('z', 100_000)) { Status = status });

        Assert.Contains($@"'\u001B{start[1..]}…'", error.Message);
        Assert.AreEqual((HttpStatusCode)status, error.StatusCode);
        Assert.IsNull(Scan.Error("<a>").StatusCode);
    }

    [TestMethod]
    public void DecodesTheBody()
    {
        var reply = new Reply(Gzip(Encoding.Latin1.GetBytes("déjà\n")))
        {
            Status = 400,
            Headers = [("Content-Encoding", "gzip"), ("Content-Type", "text/plain; charset=iso-8859-1")],
        };

        Assert.EndsWith("It said: 'déjà'.", ErrorOf(reply).Message);
        Assert.EndsWith("400 Bad Request.", ErrorOf(reply with { Body = [] }).Message);
    }

    [TestMethod]
    public void ABrokenBodyLeavesTheStatus() =>
        Assert.AreEqual(HttpStatusCode.BadRequest, ErrorOf(Reply.Error(400) with { BreaksAfter = 3 }).StatusCode);

    [TestMethod]
    public async Task ACallersResponseStaysReadable()
    {
        using var server = LoopbackServer.Replying(Reply.Error(400));
        using var client = new HttpClient();
        using HttpResponseMessage response = await client.GetAsync(
            server.Address,
            HttpCompletionOption.ResponseHeadersRead
        );
        XmlScanException error = Fails(XmlErrorCode.ReadFailed, () =>
            XmlScanner.SourceDom(XmlSource.FromResponse(response))
        );

        Assert.Contains("Sorry", error.Message);
        Assert.AreEqual(HttpStatusCode.BadRequest, error.StatusCode);
        Assert.Contains("Sorry", await response.Content.ReadAsStringAsync());
    }

    [TestMethod]
    public void HidesTheCredentialsThatTheBodyRepeats()
    {
        string basic = Convert.ToBase64String("ann:hunter1"u8);
        using var server = LoopbackServer.Replying(
            new Reply($"{basic} hunter1 hunter2 hunter%2F3 hunter/3 hunter4 http://bob:hunter5@a.example/ 2024-13-01")
            {
                Status = 401,
            }
        );
        var address = new Uri($"http://ann:hunter1@{server.Address.Authority}/?apikey=hunter%2F3&day=2024-13-01");
        var options = new HttpSourceOptions
        {
            Headers = new Dictionary<string, string> { ["X-Key"] = "hunter2", ["Cookie"] = "a=b; s=hunter4" },
        };
        string text = Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(XmlSource.FromUri(address, options)))
            .ToString();

        Assert.Contains("'… … … … … … http://…@a.example/ 2024-13-01'", text);
        Assert.DoesNotContain("hunter", text);
    }

    [TestMethod]
    [DataRow(407, 1)]
    [DataRow(403, 1)]
    [DataRow(503, 4)]
    public void ARefusedTunnelShowsNoPasswordOfACallersProxy(int status, int requests)
    {
        using var proxy = LoopbackServer.Replying(Reply.Error(status));
        using var client = new HttpClient(
            new SocketsHttpHandler { Proxy = new WebProxy($"http://ann:hunter%202@{proxy.Address.Authority}") }
        );
        var source = XmlSource.FromUri(
            new($"https://{proxy.Address.Authority}/"),
            LoopbackServer.Impatient with
            {
                Client = client,
            }
        );
        XmlScanException error = Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(source));

        Assert.DoesNotContain("hunter", error.ToString());
        Assert.AreEqual((HttpStatusCode)status, error.StatusCode);
        Assert.HasCount(requests, proxy.Requests);
    }

    private static XmlScanException ErrorOf(Reply reply)
    {
        using var server = LoopbackServer.Replying(reply);
        return Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.SourceDom(server.Source()));
    }
}
