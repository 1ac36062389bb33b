using System.Xml.Schema;
using XmlEvents.Input.Fetching;
using XmlEvents.Parsing.Rows;

namespace XmlEvents.Validation.Xsd.Loading;

/// <summary>Loads schemas with what they include and import, through the fetcher, and compiles them.</summary>
internal sealed class SchemaLoader(Fetcher fetcher)
{
    private const int MostFiles = 10_000;

    private const string XmlNamespaceSchema = """
        <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
          <attribute name="base" type="anyURI"/>
          <attribute name="id" type="ID"/>
          <attribute name="lang">
            <simpleType><union memberTypes="language">
              <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
            </union></simpleType>
          </attribute>
          <attribute name="space">
            <simpleType><restriction base="NCName">
              <enumeration value="default"/><enumeration value="preserve"/>
            </restriction></simpleType>
          </attribute>
          <attributeGroup name="specialAttrs">
            <attribute ref="xml:base"/><attribute ref="xml:id"/><attribute ref="xml:lang"/><attribute ref="xml:space"/>
          </attributeGroup>
        </schema>
        """;

    private readonly List<SchemaFile> _files = [];
    private readonly Dictionary<(string Location, string Text), SchemaFile> _known = [];

    /// <summary>Compiles schemas that the caller named.</summary>
    /// <exception cref="Fault">
    /// One cannot be had; or it cannot be compiled or lacks what it includes, and then the fault has its site.
    /// </exception>
    public static CompiledSchema Load(IEnumerable<string> locations, Fetcher fetcher) =>
        new SchemaLoader(fetcher).Compile(
            locations.Select(Func<Resource?> (location) => () => fetcher.LoadNamedByCaller(FetchKind.Schema, location))
        );

    /// <summary>Compiles the schemas that a document's root points to.</summary>
    /// <inheritdoc cref="Load(IEnumerable{string}, Fetcher)" path="/exception"/>
    public static CompiledSchema Load(SchemaHints hints, Fetcher fetcher) =>
        hints.IsEmpty
            ? throw new Fault(
                XmlErrorCode.NoSchema,
                "There is no schema to validate against: the root has no schema location. "
                    + "Name one with SchemaLocations (--schema)."
            )
            : new SchemaLoader(fetcher).Compile(
                hints
                    .Locations()
                    .Select(
                        Func<Resource?> (hint) =>
                            () => fetcher.Load(FetchKind.Schema, hint.Location, hint.Namespace, fetcher.Document)
                    )
            );

    private CompiledSchema Compile(IEnumerable<Func<Resource?>> sources)
    {
        SchemaFile[] roots = [.. sources.Select(Read).Distinct()];

        // The list grows as it is walked, so cycles and long chains need no recursion.
        for (int i = 0; i < _files.Count; i++)
        {
            foreach (XmlSchemaExternal external in _files[i].Schema.Includes)
            {
                Follow(_files[i], external, roots);
            }
        }

        // However many copies of xml.xsd the schemas point to, one serves them all.
        foreach (
            XmlSchemaImport import in _files
                .SelectMany(file => file.Schema.Includes.OfType<XmlSchemaImport>())
                .Where(import => import.Namespace == NodeName.XmlNamespace)
                .ToList()
        )
        {
            import.Schema = (
                XmlNamespaceFile()
                ?? Read(() =>
                    new("the built-in xml.xsd", new(NodeName.XmlNamespace), Trust.None) { Text = XmlNamespaceSchema }
                )
            ).Schema;
        }

        return SchemaCompiler.Compile(roots, _files);
    }

    private SchemaFile? XmlNamespaceFile() => _files.Find(file => file.Schema.TargetNamespace == NodeName.XmlNamespace);

    private void Follow(SchemaFile file, XmlSchemaExternal external, SchemaFile[] roots)
    {
        var import = external as XmlSchemaImport;

        // Schemas that were written on Windows have backslashes, which mean nothing else in an address.
        string location = external.SchemaLocation?.Trim().Replace('\\', '/') ?? "";
        bool isXml = import?.Namespace == NodeName.XmlNamespace;
        if (isXml && XmlNamespaceFile() is not null)
        {
            return;
        }

        try
        {
            external.Schema = Read(() =>
                fetcher.Load(FetchKind.Schema, location, import?.Namespace, file.Resource)
            ).Schema;
        }
        catch (Fault fault)
            when (fault.Site is null
                && import is not null
                && (isXml || location.Length == 0 || roots.Any(root => root.Schema.TargetNamespace == import.Namespace))
            )
        {
            // The namespace comes from elsewhere in the set. If it does not, whatever refers to it fails to compile.
            import.SchemaLocation = null;
        }
        catch (Fault fault) when (fault.Site is null)
        {
            throw fault.In(new(file.Resource.Name, SchemaFile.PlaceOf(external)));
        }
    }

    private SchemaFile Read(Func<Resource?> load)
    {
        fetcher.Context.CancellationToken.ThrowIfCancellationRequested();
        try
        {
            Resource resource = load()
                ?? throw new Fault(
                    XmlErrorCode.BadSchema,
                    "A schema was not loaded: the Fetch callback answered NotFetched."
                );
            (string, string) key = (
                resource.Member is not null ? resource.Name
                : resource.Address.IsFile && File.Exists(resource.Address.LocalPath)
                    ? RealPath.Of(resource.Address.LocalPath)
                : resource.Address.AbsoluteUri,
                resource.Text
            );
            if (!_known.TryGetValue(key, out SchemaFile? file))
            {
                _known[key] = file =
                    _files.Count < MostFiles
                        ? new(resource, $"schema:{_files.Count}", fetcher)
                        : throw new Fault(
                            XmlErrorCode.BadSchema,
                            $"The schemas include more than {SafeText.Number(MostFiles)} files."
                        );
                _files.Add(file);
            }

            return file;
        }
        catch (Fault fault) when (fault.Code != XmlErrorCode.FetchRefused)
        {
            throw fault.As(XmlErrorCode.BadSchema);
        }
    }
}
