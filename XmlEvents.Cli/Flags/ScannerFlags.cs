using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary>The flags that make <see cref="ScannerOptions"/>. A command offers the groups that apply to it.</summary>
internal sealed class ScannerFlags
{
    private readonly Option<string?> _space = Flag.Choice(
        "--space",
        "Keep whitespace in text (default), or turn each run into one space.",
        "preserve",
        "normalize"
    );
    private readonly Option<bool> _noComments = Flag.Switch("--no-comments", "Leave comments out.");
    private readonly Option<bool> _defaultAttributes = Flag.Switch(
        "--default-attrs",
        "Add the attributes that the DTD or the schema has defaults for."
    );
    private readonly Option<bool> _conformant = Flag.Switch("--namespace-conformant", "Refuse undeclared prefixes.");
    private readonly Option<bool> _strict = Flag.Switch(
        "--strict",
        "Refuse harmless deviations, such as blank lines before the declaration."
    );
    private readonly Option<bool> _repair = Flag.Switch(
        "--repair",
        "Mend forbidden characters, stray bytes, split emoji, HTML entities and bare ampersands, "
            + "and drop a script's words around the root. Repairs are counted."
    );
    private readonly Option<string?> _validation = Flag.Choice(
        "--validation",
        "What to validate against.",
        "off",
        "dtd",
        "schema"
    );
    private readonly Option<string[]> _schemas = Flag.Repeatable(
        "--schema",
        "FILE",
        "An XSD schema. Implies --validation schema."
    );
    private readonly Option<string?> _dtd = Flag.Text("--dtd", "FILE", "The DTD to use. Implies --validation dtd.");
    private readonly CatalogFlag _catalog = new();
    private readonly Option<string[]> _fetchPath = Flag.Repeatable(
        "--fetch-path",
        "DIR",
        "A folder to look in for DTDs, entities and schemas; anything under it may be loaded."
    );
    private readonly Option<string[]> _allowedHosts = Flag.Repeatable(
        "--allow-host",
        "HOST",
        "A host that DTDs, entities and schemas may be loaded from: name, name:port or *.name."
    );
    private readonly Option<string?> _xmlBase = Flag.Text(
        "--xml-base",
        "DIR",
        "Where relative identifiers start from (default: the document's folder)."
    );
    private readonly Option<string?> _encoding = Flag.Text(
        "--encoding",
        "NAME",
        "The encoding of input that names none (default UTF-8)."
    );
    private readonly Option<string?> _forceEncoding = Flag.Text(
        "--force-encoding",
        "NAME",
        "The encoding of the document, whatever its declaration or its server says."
    );
    private readonly Option<bool> _ignoreDtd = Flag.Switch(
        "--ignore-dtd",
        "Pass over the DOCTYPE, however broken. Its entities are then not declared."
    );
    private readonly Option<long?> _line = Flag.Number(
        "--line",
        "The number of the first line.",
        most: long.MaxValue / 2
    );
    private readonly Option<bool> _noPlainLane = Flag.Switch(
        "--no-plain-lane",
        "Have XmlReader read every byte. It is slower, and gives the same results."
    );
    private readonly Option<bool> _quiet = Flag.Switch("--quiet", "Print no warnings and no progress bar.");
    private readonly LimitFlags _limits = new();
    private readonly CompressionFlag _compression = new();

    /// <summary>What shapes nodes, or forgives input.</summary>
    public IEnumerable<Option> Shaping => [_space, _noComments, _defaultAttributes, _conformant, _strict, _repair];

    /// <summary>What every command that reads a document has.</summary>
    public IEnumerable<Option> Reading =>
        [
            _validation,
            _schemas,
            _dtd,
            _catalog.Option,
            _fetchPath,
            _allowedHosts,
            _xmlBase,
            _encoding,
            _forceEncoding,
            _ignoreDtd,
            _line,
            _noPlainLane,
            _quiet,
            .. _limits.Options,
            _compression.Option,
        ];

    /// <summary>What a command has that copies bytes, which nothing shapes.</summary>
    public IEnumerable<Option> Copying => [_conformant, _strict, _repair, .. Reading];

    public Option DefaultAttributes => _defaultAttributes;

    public IEnumerable<Option> All => [.. Shaping, .. Reading];

    /// <summary>The validation that was asked for or implied, or null if none was.</summary>
    public ValidationMode? Validation(ParseResult parsed) =>
        parsed.GetValue(_validation) switch
        {
            "off" => ValidationMode.Off,
            "dtd" => ValidationMode.Dtd,
            "schema" => ValidationMode.Schema,
            _ => (parsed.GetValue(_schemas) is [_, ..], parsed.GetValue(_dtd) is not null) switch
            {
                (true, true) => throw new UsageException(
                    "With both --schema and --dtd, say which to validate against with --validation."
                ),
                (true, _) => ValidationMode.Schema,
                (_, true) => ValidationMode.Dtd,
                _ => null,
            },
        };

    /// <summary>The options. What they make a scan load is added to the claims.</summary>
    public ScannerOptions Read(ParseResult parsed, FileClaims claims)
    {
        ScannerOptions options = Read(parsed);

        // The command line names these, so they are inputs even if the scan ends before it needs them.
        foreach (string schema in options.SchemaLocations)
        {
            claims.Reads("--schema", schema);
        }

        claims.Reads("--dtd", options.DoctypeDtd ?? "");
        return options with
        {
            Catalog = _catalog.Read(parsed, claims),
            AmbientCatalog = CatalogFlag.ReadEnvironment(claims),
            LoadingFile = path => claims.Reads("the fetched file", path),
        };
    }

    private ScannerOptions Read(ParseResult parsed) =>
        new()
        {
            Space = parsed.GetValue(_space) == "normalize" ? Space.Normalize : Space.Preserve,
            Comments = !parsed.GetValue(_noComments),
            DefaultAttributes = parsed.GetValue(_defaultAttributes),
            NamespaceConformant = parsed.GetValue(_conformant),
            Strict = parsed.GetValue(_strict),
            Repair = parsed.GetValue(_repair),
            Validation = Validation(parsed) ?? ValidationMode.Off,
            SchemaLocations = [.. (parsed.GetValue(_schemas) ?? []).Select(FromWorkingFolder)],
            DoctypeDtd = parsed.GetValue(_dtd) is { } dtd ? FromWorkingFolder(dtd) : null,
            FetchPath = parsed.GetValue(_fetchPath) ?? [],
            Fetch = parsed.GetValue(_allowedHosts) is [_, ..] hosts
                ? new HttpFetcher(hosts) { Http = HttpFlags.ForFetches(parsed) }.Fetch
                : null,
            XmlBase = parsed.GetValue(_xmlBase),
            Encoding = parsed.GetValue(_encoding),
            ForceEncoding = parsed.GetValue(_forceEncoding),
            IgnoreDtd = parsed.GetValue(_ignoreDtd),
            Line = parsed.GetValue(_line) ?? 1,
            PlainLane = !parsed.GetValue(_noPlainLane),
            Quiet = parsed.GetValue(_quiet),
            Limits = _limits.Read(parsed),
            Decompressors = _compression.Read(parsed),
            Logger = Terminal.Warnings,
        };

    /// <summary>
    /// A path on a command line starts from the working folder. A name that is not there is left for the fetch path.
    /// </summary>
    public static string FromWorkingFolder(string location) =>
        File.Exists(location) ? Path.GetFullPath(location) : location;
}
