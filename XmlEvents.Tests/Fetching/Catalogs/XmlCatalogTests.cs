namespace XmlEvents.Tests;

[TestClass]
public sealed class XmlCatalogTests
{
    [TestMethod]
    [DataRow("<system systemId='http://example.invalid/d/a.dtd' uri='local/a.dtd'/>")]
    [DataRow("<public publicId='-//T//DTD  A//EN' uri='local/a.dtd'/>")]
    [DataRow(
        "<rewriteSystem systemIdStartString='http://' rewritePrefix='wrong/'/>"
            + "<rewriteSystem systemIdStartString='http://example.invalid/d/' rewritePrefix='local/'/>"
    )]
    [DataRow("<group xml:base='local/'><systemSuffix systemIdSuffix='/a.dtd' uri='a.dtd'/></group>")]
    [DataRow(
        "<nextCatalog catalog='absent.xml'/><nextCatalog catalog='catalog.xml'/><nextCatalog catalog='local/next.xml'/>"
    )]
    [DataRow("<delegatePublic publicIdStartString='-//T//' catalog='local/next.xml'/>")]
    public void MapsADtd(string entries)
    {
        using var folder = new TempFolder();
        folder.Write("local/a.dtd", "<!ELEMENT r EMPTY>");
        folder.Write("local/next.xml", Catalog("<public publicId='-//T//DTD A//EN' uri='a.dtd'/>"));
        Assert.IsTrue(
            Validator(folder, entries)
                .Check("<!DOCTYPE r PUBLIC '-//T//DTD A//EN' 'http://example.invalid/d/a.dtd'><r/>")
                .IsValid
        );
    }

    [TestMethod]
    [DataRow("<uri name='http://example.invalid/s.xsd' uri='local/s.xsd'/>")]
    [DataRow("<uri name='urn:a' uri='local/s.xsd'/>")]
    [DataRow("<rewriteURI uriStartString='http://example.invalid/' rewritePrefix='local/'/>")]
    public void MapsASchema(string entries)
    {
        using var folder = new TempFolder();
        folder.Write("local/s.xsd", Xsd.Of("<xs:element name='r'/>", "targetNamespace='urn:a'"));
        Assert.IsTrue(
            Validator(folder, entries)
                .Check($"<r xmlns='urn:a' {Xsd.Instance} xsi:schemaLocation='urn:a http://example.invalid/s.xsd'/>")
                .IsValid
        );
    }

    [TestMethod]
    [DataRow("../outside.txt")]
    [DataRow("%2e%2e%2foutside.txt")]
    public void RewriteStaysUnderItsPrefix(string rest)
    {
        using var folder = new TempFolder();
        folder.Write("outside.txt", "text");
        XmlValidator validator = Validator(
            folder,
            "<rewriteSystem systemIdStartString='http://example.invalid/d/' rewritePrefix='local/'/>"
        );
        ValidationReport report = validator.Check(
            $"<!DOCTYPE r [<!ELEMENT r ANY><!ENTITY e SYSTEM 'http://example.invalid/d/{rest}'>]><r>&e;</r>"
        );
        Assert.AreEqual(XmlErrorCode.FetchRefused, report.Problems.Single().Code);
    }

    [TestMethod]
    [DataRow("<system uri='a'/>")]
    [DataRow("<sytem systemId='a' uri='a'/>")]
    [DataRow("<group>")]
    public void BadCatalogIsRefusedAtItsLine(string entries)
    {
        using var folder = new TempFolder();
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() => Validator(folder, entries));
        Assert.AreEqual(
            (XmlErrorCode.BadCatalog, folder.PathOf("catalog.xml"), 2),
            (error.Code, error.SourceName, error.Line)
        );
    }

    [TestMethod]
    [DataRow("<a/>", 1, 1, "This is not a catalog: its root is 'a'")]
    [DataRow("\n  <?xml version='1.0'?><a/>", 2, 24, "This is not a catalog: its root is 'a'")]
    [DataRow("<!DOCTYPE catalog [<!ELEM]><catalog/>", 1, 20, "The catalog is not well-formed: In the DTD")]
    public void BadCatalogIsNamedWithoutAdviceForDocuments(string text, long line, long column, string start)
    {
        using var folder = new TempFolder();
        XmlScanException error = Assert.ThrowsExactly<XmlScanException>(() =>
            XmlCatalog.Load(folder.Write("c.xml", text))
        );
        Assert.AreEqual(
            (XmlErrorCode.BadCatalog, line, column, ""),
            (error.Code, error.Line, error.Column, error.Path)
        );
        Assert.StartsWith(start, error.Problem.Message);
        Assert.DoesNotContain("--", error.Problem.Message);
    }

    private static string Catalog(string entries) =>
        "<!DOCTYPE catalog PUBLIC '-//OASIS//DTD XML Catalogs V1.1//EN' "
        + "'http://example.invalid/catalog.dtd'>\n<catalog "
        + $"xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>";

    private static XmlValidator Validator(TempFolder folder, string entries) =>
        new(new() { Scanner = new() { Fetch = XmlCatalog.Load(folder.Write("catalog.xml", Catalog(entries))).Fetch } });
}
