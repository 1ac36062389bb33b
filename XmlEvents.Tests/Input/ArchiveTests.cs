using System.Buffers.Binary;
using System.Formats.Tar;
using System.IO.Compression;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

[TestClass]
public sealed class ArchiveTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("zip")]
    [DataRow("stored zip")]
    [DataRow("zip.gz")]
    [DataRow("tar")]
    [DataRow("tar.gz")]
    public void TheXmlMembersComeInTheArchivesOrder(string kind)
    {
        (string, byte[])[] members =
        [
            ("z.xml", Utf8("<z/>")),
            ("readme.txt", Utf8("no")),
            ("d/ä.XML", Utf8("<a/>")),
            ("d/._ä.XML", [0, 5, 22, 7]),
            ("./b.xml.gz", Gzip(Utf8("<b/>"))),
            ("in.zip", Bundle.Zip("<c/>")),
        ];

        Assert.AreEqual("z.xml z | d/ä.XML a | b.xml.gz b | in.zip!/0.xml c", Roots(Pack(kind, members)));
    }

    [TestMethod]
    [DataRow("word/document.xml", "word/document.xml w")]
    [DataRow("*.opf", "d/e/book.opf o")]
    [DataRow("d/*.xml", "d/a.xml a")]
    [DataRow("d/**/*.xml", "d/a.xml a | d/e/b.xml b")]
    [DataRow("d/", "d/a.xml a | d/e/b.xml b | d/e/book.opf o")]
    [DataRow("?.xml", "d/a.xml a | d/e/b.xml b | in.tar!/0.xml x | in.tar!/1.xml y")]
    [DataRow("in.tar!/1.xml", "in.tar!/1.xml y")]
    public void APatternPicksMembers(string pattern, string expected)
    {
        byte[] zip = Bundle.Zip([
            ("word/document.xml", Utf8("<w/>")),
            ("d/a.xml", Utf8("<a/>")),
            ("d/e/b.xml", Utf8("<b/>")),
            ("d/e/book.opf", Utf8("<o/>")),
            ("in.tar", Bundle.Tar("<x/>", "<y/>")),
        ]);

        Assert.AreEqual(expected, Roots(zip, pattern));
    }

    [TestMethod]
    public void APatternThatPicksNothingSaysWhatThereIs() =>
        Assert.Contains(
            "It holds '0.xml'",
            Fails(XmlErrorCode.NotFound, () => Roots(Bundle.Zip("<a/>"), "b.xml")).Message
        );

    [TestMethod]
    public void ASourceThatIsNoArchiveIsItsOwnEntry() => Assert.AreEqual("itself a", Roots(Gzip(Utf8("<a/>"))));

    [TestMethod]
    [DataRow(TarEntryFormat.V7, 10)]
    [DataRow(TarEntryFormat.Ustar, 70)]
    [DataRow(TarEntryFormat.Gnu, 300)]
    [DataRow(TarEntryFormat.Pax, 300)]
    public void EveryLayoutOfTarGivesTheWholeName(TarEntryFormat format, int length)
    {
        string name = $"{Times("d", length)}/{Times("f", length)}.xml";

        Assert.AreEqual($"{name} a", Roots(Bundle.Tar([(name, Utf8("<a/>"))], format)));
    }

    [TestMethod]
    public void TarsThatWereJoinedAreAllRead() =>
        Assert.AreEqual("0.xml a | 0.xml b", Roots([.. Bundle.Tar("<a/>"), .. Bundle.Tar("<b/>")]));

    [TestMethod]
    public void AZip64DirectoryIsReadToItsEnd()
    {
        byte[] zip = Bundle.Zip(
            Enumerable.Range(0, 66_000).Select(n => ($"{n}.xml", Utf8("<a/>"))),
            CompressionLevel.NoCompression
        );

        XmlSource[] members = [.. XmlSource.FromStream(new MemoryStream(zip), "a").Entries()];

        Assert.AreEqual((66_000, "a!/65999.xml"), (members.Length, members[^1].Name));
        Assert.AreEqual("a", XmlScanner.SourceDom(members[^1]).Root.Name);
    }

    [TestMethod]
    public void SizesAreTakenFromTheZip64Field()
    {
        byte[] zip = Bundle.Zip([("a.xml", Utf8("<a/>"))], CompressionLevel.NoCompression);
        int record = zip.AsSpan().IndexOf("PK\x01\x02"u8);
        byte[] field = [1, 0, 16, 0, 4, 0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0];
        zip.AsSpan(record + 20, 8).Fill(0xFF);
        zip[record + 30] = (byte)field.Length;
        zip[^10] += (byte)field.Length;

        Assert.AreEqual("a.xml a", Roots([.. zip[..^22], .. field, .. zip[^22..]]));
    }

    [TestMethod]
    [DataRow("zip", 1)]
    [DataRow("tar.gz", 1)]
    [DataRow("tar", 64)]
    public void ACutArchiveIsNeverAShortSuccess(string kind, int step)
    {
        byte[] whole = Pack(kind, [("a.xml", Utf8("<a/>")), ("in.zip", Bundle.Zip("<b/>")), ("c.xml", Utf8("<c/>"))]);

        // A tar is whole with the first of its two blocks of zeros.
        for (int length = step; length < whole.Length - (kind == "tar" ? 512 : 0); length += step)
        {
            Assert.ThrowsExactly<XmlScanException>(() => Roots(whole[..length]), $"Cut at {length}.");
        }
    }

    [TestMethod]
    public void AWrongChecksumIsAnErrorOfItsMember()
    {
        byte[] zip = Bundle.Zip([("a.xml", Utf8("<a>1</a>")), ("b.xml", Utf8("<b/>"))], CompressionLevel.NoCompression);
        zip[zip.AsSpan().IndexOf("1</a>"u8)] = (byte)'2';
        XmlSource[] members = [.. XmlSource.FromFile(_folder.Write("a.zip", zip)).Entries()];

        XmlScanException error = Fails(XmlErrorCode.BadCompression, () => XmlScanner.SourceDom(members[0]));

        Assert.EndsWith("a.zip!/a.xml", error.SourceName);
        Assert.Contains("checksum", error.Message);
        Assert.AreEqual("b", XmlScanner.SourceDom(members[1]).Root.Name);
    }

    [TestMethod]
    public void AWrongChecksumAroundATarIsNoticedAfterItsLastMember()
    {
        byte[] packed = Gzip(Bundle.Tar("<a/>"));
        packed[^6] ^= 1;

        Fails(XmlErrorCode.BadCompression, () => Roots(packed));
    }

    [TestMethod]
    public void MembersThatShareTheirBytesAreRefused()
    {
        byte[] zip = Bundle.Zip("<a/>", "<a/>");
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\x01\x02"u8) + 42), 0);

        Assert.Contains("overlaps", Fails(XmlErrorCode.BadCompression, () => Roots(zip)).Message);
    }

    [TestMethod]
    [DataRow(8, 1, "encrypted")]
    [DataRow(10, 14, "LZMA")]
    public void WhatCannotBeUnpackedIsNamed(int offset, int value, string named)
    {
        byte[] zip = Bundle.Zip("<a/>");
        zip[zip.AsSpan().IndexOf("PK\x01\x02"u8) + offset] = (byte)value;

        Assert.Contains(named, Fails(XmlErrorCode.BadCompression, () => Roots(zip)).Message);
    }

    [TestMethod]
    public void ArchivesNestFiveDeep()
    {
        static byte[] Nest(int depth) => depth == 1 ? Bundle.Zip("<a/>") : Bundle.Zip([("n.zip", Nest(depth - 1))]);

        Assert.AreEqual($"{Times("n.zip!/", 4)}0.xml a", Roots(Nest(5)));
        Fails(XmlErrorCode.LimitExceeded, () => Roots(Nest(6)));
    }

    [TestMethod]
    [DataRow("zip")]
    [DataRow("tar.gz")]
    public void ExpansionHasALimit(string kind)
    {
        byte[] packed = Pack(kind, [("a.xml", Utf8($"<a>{Times(" ", 600_000)}</a>"))]);
        static ScannerOptions Allowing(int times) => new() { Limits = new() { MaxArchiveExpansion = times } };

        Assert.AreEqual("a.xml a", Roots(packed, options: Allowing(3)));
        Assert.Contains(
            "--max-archive-expansion",
            Fails(XmlErrorCode.LimitExceeded, () => Roots(packed, options: Allowing(2))).Message
        );
    }

    [TestMethod]
    [DataRow("stored zip")]
    [DataRow("tar")]
    public void ALargeMemberIsReadFromAPipe(string kind) =>
        Assert.AreEqual(
            "a.xml list | b.xml b",
            Roots(Pack(kind, [("a.xml", Utf8(Catalog(40_000))), ("b.xml", Utf8("<b/>"))]))
        );

    [TestMethod]
    public void ALargeMemberOfATarSaysWhenItHasBeenLeftBehind()
    {
        XmlSource[] members = [.. XmlSource.FromFile(_folder.Write("a.tar", Bundle.Tar(Catalog(40_000)))).Entries()];

        Assert.Contains("moved past", Fails(XmlErrorCode.ReadFailed, () => XmlScanner.SourceDom(members[0])).Message);
    }

    [TestMethod]
    public void AMemberLoadsNothingFromTheDisk()
    {
        _folder.Write("a.dtd", "<!ATTLIST a from CDATA 'disk'>");
        XmlSource zip = _folder.Write("a.zip", Bundle.Zip("<!DOCTYPE a SYSTEM 'a.dtd'><a/>"));

        DomResult result = XmlScanner.SourceDom(zip.Entries().Single());

        Assert.AreEqual(
            (null, XmlErrorCode.DtdSkipped),
            (result.Root.Attribute("from"), result.Warnings.Single().Code)
        );
    }

    private static byte[] Pack(string kind, (string, byte[])[] members) =>
        kind switch
        {
            "zip" => Bundle.Zip(members),
            "stored zip" => Bundle.Zip(members, CompressionLevel.NoCompression),
            "tar" => Bundle.Tar(members),
            _ => Gzip(Pack(kind[..^".gz".Length], members)),
        };

    private static string Describe(XmlSource member, DomResult result) =>
        $"{member.Name.Split("!/", 2).ElementAtOrDefault(1) ?? "itself"} {result.Root.Name}";

    private static async Task<string> RootsOfPipeAsync(byte[] archive, string pattern, ScannerOptions options)
    {
        List<string> roots = [];
        var pipe = XmlSource.FromStream(new AsyncOnlyStream(archive, step: 7 + archive.Length / 50));
        await foreach (XmlSource member in pipe.EntriesAsync(pattern, options))
        {
            roots.Add(Describe(member, await XmlScanner.SourceDomAsync(member, options)));
        }

        return Scan.Joined(roots);
    }

    /// <summary>Each member's name and root. A file, a stream and a pipe must agree on them, or on the error.</summary>
    private string Roots(byte[] archive, string pattern = null, ScannerOptions options = null)
    {
        string Of(XmlSource source) =>
            Scan.Joined(
                source
                    .Entries(pattern, options)
                    .Select(member => Describe(member, XmlScanner.SourceDom(member, options)))
            );

        string OfFile() => Of(_folder.Write("archive", archive));
        string OfPipe() => RootsOfPipeAsync(archive, pattern, options).GetAwaiter().GetResult();

        string roots;
        try
        {
            roots = Of(XmlSource.FromStream(new MemoryStream(archive)));
        }
        catch (XmlScanException e)
        {
            Fails(e.Code, () => OfFile());
            Fails(e.Code, () => OfPipe());
            throw;
        }

        Assert.AreEqual((roots, roots), (OfFile(), OfPipe()));
        return roots;
    }
}
