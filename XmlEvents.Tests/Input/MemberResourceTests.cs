using System.IO.Compression;
using static XmlEvents.Tests.Inputs;

namespace XmlEvents.Tests;

/// <summary>The DTDs, entities and schemas that a member loads from its own archive.</summary>
[TestClass]
public sealed class MemberResourceTests : IDisposable
{
    private const string Xs = "xmlns:xs='http://www.w3.org/2001/XMLSchema'";
    private const string Document = "<!DOCTYPE r SYSTEM 'r.dtd'><r>&who;</r>";
    private const string Dtd = "<!ELEMENT r (#PCDATA)><!ENTITY who 'me'>";

    private static readonly ScannerOptions Validating = new() { Validation = ValidationMode.Dtd };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("zip")]
    [DataRow("tar")]
    [DataRow("tar.gz")]
    [DataRow("zip.gz")]
    [DataRow("large zip.gz")]
    [DataRow("zip in tar")]
    [DataRow("tar in zip")]
    public void ADtdAndItsModulesAreFoundAfterTheWalkHasEnded(string kind)
    {
        byte[] archive = Pack(
            kind,
            ("./d/a.xml", "<!DOCTYPE r SYSTEM '../my%20dtds/r.dtd'><r>&who;</r>"),
            ("my dtds/r.dtd", "<!ELEMENT r (#PCDATA)><!ENTITY % m SYSTEM 'parts/m.ent'>%m;"),
            ("my dtds/parts/m.ent", "<!ENTITY who 'me'>")
        );

        foreach (
            XmlSource source in new[]
            {
                _folder.Write("archive", archive),
                XmlSource.FromStream(new MemoryStream(archive)),
            }
        )
        {
            Assert.AreEqual("me", XmlScanner.SourceDom(source.Entries().Single(), Validating).Root.Text);
        }
    }

    [TestMethod]
    public void TheSearchOfAStreamDoesNotDisturbTheWalk()
    {
        string large = $"<!DOCTYPE r SYSTEM 'r.dtd'><r>{Times(" ", 2 << 20)}&who;</r>";
        var tar = XmlSource.FromStream(
            new MemoryStream(Pack("tar", ("a.xml", large), ("b.xml", Document), ("r.dtd", Dtd)))
        );

        Assert.AreEqual(
            "me | me",
            Scan.Joined(tar.Entries().Select(member => XmlScanner.SourceDom(member, Validating).Root.Text.Trim()))
        );
    }

    [TestMethod]
    public async Task AMemberOfAPipedTarFindsOnlyWhatPrecedesIt()
    {
        byte[] tar = Pack("tar", ("a.xml", Document), ("r.dtd", Dtd), ("b.xml", Document));
        XmlSource[] members = await XmlSource
            .FromStream(new AsyncOnlyStream(tar, step: 100))
            .EntriesAsync()
            .ToArrayAsync();

        ValidationReport[] reports = [.. new XmlValidator().Validate([members[1], members[0]])];

        Assert.AreEqual(ValidationStatus.Valid, reports[0].Status);
        Assert.Contains("cannot be read a second time", reports[1].Problems.Single().Message);
    }

    [TestMethod]
    [DataRow("zip")]
    [DataRow("tar")]
    public void ArchivesOfOneNameKeepTheirOwnDtds(string kind)
    {
        IEnumerable<XmlSource> With(string model) =>
            XmlSource
                .FromBytes(
                    Pack(
                        kind,
                        ("a.xml", "<!DOCTYPE r SYSTEM 'r.dtd'><r>x</r>"),
                        ("r.dtd", "<!ENTITY % m SYSTEM 'm.mod'>%m;"),
                        ("m.mod", $"<!ELEMENT r {model}>")
                    )
                )
                .Entries();

        AlternateInValidity(() => With("(#PCDATA)").Concat(With("EMPTY")));
    }

    [TestMethod]
    [DataRow("zip")]
    [DataRow("tar")]
    public void ArchivesOfOneNameKeepTheirOwnSchemas(string kind)
    {
        IEnumerable<XmlSource> With(string type) =>
            XmlSource
                .FromBytes(
                    Pack(
                        kind,
                        (
                            "d/a.xml",
                            "<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' "
                                + "xsi:noNamespaceSchemaLocation='../s/r.xsd'>x</r>"
                        ),
                        ("s/r.xsd", $"<xs:schema {Xs}><xs:include schemaLocation='more/r.xsd'/></xs:schema>"),
                        (
                            "s/more/r.xsd",
                            $"<xs:schema {Xs} xmlns:t='urn:t'><xs:import namespace='urn:t' schemaLocation='../t.xsd'/>"
                                + "<xs:element name='r' type='t:t'/></xs:schema>"
                        ),
                        (
                            "s/t.xsd",
                            $"<xs:schema {Xs} targetNamespace='urn:t'><xs:simpleType name='t'>"
                                + $"<xs:restriction base='xs:{type}'/></xs:simpleType></xs:schema>"
                        )
                    )
                )
                .Entries();

        AlternateInValidity(() => With("string").Concat(With("int")));
    }

    [TestMethod]
    [DataRow("r.dtd", XmlErrorCode.FetchFailed)]
    [DataRow("../r.dtd", XmlErrorCode.FetchRefused)]
    [DataRow("%2E%2E/r.dtd", XmlErrorCode.FetchRefused)]
    [DataRow("/own.dtd", XmlErrorCode.FetchRefused)]
    [DataRow("own.txt", XmlErrorCode.FetchRefused)]
    public void AMemberReachesNeitherTheDiskNorAnOuterArchive(string systemId, XmlErrorCode code)
    {
        _folder.Write("r.dtd", Dtd);
        byte[] inner = Pack(
            "zip",
            ("a.xml", $"<!DOCTYPE r SYSTEM '{systemId}'><r/>"),
            ("own.dtd", Dtd),
            ("own.txt", Dtd)
        );
        XmlSource outer = _folder.Write("a.zip", Bundle.Zip([("in.zip", inner), ("r.dtd", Utf8(Dtd))]));

        Fails(code, () => XmlScanner.SourceDom(outer.Entries().Single(), Validating));
    }

    [TestMethod]
    public void ADtdInAnArchiveCannotReachTheDisk()
    {
        var onDisk = new Uri(_folder.Write("m.ent", Dtd));
        XmlSource zip = _folder.Write(
            "a.zip",
            Pack("zip", ("a.xml", Document), ("r.dtd", $"<!ENTITY % m SYSTEM '{onDisk.AbsoluteUri}'>%m;"))
        );

        Fails(XmlErrorCode.FetchRefused, () => XmlScanner.SourceDom(zip.Entries().Single(), Validating));
    }

    [TestMethod]
    [DataRow("zip")]
    [DataRow("tar")]
    public void ContentIsIncludedOnlyFromAnArchiveInANamedFolder(string kind)
    {
        XmlSource archive = _folder.Write(
            "a",
            Pack(kind, ("a.xml", "<!DOCTYPE r [<!ENTITY c SYSTEM 'd/c.txt'>]><r>&c;</r>"), ("d/c.txt", "one"))
        );
        XmlSource member = archive.Entries().Single();

        Fails(XmlErrorCode.FetchRefused, () => XmlScanner.SourceDom(member));
        Assert.AreEqual("one", XmlScanner.SourceDom(member, new() { FetchPath = [_folder.Root] }).Root.Text);
    }

    [TestMethod]
    public void AnArchiveCannotReplaceTheCallersDtd()
    {
        _folder.Write("r.dtd", "<!ELEMENT r EMPTY>");
        _folder.Write("a.zip", Pack("zip", ("a.xml", "<r>x</r>"), ("r.dtd", Dtd)));

        Assert.AreEqual(1, Tool.Run(_folder, "validate", "a.zip", "--dtd", "r.dtd").ExitCode);
    }

    [TestMethod]
    public void ATarsDeclarationsAreKeptUpToALimit()
    {
        var options = Validating with { Limits = new() { MaxValueSize = 2000 } };
        byte[] tar = Pack("tar", ("a.xml", Document), ("other.dtd", Times(" ", 1500)), ("r.dtd", Dtd));
        XmlSource member = XmlSource.FromBytes(tar).Entries(options: options).Single();

        Assert.Contains(
            "--max-value-size",
            Fails(XmlErrorCode.FetchFailed, () => XmlScanner.SourceDom(member, options)).Message
        );
    }

    [TestMethod]
    [DataRow("parse")]
    [DataRow("events")]
    [DataRow("stream")]
    [DataRow("stats")]
    [DataRow("format")]
    [DataRow("records --select r")]
    [DataRow("filter --select r")]
    public void EveryCommandReadsAMemberAsItReadsAFile(string command)
    {
        const string Nested = "<!DOCTYPE r SYSTEM 'r.dtd'><r><i>&who;</i></r>";
        _folder.Write("a.xml", Nested);
        _folder.Write("r.dtd", Dtd);
        _folder.Write("packed/a.tgz", Pack("tar.gz", ("a.xml", Nested), ("r.dtd", Dtd)));

        ToolRun file = Tool.Run(_folder, [.. command.Split(' '), "a.xml"]);
        ToolRun member = Tool.Run(_folder, [.. command.Split(' '), "packed/a.tgz"]);

        Assert.AreEqual((0, file.Output), (member.ExitCode, member.Output), member.Error);
    }

    private static void AlternateInValidity(Func<IEnumerable<XmlSource>> pair)
    {
        IEnumerable<ValidationReport> reports = new XmlValidator(new() { Threads = 4 }).Validate(
            Enumerable.Range(0, 10).SelectMany(_ => pair())
        );

        Assert.AreEqual(Times("ValidInvalid", 10), string.Concat(reports.Select(report => report.Status)));
    }

    private static byte[] Pack(string kind, params (string Name, string Text)[] files)
    {
        (string, byte[])[] members = [.. files.Select(file => (file.Name, Utf8(file.Text)))];
        return kind switch
        {
            "zip" => Bundle.Zip(members),
            "large zip" => Bundle.Zip([.. members, ("filler", new byte[2 << 20])], CompressionLevel.NoCompression),
            "tar" => Bundle.Tar(members),
            "zip in tar" => Bundle.Tar([("in.zip", Bundle.Zip(members))]),
            "tar in zip" => Bundle.Zip([("in.tar", Bundle.Tar(members))]),
            _ => Gzip(Pack(kind[..^".gz".Length], files)),
        };
    }
}
