using System.IO.Compression;
using System.Text;
using XmlEvents.Input.Http;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>What real servers and environments send, beside the standards.</summary>
[TestClass]
public sealed class HttpLeniencyTests
{
    private static readonly string Text = string.Join(' ', Enumerable.Range(0, 5000));

    [TestMethod]
    [DataRow("*", "https://a.example/", true)]
    [DataRow("b.example, *", "http://192.0.2.1/", true)]
    [DataRow("example", "http://a.example/", true)]
    [DataRow("*.A.example", "http://b.a.example./", true)]
    [DataRow("x .a.example", "http://a.example/", true)]
    [DataRow("a.example", "http://ba.example/", false)]
    [DataRow("a.example:8080", "http://a.example:8080/", true)]
    [DataRow("a.example:8080", "http://a.example/", false)]
    [DataRow("192.0.2.0/24", "http://192.0.2.200/", true)]
    [DataRow("192.0.2.9/24", "http://192.0.2.200/", true)]
    [DataRow("192.0.2.0/25", "http://192.0.2.200/", false)]
    [DataRow("192.0.2.0/24", "http://a.example/", false)]
    [DataRow("192.0.2.0/99,/,:,.", "http://192.0.2.1/", false)]
    [DataRow("2.1", "http://192.0.2.1/", false)]
    [DataRow("2001:db8::/32", "http://[2001:db8::5]/", true)]
    [DataRow("2001:db8::/32", "http://192.0.2.1/", false)]
    [DataRow("2001:db8:0::5", "http://[2001:db8::5]/", true)]
    [DataRow("[2001:db8::5]:81", "http://[2001:db8::5]:81/", true)]
    [DataRow("", "http://a.example/", false)]
    public void MatchesNoProxy(string list, string address, bool matches) =>
        Assert.AreEqual(matches, new NoProxyList(list).Matches(new(address)));

    [TestMethod]
    [DataRow("text/xml; charset=iso-8859-1;")]
    [DataRow("text/xml;; Charset = 'iso-8859-1'")]
    [DataRow("text/xml charset=iso-8859-1")]
    [DataRow("text/xml, text/xml; charset=\"iso-8859-1\"; qs")]
    [DataRow("text/xml; a=\"b; charset=utf-8\"; x-charset=utf-8; charset=iso-8859-1")]
    [DataRow("charset=iso-8859-1")]
    public void FindsTheCharset(string type)
    {
        using var server = LoopbackServer.Replying(
            new Reply(Encoding.Latin1.GetBytes("<a>é</a>")) { Headers = [("Content-Type", type)] }
        );

        Assert.AreEqual("é", XmlScanner.SourceDom(server.Source()).Root.Text);
    }

    [TestMethod]
    [DataRow("Max-Age=soon; Version=x", "s=1")]
    [DataRow("Expires=never; Port=x; Domain=; Path=nowhere; ;", "s=1")]
    [DataRow("Max-Age=99999999999999999999", "s=1")]
    [DataRow("Comment=a, b=2; Domain=127.0.0.1", "s=1")]
    [DataRow("Expires=Fri, 31 Dec 9999 23:59:59 GMT", "s=1")]
    [DataRow("Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=600", "s=1")]
    [DataRow("Expires=Monday, 01-Jan-70 00:00:01 UTC; Max-Age=soon", "")]
    [DataRow("Expires=Sun Nov  6 08:49:37 1994", "")]
    [DataRow("Max-Age=0", "")]
    [DataRow("Version=x; Secure", "")]
    [DataRow("Version=x; Path=/other", "")]
    [DataRow("Version=x; Domain=a.example", "")]
    public void IgnoresOnlyTheSenselessAttributesOfACookie(string attributes, string sent)
    {
        using var server = LoopbackServer.Replying(
            Reply.Error(302, ("Location", "/next"), ("Set-Cookie", $"s=1; {attributes}")),
            new Reply("<a/>")
        );
        XmlScanner.SourceDom(server.Source());

        Assert.AreEqual(sent, server.Requests[1]["Cookie"]);
    }

    [TestMethod]
    [DataRow("zlib")]
    [DataRow("deflate")]
    [DataRow("br")]
    [DataRow("gzip, br")]
    [DataRow("zlib, gzip")]
    public async Task ReadsAndResumesACodingThatWasNotAskedFor(string formats)
    {
        Reply whole = Coded(formats);
        using var server = LoopbackServer.Replying(whole with { BreaksAfter = 100 }, whole);
        using var client = new HttpClient();

        Assert.AreEqual(Text, XmlScanner.SourceDom(server.Source()).Root.Text);
        Assert.AreEqual("bytes=100-", server.Requests[1].Range);
        Assert.AreEqual(Text, (await XmlScanner.SourceDomAsync(server.Source())).Root.Text);
        using HttpResponseMessage response = await client.GetAsync(server.Address);
        Assert.AreEqual(Text, XmlScanner.SourceDom(XmlSource.FromResponse(response)).Root.Text);
    }

    [TestMethod]
    [DataRow("zlib")]
    [DataRow("deflate")]
    [DataRow("br")]
    public void RefusesCutOrDamagedCodedData(string format)
    {
        Reply whole = Coded(format);
        using var server = LoopbackServer.Replying(
            whole with
            {
                Body = whole.Body[..^1],
            },
            whole with
            {
                Body = [.. Enumerable.Repeat((byte)0xFF, 50)],
            }
        );

        Assert.Contains(
            "data is truncated",
            Fails(XmlErrorCode.Truncated, () => XmlScanner.SourceDom(server.Source())).Message
        );
        Fails(XmlErrorCode.BadCompression, () => XmlScanner.SourceDom(server.Source()));
    }

    private static Reply Coded(string formats) =>
        new(formats.Split(", ").Aggregate(Scan.Bytes($"<a>{Text}</a>"), Compress))
        {
            Headers = [("Content-Encoding", formats.Replace("zlib", "deflate", StringComparison.Ordinal))],
        };

    private static byte[] Compress(byte[] bytes, string format)
    {
        var packed = new MemoryStream();
        using (
            Stream stream = format switch
            {
                "zlib" => new ZLibStream(packed, CompressionMode.Compress),
                "deflate" => new DeflateStream(packed, CompressionMode.Compress),
                "br" => new BrotliStream(packed, CompressionMode.Compress),
                _ => new GZipStream(packed, CompressionMode.Compress),
            }
        )
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }
}
