using System.IO.Compression;
using System.Text;
using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Sources;
using static System.Buffers.Binary.BinaryPrimitives;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>Archives as other programs write them, and with damage that no checksum covers.</summary>
[TestClass]
public sealed class UnusualArchiveTests : IDisposable
{
    private const long FourGiB = 1L << 32;

    private readonly TempFolder _folder = new();

    // 7z a -mm=Deflate64. Its matches reach further back than deflate's can.
    private static byte[] Deflate64 =>
        File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Fixtures", "Zip", "deflate64.zip"));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task Deflate64IsRead()
    {
        string expected = Times(Numbered(4000, n => $"{n}"), 3);
        XmlSource piped = await Piped(Deflate64).EntriesAsync().SingleAsync();

        Assert.AreEqual(expected, Texts(XmlSource.FromBytes(Deflate64)));
        Assert.AreEqual(expected, (await XmlScanner.SourceDomAsync(piped)).Root.Text);
    }

    [TestMethod]
    public void DamagedDeflate64IsAnError()
    {
        int end = Deflate64.AsSpan().LastIndexOf("PK\x01\x02"u8);
        for (int at = 40; at < end - 1; at += at < 200 ? 1 : 97)
        {
            byte[] zip = Deflate64;
            zip[at] ^= 0x55;

            Assert.ThrowsExactly<XmlScanException>(() => Texts(XmlSource.FromBytes(zip)), $"At {at}.");
        }
    }

    [TestMethod]
    public void NoWrongBitInAZipsDirectoryLosesAMember()
    {
        byte[] whole = Bundle.Zip([
            ("a.xml", Utf8("<r>a</r>")),
            ("b.zip", Bundle.Zip("<r>b</r>")),
            ("c.xml", Utf8("<r>c</r>")),
        ]);
        int start = ReadInt32LittleEndian(whole.AsSpan(^6));
        for (int bit = 8 * start; bit < 8 * whole.Length; bit++)
        {
            byte[] zip = [.. whole];
            zip[bit / 8] ^= (byte)(1 << (bit % 8));
            try
            {
                Assert.AreEqual("a | b | c", Texts(XmlSource.FromBytes(zip)), $"Bit {bit}.");
            }
            catch (XmlScanException e)
            {
                Assert.IsTrue(
                    e.Code is XmlErrorCode.BadCompression or XmlErrorCode.Truncated or XmlErrorCode.LimitExceeded,
                    e.Message
                );
            }
        }
    }

    [TestMethod]
    [DataRow("a.fn")]
    [DataRow("a.f/")]
    public void ADamagedNameIsAnErrorOfItsMember(string damaged)
    {
        byte[] zip = Bundle.Zip([("a.fo", Utf8("<a/>")), ("b.fo", Utf8("<b/>"))]);
        Utf8(damaged).CopyTo(zip, zip.AsSpan().LastIndexOf("a.fo"u8));
        XmlSource[] members = [.. XmlSource.FromBytes(zip, "z").Entries("*.fo")];

        XmlScanException error = Fails(XmlErrorCode.BadCompression, () => XmlScanner.SourceDom(members[0]));

        Assert.Contains($"'{damaged}' in the directory, and 'a.fo' in its own header", error.Message);
        Assert.AreEqual("b", XmlScanner.SourceDom(members[1]).Root.Name);
    }

    [TestMethod]
    [DataRow("\r\n")]
    [DataRow("\uFEFF\n")]
    [DataRow("\0\0\0\0")]
    [DataRow("PK00")]
    [DataRow("PK\a\b")]
    [DataRow("#!/bin/sh\nexec unzip \"$0\"\n")]
    public async Task StrayBytesMayStandAroundAZip(string stray)
    {
        byte[] zip = [.. Utf8(stray), .. Bundle.Zip("<r>a</r>", "<r>b</r>"), .. "\n"u8];

        Assert.AreEqual("a | b", Texts(_folder.Write("a.zip", zip)));
        Assert.AreEqual(2, await Piped(zip).EntriesAsync().CountAsync());
        Fails(XmlErrorCode.Truncated, () => Texts(XmlSource.FromBytes(zip.AsMemory(..^5))));
    }

    [TestMethod]
    public void ALongRunOfZerosMayPrecedeAZipFile() =>
        Assert.AreEqual("a", Texts(_folder.Write("a.zip", [.. new byte[100_000], .. Bundle.Zip("<r>a</r>")])));

    [TestMethod]
    public void MarkupBeforeAZipIsNamed()
    {
        _folder.Write("a.zip", [.. "<br />\n<b>Notice</b>: no cache\n"u8, .. Bundle.Zip("<r>a</r>")]);

        ToolRun run = Tool.Run(_folder, "records", "a.zip", "--select", "r");

        Assert.AreEqual((0, "\"a\""), (run.ExitCode, run.Output.Trim()));
        Assert.Contains("markup before a zip archive", run.Error);
    }

    [TestMethod]
    public void Utf16ThatSpellsAZipHeaderIsADocument() =>
        Assert.AreEqual(
            "\u4B50\u0403abc",
            Texts(XmlSource.FromBytes(Encoding.Unicode.GetBytes("<r>\u4B50\u0403abc</r>")))
        );

