using System.Diagnostics.Metrics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Hosting;
using Polly;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class HttpSourceTests
{
    private static readonly Reply Fine = new("<a>fine and long enough</a>");

    [TestMethod]
    public void RetriesTransientStatusesAndCountsThem()
    {
        // Other tests retry at the same time; a measurement is made in its scan's own execution context.
        var isOurs = new AsyncLocal<bool>();
        long retries = 0;
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>(
            (_, count, _, _) => Interlocked.Add(ref retries, isOurs.Value ? count : 0)
        );
        listener.EnableMeasurementEvents(Telemetry.Retries);
        using var server = LoopbackServer.Replying(
            Reply.Error(429),
            Reply.Error(503),
            Reply.Error(502),
            Fine with
            {
                BreaksAfter = 5,
            },
            Reply.Error(500),
            Fine
        );
        isOurs.Value = true;

        Assert.AreEqual("fine and long enough", XmlScanner.SourceDom(server.Source()).Root.Text);
        Assert.AreEqual(5, retries);
    }

    [TestMethod]
    [DataRow(404, XmlErrorCode.NotFound, 1)]
    [DataRow(410, XmlErrorCode.NotFound, 1)]
    [DataRow(401, XmlErrorCode.ReadFailed, 1)]
    [DataRow(206, XmlErrorCode.ReadFailed, 1)]
    [DataRow(501, XmlErrorCode.ReadFailed, 1)]
    [DataRow(503, XmlErrorCode.ReadFailed, 4)]
    public void NamesTheStatusThatEndsIt(int status, XmlErrorCode code, int requests)
    {
        using var server = LoopbackServer.Replying(Reply.Error(status));

        Assert.Contains($"answered {status}", Fails(code, () => XmlScanner.SourceDom(server.Source())).Message);
        Assert.HasCount(requests, server.Requests);
    }

    [TestMethod]
    [DataRow("300")]
    [DataRow("Mon, 01 Jan 2001 00:05:00 GMT")]
    public async Task WaitsOutRetryAfterUntilCancelled(string retryAfter)
    {
        using var cancellation = new CancellationTokenSource();
        using var server = LoopbackServer.Replying(
            Reply.Error(429, ("Retry-After", retryAfter), ("Date", "Mon, 01 Jan 2001 00:00:00 GMT")),
            Fine
        );
        ResiliencePipeline pipeline = new ResiliencePipelineBuilder()
            .AddRetry(
                new()
                {
                    Delay = TimeSpan.Zero,
                    OnRetry = _ =>
                    {
                        cancellation.CancelAfter(200);
                        return default;
                    },
                }
            )
            .Build();

        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            XmlScanner.SourceDomAsync(server.Source(new() { Pipeline = pipeline }), null, cancellation.Token)
        );
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    public void GivesUpOnARetryAfterOfHours()
    {
        using var server = LoopbackServer.Replying(Reply.Error(503, ("Retry-After", "7200")), Fine);

        Assert.Contains(
            "120 minutes",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source())).Message
        );
    }

    [TestMethod]
    public void AnEmptyPipelineNeverAsksTwice()
    {
        using var server = LoopbackServer.Replying(Fine with { BreaksAfter = 5 }, Fine);

        Fails(XmlErrorCode.ReadFailed, () =>
            XmlScanner.SourceDom(server.Source(new() { Pipeline = ResiliencePipeline.Empty }))
        );
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    public void RecoversFromSilenceBeforeAndInTheBody()
    {
        using var server = new LoopbackServer(
            (context, number) =>
                number == 0
                    ? Task.Delay(Timeout.Infinite, context.RequestAborted)
                    : (number == 1 ? Fine with { BreaksAfter = 5, Stalls = true } : Fine).SendAsync(context)
        );
        ResiliencePipeline patient = new ResiliencePipelineBuilder()
            .AddRetry(new() { MaxRetryAttempts = 100, Delay = TimeSpan.Zero })
            .Build();

        Assert.AreEqual(
            "fine and long enough",
            XmlScanner
                .SourceDom(server.Source(new() { Pipeline = patient, IdleTimeout = TimeSpan.FromMilliseconds(300) }))
                .Root.Text
        );
    }

    [TestMethod]
    public void NamesTheIdleTimeout()
    {
        using var server = LoopbackServer.Replying(Fine with { BreaksAfter = 0, Stalls = true });
        XmlSource source = server.Source(LoopbackServer.Impatient with { IdleTimeout = TimeSpan.FromMilliseconds(30) });

        Assert.Contains(
            "nothing for 0.03 s (IdleTimeout)",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(source)).Message
        );
    }

    [TestMethod]
    public async Task CancellingInterruptsAStalledBody()
    {
        using var cancellation = new CancellationTokenSource();
        using var server = LoopbackServer.Replying(Fine with { BreaksAfter = 8, Stalls = true });
        XmlSource source = server.Source(new() { IdleTimeout = Timeout.InfiniteTimeSpan });

        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            XmlScanner.SourceDomAsync(
                source,
                new() { Event = (_, _) => cancellation.CancelAfter(50) },
                cancellation.Token
            )
        );
    }

    [TestMethod]
    [DataRow("text/xml; charset=\"windows-1251\"", "й")]
    [DataRow("application/xml", "é")]
    [DataRow("application/octet-stream; charset=binary", "é")]
    public void TheCharsetOutranksTheDeclaration(string type, string text)
    {
        using var server = LoopbackServer.Replying(
            new Reply(Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='latin1'?><a>é</a>"))
            {
                Headers = [("Content-Type", type)],
            }
        );

        Assert.AreEqual(text, XmlScanner.SourceDom(server.Source()).Root.Text);
    }

    [TestMethod]
    [DataRow("application/atom+xml", "<?xml version='1.0' encoding='latin1'?>", "й")]
    [DataRow("APPLICATION/XML-DTD", "<?xml version='1.0' encoding='latin1'?>", "й")]
    [DataRow("text/html", "<?xml version='1.0' encoding='latin1'?>", "é")]
    [DataRow("text/plain", "<?xml version='1.0' encoding='latin1'?>", "é")]
    [DataRow("text/plain", "", "й")]
    public void OnlyTheCharsetOfAnXmlTypeOutranksTheDeclaration(string type, string declaration, string text)
    {
        using var server = LoopbackServer.Routing(path =>
            new(Encoding.Latin1.GetBytes(declaration + (path == "/a.dtd" ? "<!ENTITY e 'é'>" : "<a>é</a>")))
            {
                Headers = [("Content-Type", type + "; charset=windows-1251")],
            }
        );
        var fetching = new ScannerOptions { Fetch = new HttpFetcher("127.0.0.1").Fetch };

        Assert.AreEqual(text, XmlScanner.SourceDom(server.Source()).Root.Text);
        Assert.AreEqual(text, XmlRecords.Read(server.Source(), "/a").Single().Text);
        Assert.AreEqual(text, Scan.Root($"<!DOCTYPE a SYSTEM '{server.At("/a.dtd")}'><a>&e;</a>", fetching).Text);
    }

    [TestMethod]
    public void AsksForNoCodingWithoutNamingOne()
    {
        using var server = LoopbackServer.Replying(Fine);

        XmlScanner.SourceDom(server.Source());

        Assert.AreEqual("identity", server.Seen("Accept-Encoding"));
    }

    [TestMethod]
    public async Task ChunksOverruleALength()
    {
        // Kestrel sends both headers, and leaves the chunks to an app that names the coding.
        string chunks = "3\r\n<a>\r\n" + Times("3e8\r\n" + Times("x", 1000) + "\r\n", 200) + "4\r\n</a>\r\n0\r\n\r\n";
        using var server = LoopbackServer.Replying(new Reply(chunks) { Headers = [("Transfer-Encoding", "chunked")] });

        Assert.AreEqual(200_000, (await XmlScanner.SourceDomAsync(server.Source())).Root.Text.Length);
        Assert.HasCount(1, server.Requests);
    }

    [TestMethod]
    public void RetriesARefusedConnectionAndNamesIt()
    {
        XmlSource source = XmlSource.FromUri(LoopbackServer.Closed(), LoopbackServer.Impatient);

        XmlScanException error = Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(source));

        Assert.Contains("refused", error.Message);
        Assert.Contains("tried 4 times", error.Message);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void RetriesAsOftenAsItIsTold(int retries)
    {
        using var server = LoopbackServer.Replying(Reply.Error(503));

        Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source(new() { Retries = retries })));

        Assert.HasCount(1 + retries, server.Requests);
    }

    [TestMethod]
    public void AMarkOutranksTheCharset()
    {
        using var server = LoopbackServer.Replying(
            new Reply("\uFEFF<a>é</a>") { Headers = [("Content-Type", "text/xml; charset=iso-8859-1")] }
        );

        Assert.AreEqual("é", XmlScanner.SourceDom(server.Source()).Root.Text);
    }

    [TestMethod]
    public void NamesACodingThatItCannotRead()
    {
        using var server = LoopbackServer.Replying(Fine with { Headers = [("Content-Encoding", "compress")] });

        Assert.Contains(
            "'compress'",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source())).Message
        );
    }

    [TestMethod]
    public void SendsCredentialsToTheirOriginOnly()
    {
        using var other = LoopbackServer.Replying(Fine with { BreaksAfter = 5 }, Fine);
        using var server = LoopbackServer.Replying(Reply.Redirect("/next"), Reply.Redirect(other.Address));

        ElementNode root = XmlScanner
            .SourceDom(
                XmlSource.FromUri(new($"http://ann:p%40s+s@{server.Address.Authority}/"), LoopbackServer.Impatient)
            )
            .Root;

        Assert.AreEqual(
            "Basic " + Convert.ToBase64String("ann:p@s+s"u8),
            server.Requests.Select(request => request.Authorization).Distinct().Single()
        );
        Assert.AreEqual("", other.Requests.Select(request => request.Authorization).Distinct().Single());
        Assert.AreEqual(other.Address.AbsoluteUri, root.BaseUri.AbsoluteUri);
    }

    [TestMethod]
    public void KeepsAClientsOwnCredentialsFromAnotherOrigin()
    {
        using var other = LoopbackServer.Replying(Fine);
        using var server = LoopbackServer.Replying(Reply.Redirect(other.Address));
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false })
        {
            DefaultRequestHeaders = { Authorization = new("Bearer", "secret") },
        };

        Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source(new() { Client = client })));
        Assert.IsEmpty(other.Requests);
    }

    [TestMethod]
    public void NoErrorHoldsCredentials()
    {
        foreach (
            Reply reply in (Reply[])
                [
                    Reply.Error(404),
                    Reply.Error(503),
                    Fine with
                    {
                        BreaksAfter = 0,
                    },
                    new("<a></b>"),
                    Reply.Redirect("/again?key=secret"),
                    Reply.Redirect("file:///secret"),
                ]
        )
        {
            using var server = LoopbackServer.Replying(reply);
            XmlSource source = XmlSource.FromUri(
                new($"http://secret:secret@{server.Address.Authority}/doc.xml?key=secret"),
                LoopbackServer.Impatient
            );

            string text = Assert.ThrowsExactly<XmlScanException>(() => XmlScanner.SourceDom(source)).ToString();

            Assert.Contains(server.Address.AbsoluteUri, text);
            Assert.DoesNotContain("secret", text);
        }
    }

    [TestMethod]
    public void ChecksCertificatesAndNeverLeavesTls()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 made = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.Now.AddDays(-1),
            DateTimeOffset.Now.AddDays(1)
        );
        using X509Certificate2 certificate = X509CertificateLoader.LoadPkcs12(
            made.Export(X509ContentType.Pkcs12),
            null
        );
        using var plain = LoopbackServer.Replying(Fine);
        using var server = new LoopbackServer(
            (context, number) => (number == 0 ? Fine : Reply.Redirect(plain.Address)).SendAsync(context),
            listen => listen.UseHttps(certificate)
        );
        using var client = new HttpClient(
            new SocketsHttpHandler
            {
                SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Equals(shown) },
            }
        );

        Assert.DoesNotContain(
            "tried",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source())).Message
        );
        Assert.AreEqual("a", XmlScanner.SourceDom(server.Source(new() { Client = client })).Root.Name);
        Assert.Contains(
            "not encrypted",
            Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(server.Source(new() { Client = client }))).Message
        );
    }

    [TestMethod]
    public void TakesFileAddressesAndNoOtherScheme()
    {
        using var folder = new TempFolder();

        Assert.AreEqual("a", XmlScanner.SourceDom(XmlSource.FromUri(new(folder.Write("a b.xml", "<a/>")))).Root.Name);
        Assert.ThrowsExactly<ArgumentException>(() => XmlSource.FromUri(new("urn:a")));
        Assert.ThrowsExactly<ArgumentException>(() => XmlSource.FromUri(new("a.xml", UriKind.Relative)));
    }

    [TestMethod]
    public void TheToolReadsAddressesAndAllowedHosts()
    {
        using var server = LoopbackServer.Routing(path =>
            new(path == "/a.dtd" ? "<!ENTITY e 'fetched'>" : "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>")
        );

        Assert.AreEqual(
            new(0, "<a>fetched</a>\n", ""),
            Tool.Pipe("", "parse", server.Address.AbsoluteUri, "--allow-host", "127.0.0.1")
        );
        Assert.Contains("--allow-host", Tool.Pipe("", "parse", server.Address.AbsoluteUri).Error);
        ToolRun invalid = Tool.Pipe("", "parse", $"http://ann:secret/1@{server.Address.Authority}/");
        Assert.AreEqual(2, invalid.ExitCode);
        Assert.DoesNotContain("secret", invalid.Error);
    }
}
