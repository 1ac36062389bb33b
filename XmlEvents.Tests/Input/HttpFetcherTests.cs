using System.Text;
using XmlEvents.Input.Fetching;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class HttpFetcherTests
{
    private static readonly Reply Dtd = new("<!ELEMENT a ANY><!ENTITY e 'fetched'>");

    [TestMethod]
    public void ResolvesIncludesFromWhereARedirectLed()
    {
        using var server = LoopbackServer.Routing(path =>
            path switch
            {
                "/a.dtd" => Reply.Redirect("/v2/a.dtd"),
                "/v2/a.dtd" => new("<!ELEMENT a ANY><!ENTITY % m SYSTEM 'm.ent'>%m;"),
                "/v2/m.ent" => new(Encoding.Latin1.GetBytes("<!ENTITY e 'é'>"))
                {
                    Headers = [("Content-Type", "text/plain; charset=iso-8859-1")],
                },
                _ => Reply.Error(404),
            }
        );

        Assert.AreEqual("é", Scan(new("127.0.0.1"), server.At("/a.dtd")));
    }

    [TestMethod]
    public void ServesSchemas()
    {
        using var server = LoopbackServer.Replying(
            new Reply("<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a' type='int'/></schema>")
        );
        var options = new ScannerOptions
        {
            Validation = ValidationMode.Schema,
            SchemaLocations = [server.Address.AbsoluteUri],
            Fetch = new HttpFetcher("127.0.0.1").Fetch,
        };

        Assert.AreEqual("1", XmlScanner.StringDom("<a>1</a>", options).Root.Text);
        Fails(XmlErrorCode.InvalidValue, () => XmlScanner.StringDom("<a>x</a>", options));
    }

    [TestMethod]
    public void AsksNoOtherHostEvenAfterARedirect()
    {
        using var other = LoopbackServer.Replying(Dtd);
        using var server = LoopbackServer.Replying(Reply.Redirect(other.Address));
        var fetcher = new HttpFetcher(server.Address.Authority);

        Assert.Contains("--allow-host", Fails(XmlErrorCode.FetchRefused, () => Scan(fetcher, other.Address)).Message);
        Assert.Contains(
            other.Address.AbsoluteUri,
            Fails(XmlErrorCode.FetchRefused, () => Scan(fetcher, server.Address)).Message
        );
        Assert.IsEmpty(other.Requests);
    }

    [TestMethod]
    public void RefusesWhatAClientFoundByRedirectingItself()
    {
        using var other = LoopbackServer.Replying(Dtd);
        using var server = LoopbackServer.Replying(Reply.Redirect(other.Address));
        using var client = new HttpClient();

        Fails(XmlErrorCode.FetchRefused, () =>
            Scan(new(server.Address.Authority) { Http = new() { Client = client } }, server.Address)
        );
    }

    [TestMethod]
    [DataRow("Example.test", "https://example.TEST:8443/a", true)]
    [DataRow("example.test", "http://example.test.other.test/", false)]
    [DataRow("example.test", "http://example.test@other.test/", false)]
    [DataRow("example.test", "http://www.example.test/", false)]
    [DataRow("example.test", "ftp://example.test/", false)]
    [DataRow("example.test:80", "https://example.test/", false)]
    [DataRow("example.test:443", "https://example.test/", true)]
    [DataRow("*.example.test", "http://a.b.example.test/", true)]
    [DataRow("*.example.test", "http://badexample.test/", false)]
    [DataRow("[::1]", "http://[::1]:81/", true)]
    public void MatchesHostsWhole(string rule, string address, bool allowed) =>
        Assert.AreEqual(allowed, new AllowedHosts([rule]).Allows(new(address)));

    [TestMethod]
    [DataRow("")]
    [DataRow("*")]
    [DataRow("https://example.test")]
    [DataRow("ann@example.test")]
    public void RefusesARuleThatIsNoHost(string rule) =>
        Assert.ThrowsExactly<ArgumentException>(() => new HttpFetcher(rule));

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void CapsTheSize(bool hasLength)
    {
        using var server = LoopbackServer.Replying(Dtd with { HasLength = hasLength });

        Assert.AreEqual("fetched", Scan(new("127.0.0.1") { MaxSize = Dtd.Body.Length }, server.Address));
        Assert.Contains(
            "MaxSize",
            Fails(XmlErrorCode.LimitExceeded, () =>
                Scan(new("127.0.0.1") { MaxSize = Dtd.Body.Length - 1 }, server.Address)
            ).Message
        );
    }

    [TestMethod]
    public void RemembersAFailureAndKeepsItsCredentials()
    {
        using var server = LoopbackServer.Replying(Reply.Error(404));
        var fetcher = new HttpFetcher("127.0.0.1");
        var address = new Uri($"http://ann:secret@{server.Address.Authority}/a.dtd");

        Assert.DoesNotContain("secret", Fails(XmlErrorCode.FetchFailed, () => Scan(fetcher, address)).ToString());
        Assert.Contains(
            "was not loaded: the server answered 404",
            Fails(XmlErrorCode.FetchFailed, () => Scan(fetcher, address)).Message
        );
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    [DataRow("//ann:secret@example.test/a.dtd")]
    [DataRow("http://ann:secret@example.test:port/a.dtd")]
    [DataRow("a.dtd?key=secret")]
    public void ARefusalHoldsNoCredentials(string systemId)
    {
        string message = XmlScanner.StringDom($"<!DOCTYPE a SYSTEM '{systemId}'><a/>").Warnings.Single().Message;

        Assert.Contains("a.dtd", message);
        Assert.DoesNotContain("secret", message);
    }

    [TestMethod]
    public async Task ThreadsShareOneDownload()
    {
        using var server = LoopbackServer.Replying(Dtd);
        var fetcher = new HttpFetcher("127.0.0.1");

        string[] texts = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(_ =>
                    Task.Factory.StartNew(() => Scan(fetcher, server.Address), TaskCreationOptions.LongRunning)
                )
        );

        Assert.AreEqual("fetched", texts.Distinct().Single());
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    public void TheCacheDropsWhatWasUnusedLongest()
    {
        using var server = LoopbackServer.Replying(new Reply([.. Dtd.Body, .. Utf8(new(' ', 10_000))]));
        var fetcher = new HttpFetcher("127.0.0.1") { CacheSize = 25_000 };

        foreach (char name in "abacab")
        {
            Scan(fetcher, server.At($"/{name}"));
        }

        Assert.AreEqual("/a/b/c/b", string.Concat(server.Requests.Select(request => request.Path)));
    }

    [TestMethod]
    public void WhatCameFromTheNetworkLoadsNoLocalFile()
    {
        using var folder = new TempFolder();
        using var server = LoopbackServer.Replying(
            new Reply($"<!ENTITY % m SYSTEM '{new Uri(folder.Write("m.ent", Dtd.Body)).AbsoluteUri}'>%m;")
        );
        string document = folder.Write("a.xml", $"<!DOCTYPE a SYSTEM '{server.Address}'><a>&e;</a>");

        Fails(XmlErrorCode.FetchRefused, () =>
            XmlScanner.FileDom(document, new() { Fetch = new HttpFetcher("127.0.0.1").Fetch })
        );
    }

    private static string Scan(HttpFetcher fetcher, Uri dtd) =>
        XmlScanner
            .StringDom(
                $"<!DOCTYPE a SYSTEM '{dtd}'><a>&e;</a>",
                new() { Fetch = fetcher.Fetch, Validation = ValidationMode.Dtd }
            )
            .Root.Text;
}
