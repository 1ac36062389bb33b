using System.IO.Compression;
using System.Text;

namespace XmlEvents.Tests;

/// <summary>What follows the root loses nothing that was read.</summary>
[TestClass]
public sealed class RestTests
{
    private static readonly string Tail = string.Concat(Enumerable.Repeat("é<b/>", 40_000));

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("iso-8859-1")]
    [DataRow("utf-16")]
    [DataRow("utf-32")]
    public void AChunkIsKeptWholeThroughEveryStage(string encoding)
    {
        Encoding chosen = Encoding.GetEncoding(encoding);
        byte[] bytes =
        [
            .. chosen.Preamble,
            .. chosen.GetBytes($"<?xml version='1.0' encoding='{encoding}'?><a/> {Tail}"),
        ];
        foreach (byte[] chunk in (byte[][])[bytes, Gzip(bytes), Gzip(bytes)[..^8], Gzip(Gzip(bytes))])
        {
            Assert.AreEqual(Tail, Encoding.UTF8.GetString(After(chunk).Rest.Span));
            Assert.AreEqual(
                Tail,
                Encoding.UTF8.GetString(After(chunk, new() { IgnoreDtd = true, Repair = true }).Rest.Span)
            );
            Assert.IsEmpty(After(chunk).Warnings);
        }
    }

    [TestMethod]
    [DataRow("utf-8", "FFFFFF3431C3", "FFFFFF3431C3")]
    [DataRow("us-ascii", "78E979", "78E979")]
    [DataRow("shift_jis", "82A082", "E3818282")]
    [DataRow("gb18030", "78813081", "78813081")]
    [DataRow("utf-16", "E9003DD800", "C3A93DD800")]
    public void BytesThatAreNoCharacterStayAsTheyWere(string encoding, string tail, string rest)
    {
        string xml = $"<?xml version='1.0' encoding='{encoding}'?><a/>";
        byte[] document = encoding == "utf-16" ? Encoding.Unicode.GetBytes("\uFEFF" + xml) : Scan.Bytes(xml);

        Assert.AreEqual(rest, Convert.ToHexString(After([.. document, .. Convert.FromHexString(tail)]).Rest.Span));
    }

    [TestMethod]
    public void TheRestAndWhatAStreamStillHasAreAll()
    {
        byte[] bytes = Encoding.Latin1.GetBytes($"<?xml version='1.0' encoding='iso-8859-1'?><a/>{Tail}");
        var stream = new MemoryStream(bytes);
        DomResult result = XmlScanner.StreamDom(stream, new() { StopAfterRoot = true });

        Assert.AreEqual(
            Tail,
            Encoding.UTF8.GetString(result.Rest.Span) + Encoding.Latin1.GetString(bytes.AsSpan((int)stream.Position))
        );
    }

    [TestMethod]
    public void AReaderIsNotLeftInsideASurrogatePair()
    {
        string tail = "x" + string.Concat(Enumerable.Repeat("😀", 50_000));
        var reader = new StringReader("<a/>" + tail);
        DomResult result = XmlScanner.SourceDom(XmlSource.FromTextReader(reader), new() { StopAfterRoot = true });

        Assert.AreEqual(tail, Encoding.UTF8.GetString(result.Rest.Span) + reader.ReadToEnd());
    }

    [TestMethod]
    public void WhatCannotBeDecompressedIsWarnedOf()
    {
        byte[] packed = Gzip(Scan.Bytes("<a/>" + Tail));
        packed[^6] ^= 1;

        Assert.AreEqual(XmlErrorCode.Lossy, After(packed).Warnings.Single().Code);
    }

    /// <summary>Asking for a second chunk throws.</summary>
    private static DomResult After(byte[] chunk, ScannerOptions options = null)
    {
        var chunks = new Queue<byte[]>([chunk]);
        return XmlScanner.SourceDom(
            XmlSource.Empty,
            (options ?? new()) with
            {
                StopAfterRoot = true,
                Continuation = _ => chunks.Dequeue(),
            }
        );
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
