using System.Text;
using System.Xml;
using System.Xml.Schema;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Reader;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>One schema document, read but not compiled.</summary>
internal sealed class SchemaFile
{
    private const int MostDepth = 500;
    private const string VersioningNamespace = "http://www.w3.org/2007/XMLSchema-versioning";

    private static readonly string[] NamingAttributes =
    [
        "name",
        "ref",
        "type",
        "base",
        "itemType",
        "memberTypes",
        "substitutionGroup",
        "refer",
        "xpath",
        "id",
    ];

    /// <param name="resource">Its text.</param>
    /// <param name="address">What System.Xml knows it by; no other file of the set may have it.</param>
    /// <param name="fetcher">Loads its DTD.</param>
    /// <exception cref="Fault">It is not an XSD 1.0 schema.</exception>
    public SchemaFile(Resource resource, string address, Fetcher fetcher)
    {
        Resource = resource;
        Address = address;
        var resolver = new ResourceResolver(resource, fetcher);
        try
        {
            using XmlReader survey = resolver.Open(address);
            Survey(survey);
            using XmlReader reader = resolver.Open(address);
            Schema = XmlSchema.Read(new CountClampingReader(reader), null)!;
        }
        catch (XmlSchemaException e)
        {
            throw Fault(Explain(e), e.LineNumber, e.LinePosition - "<".Length, e);
        }
        catch (XmlException e)
        {
            resolver.Failure?.Throw();
            throw Fault(Explain(e), e.LineNumber, e.LinePosition, e);
        }
    }

    public Resource Resource { get; }

    public string Address { get; }

    public XmlSchema Schema { get; }

    /// <summary>How many XSD elements it has.</summary>
    public int Size { get; private set; }

    /// <summary>
    /// System.Xml's message. An app that is trimmed of the runtime's texts gets only its key and names.
    /// </summary>
    public static string Explain(XmlSchemaException error) =>
        error.Message.StartsWith("Sch_", StringComparison.Ordinal)
            ? $"The schema breaks a rule of XSD here ({error.Message})."
            : error.Message;

    /// <summary>
    /// A broken rule at a part of a schema. Its site has the file's <see cref="Address"/>, for which the compiler puts
    /// the name.
    /// </summary>
    public static Fault FaultAt(XmlSchemaObject part, string message) =>
        new Fault(XmlErrorCode.BadSchema, message).In(new(part.SourceUri ?? "", PlaceOf(part)));

    public static Place PlaceOf(XmlSchemaObject part) => PlaceOf(part.LineNumber, part.LinePosition - "<".Length);

    public Fault Fault(string message, int line, int column, Exception? cause = null) =>
        new Fault(XmlErrorCode.BadSchema, message, cause).In(new(Resource.Name, PlaceOf(line, column)));

    private static string Explain(XmlException error) =>
        ReaderMessages.RefusedNewCharacter(error) is { } character
            ? $"The schema has a name with '{character}' where only the fifth edition of XML 1.0 "
                + "allows it. A schema's own markup is read with the names of the fourth."
            : $"The schema is not well-formed: {ReaderMessages.Explain(error)}";

    private static Place PlaceOf(int line, int column) => line > 0 ? new(line, Math.Max(column, 1)) : default;

    /// <summary>What the reader's element uses of XSD 1.1, or null.</summary>
    private static string? FindVersion11(XmlReader reader)
    {
        string element = reader.LocalName;
        if (
            element
            is "assert"
                or "assertion"
                or "alternative"
                or "openContent"
                or "defaultOpenContent"
                or "override"
                or "explicitTimezone"
        )
        {
            return $"<{reader.Name}>";
        }

        string? found = null;
        while (found is null && reader.MoveToNextAttribute())
        {
            bool isNew = (reader.NamespaceURI, reader.LocalName) switch
            {
                (VersioningNamespace, "minVersion") => reader.Value.Trim().StartsWith("1.1", StringComparison.Ordinal),
                (
                    "",
                    "defaultAttributes"
                        or "defaultAttributesApply"
                        or "xpathDefaultNamespace"
                        or "notNamespace"
                        or "notQName"
                        or "inheritable"
                ) => true,
                ("", "targetNamespace") => element is "element" or "attribute",
                ("", "type" or "base" or "itemType") => reader.Value.Trim().Split(':')
                    is [
                        ..,
                        "dateTimeStamp"
                        or "dayTimeDuration"
                        or "yearMonthDuration"
                        or "anyAtomicType"
                        or "error",
                    ] name
                    && reader.LookupNamespace(name.Length > 1 ? name[0] : "") == XmlSchema.Namespace,
                _ => false,
            };
            found = isNew ? $"{reader.Name}={SafeText.Quote(reader.Value)}" : null;
        }

        reader.MoveToElement();
        return found;
    }

    /// <summary>A name of the fifth edition that the reader's element declares or refers to, or null.</summary>
    private static string? FindNewName(XmlReader reader) =>
        NamingAttributes
            .Select(attribute => reader.GetAttribute(attribute) ?? "")
            .Where(value => !Ascii.IsValid(value))
            .SelectMany(value => value.Split([' ', '|', '/', '@'], StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(name => NameRules.IsName(name) && NameRules.HasNew(name));

    /// <summary>
    /// Reads to the very end, and refuses what System.Xml would drop, misname or overflow its stack on.
    /// </summary>
    private void Survey(XmlReader reader)
    {
        var place = (IXmlLineInfo)reader;
        int annotationDepth = int.MaxValue;
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            bool isXsd = reader.Depth <= annotationDepth && reader.NamespaceURI == XmlSchema.Namespace;
            string? refusal =
                reader.Depth > MostDepth ? $"The schema nests more than {MostDepth} deep."
                : reader.Depth == 0 && !(isXsd && reader.LocalName == "schema")
                    ? $"This is not an XSD schema: its root is {SafeText.Quote(reader.Name)}, not 'schema' in "
                        + $"the namespace {XmlSchema.Namespace}."
                : isXsd && FindVersion11(reader) is { } feature
                    ? $"The schema uses XSD 1.1 ({feature}), and only XSD 1.0 is supported. "
                        + "Validate with a 1.0 version of it."
                : isXsd && FindNewName(reader) is { } name
                    ? $"The schema uses the name {SafeText.Quote(name)}, which only the fifth edition of XML 1.0 "
                        + "allows. XSD 1.0 cannot declare or refer to it: admit it with a wildcard, or use a DTD."
                : null;
            if (refusal is not null)
            {
                throw Fault(refusal, place.LineNumber, place.LinePosition - "<".Length);
            }

            if (isXsd)
            {
                Size++;
                annotationDepth = reader.LocalName is "appinfo" or "documentation" ? reader.Depth : int.MaxValue;
            }
        }
    }
}