    [TestMethod]
    [DataRow("\r\n", 1, false)]
    [DataRow("signature", 1, true)]
    [DataRow("signature", 1000, true)]
    public void BytesAfterATarArePassedOver(string trailer, int times, bool isNamed)
    {
        _folder.Write("a.tar", [.. Bundle.Tar("<r>a</r>"), .. Utf8(Times(trailer, times))]);

        ToolRun run = Tool.Run(_folder, "records", "a.tar", "--select", "r");

        Assert.AreEqual((0, "\"a\""), (run.ExitCode, run.Output.Trim()));
        Assert.AreEqual(isNamed, run.Error.Contains("after the end of the tar", StringComparison.Ordinal), run.Error);
    }

    [TestMethod]
    public void MembersAfterATarsEndAreNotPassedOver()
    {
        byte[] wiped = Bundle.Tar("<a/>", "<b/>");
        wiped.AsSpan(1024, 512).Clear();
        byte[] joined = [.. Bundle.Tar("<a/>"), .. "\r\n"u8, .. Bundle.Tar("<b/>")];

        Fails(XmlErrorCode.BadCompression, () => Texts(XmlSource.FromBytes(wiped)));
        Fails(XmlErrorCode.BadCompression, () => Texts(XmlSource.FromBytes(joined)));
    }

    [TestMethod]
    public void AMemberIsReadPastASizeThatWrapped()
    {
        // Blocks that end in a flush can be repeated.
        byte[] zeros = new byte[1 << 20];
        using var block = new MemoryStream();
        using var deflate = new DeflateStream(block, CompressionLevel.SmallestSize);
        deflate.Write(zeros);
        deflate.Flush();
        const int Blocks = 4097;
        const uint Crc = 0xC6A48B28;
        byte[] packed = [.. Enumerable.Repeat(block.ToArray(), Blocks).SelectMany(bytes => bytes), 3, 0];
        byte[] header = LocalHeader("a.xml");
        byte[] record = Record("a.xml", method: 8, Crc, packed.Length, zeros.Length, offset: 0);
        byte[] zip = [.. header, .. packed, .. record, .. End(1, record.Length, header.Length + packed.Length)];

        Assert.AreEqual((long)Blocks * zeros.Length, LengthOf(XmlSource.FromBytes(zip).Entries().Single()));

        var strict = new ScannerOptions { Limits = new() { MaxArchiveExpansion = 2 } };
        Fault fault = Assert.ThrowsExactly<Fault>(() =>
            LengthOf(XmlSource.FromBytes(zip).Entries(options: strict).Single())
        );
        Assert.AreEqual(XmlErrorCode.LimitExceeded, fault.Code);
    }

    [TestMethod]
    public void MembersAreFoundPastOffsetsThatWrapped()
    {
        byte[] content = Utf8("<r>b</r>");
        byte[] first = LocalHeader("a.bin");
        byte[] second = [.. LocalHeader("b.xml"), .. content];
        long offset = first.Length + FourGiB + 100;
        byte[] directory =
        [
            .. Record("a.bin", method: 0, crc: 1, 100, 100, offset: 0),
            .. Record("b.xml", method: 0, Crc32.Append(0, content), content.Length, content.Length, offset),
        ];
        using var zip = new HollowStream(
            first,
            FourGiB + 100,
            [.. second, .. directory, .. End(2, directory.Length, offset + second.Length)]
        );

        Assert.AreEqual("b", Texts(XmlSource.FromStream(zip)));
        zip.Position = 0;
        Assert.AreEqual(FourGiB + 100, XmlSource.FromStream(zip).Entries("a.bin").Single().KnownLength);
    }

    private static XmlSource Piped(byte[] bytes) => XmlSource.FromStream(new AsyncOnlyStream(bytes, step: 3));

    private static string Texts(XmlSource archive) =>
        Scan.Joined(archive.Entries().Select(member => XmlScanner.SourceDom(member).Root.Text));

    private static long LengthOf(XmlSource member)
    {
        using ByteSource content = ReadMode.Result(member.OpenAsync(ReadMode.Blocking));
        byte[] buffer = new byte[64 << 10];
        long length = 0;
        for (int count = 1; count > 0; length += count)
        {
            count = ReadMode.Result(content.ReadAsync(buffer));
        }

        return length;
    }

    private static byte[] Low32(long number) =>
        [(byte)number, (byte)(number >> 8), (byte)(number >> 16), (byte)(number >> 24)];

    private static byte[] LocalHeader(string name) =>
        [.. "PK\x03\x04"u8, .. new byte[22], .. Low32(name.Length), .. Utf8(name)];

    private static byte[] Record(string name, byte method, uint crc, long packedSize, long size, long offset) =>
        [
            .. "PK\x01\x02"u8,
            .. new byte[6],
            method,
            .. new byte[5],
            .. Low32(crc),
            .. Low32(packedSize),
            .. Low32(size),
            .. Low32(name.Length),
            .. new byte[10],
            .. Low32(offset),
            .. Utf8(name),
        ];

    private static byte[] End(byte count, long size, long offset) =>
        [.. "PK\x05\x06"u8, .. new byte[4], count, 0, count, 0, .. Low32(size), .. Low32(offset), 0, 0];

    /// <summary>Bytes with a run of zeros between them that takes no room.</summary>
    private sealed class HollowStream(byte[] head, long zeros, byte[] tail) : MemoryStream
    {
        public override long Length => head.Length + zeros + tail.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            count = (int)Math.Min(count, Length - Position);
            for (int index = offset; index < offset + count; index++, Position++)
            {
                long inTail = Position - head.Length - zeros;
                buffer[index] =
                    Position < head.Length ? head[Position]
                    : inTail >= 0 ? tail[inTail]
                    : default;
            }

            return count;
        }
    }
}
