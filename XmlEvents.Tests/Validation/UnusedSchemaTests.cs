namespace XmlEvents.Tests;

/// <summary>What is said when a schema or a DTD is named and cannot be checked against.</summary>
[TestClass]
public sealed class UnusedSchemaTests
{
    private const string Xsi = "xmlns:x='http://www.w3.org/2001/XMLSchema-instance'";
    private const string Root = $"<box {Xsi} x:noNamespaceSchemaLocation='box.xsd'>";
    private const string Size = "<size xmlns='urn:size' x:schemaLocation='urn:size size.xsd'/>";
    private const string Box = """
        <schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='box'><complexType><sequence>
        <any processContents='lax' maxOccurs='unbounded'/></sequence></complexType></element></schema>
        """;

    [TestMethod]
    [DataRow(Size, "Unchecked 2:1")]
    [DataRow("<a x:noNamespaceSchemaLocation='other.xsd'/>", "Unchecked 2:1")]
    [DataRow("<a x:schemaLocation='odd'/>", "Unchecked 2:1")]
    [DataRow("<a x:noNamespaceSchemaLocation='box.xsd'/>", "")]
    [DataRow("<a schemaLocation='urn:size size.xsd'/>", "")]
    public void AHintBelowTheRootIsWarnedOfOnce(string child, string said)
    {
        using var folder = new TempFolder();
        folder.Write("box.xsd", Box);
        ValidationReport report = new XmlValidator().Validate(folder.Write("a.xml", $"{Root}\n{child}{child}</box>"));

        Assert.AreEqual((ValidationStatus.Valid, said), (report.Status, Said(report.Problems)));
    }

    [TestMethod]
    public void AHintBelowTheRootIsWarnedOfBesideNamedSchemasAndDtds()
    {
        using var folder = new TempFolder();
        const string Doctype =
            "<!DOCTYPE box [<!ELEMENT box ANY><!ATTLIST box xmlns:x CDATA #IMPLIED x:schemaLocation CDATA #IMPLIED>]>";
        string byDtd = folder.Write("b.xml", $"{Doctype}<box>\n<box {Xsi} x:schemaLocation='urn:a a.xsd'/></box>");
        string bySchema = folder.Write("a.xml", $"<box {Xsi}>\n{Size}</box>");

        Assert.AreEqual("Unchecked 2:1", Said(new XmlValidator().Validate(byDtd).Problems));
        Assert.AreEqual(
            "Unchecked 2:1",
            Said(XmlValidator.ForSchemas(folder.Write("box.xsd", Box)).Validate(bySchema).Problems)
        );
    }

    [TestMethod]
    public void AHintInEveryRecordIsWarnedOfOnce()
    {
        using var folder = new TempFolder();
        folder.Write("box.xsd", Box);
        string file = folder.Write("a.xml", $"{Root}{Inputs.Times($"<box>{Size}</box>", 20_000)}</box>");
        List<XmlProblem> warnings = [];

        XmlRecords.Count(
            file,
            "/box/box",
            new()
            {
                Scanner = new() { Validation = ValidationMode.Schema },
                Threads = 4,
                OnWarning = warnings.Add,
            }
        );

        Assert.Contains("below the root", warnings.Single().Message);
    }

    [TestMethod]
    public void SchemasWithoutSchemaValidationAreWarnedOf()
    {
        XmlSource source = XmlSource.FromString("<a/>");
        List<XmlProblem> warnings = [];
        XmlRecords.Count(
            source,
            "a",
            new()
            {
                Scanner = new() { SchemaLocations = ["a.xsd"] },
                OnWarning = warnings.Add,
            }
        );
        var validator = new XmlValidator(new() { SchemaLocations = ["a.xsd"], Validation = ValidationMode.Off });

        Assert.AreEqual(XmlErrorCode.Unchecked, warnings.Single().Code);
        Assert.AreEqual(XmlErrorCode.Unchecked, validator.Validate(source).Problems.Single().Code);
    }

    [TestMethod]
    [DataRow("--many")]
    [DataRow("--skip-bad")]
    [DataRow("--skim")]
    public void ARefusalOfDtdValidationNamesTheFlagThatTakesOnlyTheEntities(string flag)
    {
        using var folder = new TempFolder();
        folder.Write("a.xml", "<!DOCTYPE i SYSTEM 'gone.dtd'><i>&e;</i>");
        folder.Write("e.dtd", "<!ENTITY e 'x'>");
        string job = $"records a.xml --select i --dtd e.dtd {flag}";

        Assert.Contains("--validation off", Tool.Run(folder, job.Split(' ')).Error);
        Assert.AreEqual(new(0, "\"x\"\n", ""), Tool.Run(folder, $"{job} --validation off".Split(' ')));
    }

    private static string Said(IEnumerable<XmlProblem> problems) =>
        Scan.Joined(problems.Select(problem => $"{problem.Code} {problem.Line}:{problem.Column}"));
}
