using System.Xml;
using System.Xml.Schema;

namespace XmlEvents.Tests;

/// <summary>What a Fetch callback throws reaches the caller as it is, whoever asked for the resource.</summary>
[TestClass]
public sealed class FetchCallbackTests
{
    private const string Schema = """
        <!DOCTYPE schema SYSTEM 'schema.dtd' [<!ENTITY % p SYSTEM 'p.ent'>%p;<!ENTITY e SYSTEM 'e.xml'>]>
        <schema xmlns='http://www.w3.org/2001/XMLSchema'>
          <include schemaLocation='included.xsd'/><import namespace='urn:other'/>&e;<element name='r'/>
        </schema>
        """;

    private const string Hinted =
        "<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:noNamespaceSchemaLocation='main.xsd'><a/></r>";

    private static Exception[] Errors =>
        [
            new XmlException("mine"),
            new XmlSchemaException("mine"),
            new IOException("mine"),
            new XmlScanException(new(XmlErrorCode.FetchFailed, "mine", "x")),
            Scan.Error("<from><a></nested-scan>"),
        ];

    [TestMethod]
    [DataRow("main.xsd")]
    [DataRow("included.xsd")]
    [DataRow("")]
    [DataRow("schema.dtd")]
    [DataRow("p.ent")]
    [DataRow("e.xml")]
    public void ForASchemaOrAPartOfIt(string systemId)
    {
        foreach (Exception error in Errors)
        {
            ScannerOptions fetching = Throwing(error, systemId);
            ScannerOptions hinted = fetching with { Validation = ValidationMode.Schema };
            AssertThrown(error, () => Scan.Root(Hinted, hinted));
            AssertThrown(error, () => Scan.Root("<r/>", hinted with { SchemaLocations = ["main.xsd"] }));
            AssertThrown(error, () =>
                XmlRecords.Read(XmlSource.FromString(Hinted), "a", new() { Scanner = hinted }).ToList()
            );
            AssertThrown(error, () => new XmlValidator(new() { Scanner = fetching, SchemaLocations = ["main.xsd"] }));
        }
    }

    [TestMethod]
    [DataRow("main.dtd")]
    [DataRow("p.ent")]
    public void ForAValidatorsDtd(string systemId)
    {
        foreach (Exception error in Errors)
        {
            AssertThrown(error, () =>
                new XmlValidator(new() { Scanner = Throwing(error, systemId), DoctypeDtd = "main.dtd" })
            );
        }
    }

    [TestMethod]
    public void AfterACatalogThatWasPassedOver()
    {
        using var folder = new TempFolder();
        folder.Write("broken.xml", "<catalog");
        XmlCatalog catalog = XmlCatalog.Load(
            folder.Write(
                "catalog.xml",
                "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><nextCatalog catalog='broken.xml'/></catalog>"
            )
        );
        foreach (Exception error in Errors)
        {
            ScannerOptions options = Throwing(error, "main.dtd") with { Catalog = catalog };
            AssertThrown(error, () => Scan.Root("<!DOCTYPE r SYSTEM 'main.dtd'><r/>", options));
        }
    }

    [TestMethod]
    public void AVerdictKeepsItsCodeAndTheNextFileAsksAgain()
    {
        var error = new XmlScanException(new(XmlErrorCode.FetchFailed, "mine", "x"));
        int calls = 0;
        var options = new ScannerOptions { Fetch = (request, _) => calls++ == 0 ? throw error : Answer(request) };
        var validator = new XmlValidator(new() { Scanner = options });
        Assert.AreEqual(error.Problem, validator.Validate(XmlSource.FromString(Hinted)).Problems.Single());
        Assert.AreEqual(ValidationStatus.Valid, validator.Validate(XmlSource.FromString(Hinted)).Status);
    }

    private static ScannerOptions Throwing(Exception error, string systemId) =>
        new() { Fetch = (request, _) => request.SystemId == systemId ? throw error : Answer(request) };

    private static FetchResult Answer(FetchRequest request) =>
        request.SystemId switch
        {
            "" => FetchResult.NotFetched,
            "main.xsd" => FetchResult.FromString(Schema),
            "included.xsd" => FetchResult.FromString("<schema xmlns='http://www.w3.org/2001/XMLSchema'/>"),
            "main.dtd" => FetchResult.FromString("<!ENTITY % p SYSTEM 'p.ent'>%p;"),
            _ => FetchResult.FromString(""),
        };

    private static void AssertThrown(Exception error, Func<object> call) =>
        Assert.AreSame(error, Assert.Throws<Exception>(() => call()));
}
