using System.Text.Json;

namespace XmlEvents.Benchmarks;

/// <summary>The rows of the jobs that only read, with their targets: our time over the peer's, at most.</summary>
internal sealed class Rows(Sides sides, Inputs inputs, string cldr, string docBook)
{
    private const string ReadFromLoop = "`XNode.ReadFrom` loop";
    private const string ArticleBatch = "1,000 DocBook articles";
    private const string StanzaCount = "1000000";
    private const string SmallCount = "200000";
    private const string Sought = "literal";

    public IEnumerable<Row> All() =>
        [
            .. Row.ForEach(inputs, "SAX handler", "XmlReader loop", 0.4, input =>
                (sides.Job("handler", input.Path), sides.Job("reader", input.Path))
            ),
            .. Row.ForEach(inputs, "SAX handler, one thread", "XmlReader loop", 0.6, input =>
                (sides.Job("handler", input.Path, "1"), sides.Job("reader", input.Path))
            ),
            .. Row.ForEach(inputs, "`stats`", Sides.SaxLint, 0.5, input =>
                (Stats(input), sides.Checker(input, "xmllint", "--sax", "--noout"))
            ),
            CountRow(inputs.Dense, 0.45),
            CountRow(inputs.Attrs, 0.45),
            CountRow(inputs.Text, 0.3),
            .. File.Exists(inputs.Kanjidic.Path) ? [CountRow(inputs.Kanjidic, 0.6)] : Array.Empty<Row>(),
            .. Row.ForEach(inputs, "`records` count", "`xmlwf`", null, input =>
                (sides.Count(input), sides.Checker(input, "xmlwf"))
            ),
            .. Row.ForEach(inputs, "`records` count of bzip2", "`lbzip2 -dc` into `xmllint --sax`", 1.25, Bzip2Count),
            .. Row.ForEach(inputs, "Trees, one thread", ReadFromLoop, 1.0, input =>
                (Trees(input, 1), sides.Job("read-from", input.Path, input.Record))
            ),
            .. Row.ForEach(inputs, "Trees, two threads", ReadFromLoop, 0.55, input =>
                (Trees(input, 2), sides.Job("read-from", input.Path, input.Record))
            ),
            new("`records --skim` count", "dense", Sides.SaxLint, 0.2, () =>
                (
                    sides.Tool(
                        "records",
                        inputs.Dense.Path,
                        "--skim",
                        "--select",
                        "/kanjidic2/character/literal",
                        "--format",
                        "count"
                    ),
                    sides.Checker(inputs.Dense, "xmllint", "--sax", "--noout")
                )
            ),
            new("`FileDom` and a search", "dense", "`XDocument`", 0.25, () =>
                (
                    sides.Job("dom-search", inputs.Dense.Path, Sought),
                    sides.Job("xdocument-search", inputs.Dense.Path, Sought)
                )
            ),
            new("`FileDom` and a search", "dense", "pugixml", null, () =>
                (
                    sides.Job("dom-search", inputs.Dense.Path, Sought),
                    Sides.Printing(Programs.CompilePugixml(), inputs.Dense.Path, Sought)
                )
            ),
            new("`FileDom` and every node", "dense", "`XDocument`", 0.7, () =>
                (sides.Job("dom-nodes", inputs.Dense.Path), sides.Job("xdocument-nodes", inputs.Dense.Path))
            ),
            new("`StringDom`", "200,000 × 1 KB", "`XElement.Parse`", 0.7, () =>
                (sides.Job("small", SmallCount), sides.Job("xelement-small", SmallCount))
            ),
            new("`records --schema` count", "attrs", "`xmllint --stream --schema`", 0.8, () =>
                (
                    sides.Count(inputs.Attrs, "--schema", inputs.Schema),
                    sides.Checker(inputs.Attrs, "xmllint", "--noout", "--stream", "--schema", inputs.Schema)
                )
            ),
            new("`validate --schema`", "attrs", "`xmllint --stream --schema`", 0.4, () =>
                (
                    sides.Checker(
                        inputs.Attrs,
                        [.. sides.Tool("validate", "--quiet", "--schema", inputs.Schema).Command]
                    ),
                    sides.Checker(inputs.Attrs, "xmllint", "--noout", "--stream", "--schema", inputs.Schema)
                )
            ),
            .. Row.ForEach(inputs, "`records` count, `--no-plain-lane`", "our count", null, input =>
                (sides.Count(input, "--no-plain-lane"), sides.Count(input))
            ),
            new("`validate --schema`", "5,000 × 50 KB", "`xmllint --schema`", 0.6, () =>
                Validation(
                    Inputs.Cut(inputs.Attrs, 5000, 50_000),
                    ["--schema", inputs.Schema],
                    ["--schema", inputs.Schema]
                )
            ),
            .. Directory.Exists(docBook) ? CatalogRows() : [],
            new("Push parser", "1,000,000 stanzas", ReadFromLoop, 1.5, () =>
                (sides.Job("push", StanzaCount), sides.Job("stanzas", StanzaCount))
            ),
            .. Directory.Exists(cldr)
                ?
                [
                    new("`validate`, one DTD", "CLDR", "`xmllint --valid`", null, () =>
                        Validation(Directory.GetFiles(cldr, "*.xml"), [], ["--valid"])
                    ),
                ]
                : Array.Empty<Row>(),
            new("Start-up: `records` count", "1 KB", Sides.SaxLint, 3, () =>
                DenseCutTo(1000) is var small
                    ? (sides.Count(small), sides.Checker(small, "xmllint", "--sax", "--noout"))
                    : default
            )
            {
                LeastRuns = 101,
            },
            .. Row.ForEach(inputs, "Serial part: `split`", "our trees, one thread", null, input =>
                (Split(input), Trees(input, 1) with { Work = _ => "1" })
            ),
        ];

    /// <summary>A warning would mean that a DTD was skipped.</summary>
    private static bool IsValidWithoutWarning(string report) =>
        report.EndsWith("\"status\":\"valid\",\"problems\":[]}", StringComparison.Ordinal);

    private static bool IsComplaint(string line) =>
        line.Length > 0 && !line.EndsWith(" validates", StringComparison.Ordinal);

    private Row CountRow(Input input, double target) =>
        new("`records` count", input.Name, Sides.SaxLint, target, () =>
            (sides.Count(input), sides.Checker(input, "xmllint", "--sax", "--noout"))
        );

    private Row[] CatalogRows() =>
        [
            new("`validate --catalog`", ArticleBatch, "`xmllint --valid`", 0.5, () =>
                CatalogValidation(bySchema: false)
            ),
            new("`validate --catalog --schema`", ArticleBatch, "`xmllint --schema`", 1.0, () =>
                CatalogValidation(bySchema: true)
            ),
        ];

    /// <summary>Under a schema, xmllint does not load the DTD at all.</summary>
    private (Side, Side) CatalogValidation(bool bySchema)
    {
        Articles articles = Articles.Write(docBook, 1000);
        string[] schema = bySchema ? ["--schema", articles.Schema] : [];
        (Side ours, Side theirs) = Validation(
            articles.Files,
            ["--catalog", articles.Catalog, .. schema],
            ["--nonet", .. bySchema ? schema : ["--valid"]]
        );
        string variable = $"XML_CATALOG_FILES={FileUri.FromPath(articles.Catalog).AbsoluteUri}";
        return (ours, theirs with { Command = ["env", variable, .. theirs.Command] });
    }

    private Side Trees(Input input, int threads) => sides.Job("trees", input.Path, input.Record, $"{threads}");

    /// <summary>Its work is the count of the path that ends in the record's name.</summary>
    private Side Stats(Input input) =>
        sides.Tool("stats", input.Path, "--format", "json") with
        {
            Work = run =>
                JsonDocument
                    .Parse(run.Output)
                    .RootElement.GetProperty("paths")
                    .EnumerateObject()
                    .First(path => path.Name.EndsWith($"/{input.Record}", StringComparison.Ordinal))
                    .Value.ToString(),
        };

    private Side Split(Input input) =>
        sides.Tool("split", input.Path, "--select", input.Record, "--parts", "1") with
        {
            Work = run => JsonDocument.Parse(run.Output).RootElement.GetProperty("parts").ToString(),
        };

    private Input DenseCutTo(long bytes) => inputs.Dense with { Path = Inputs.Cut(inputs.Dense, 1, bytes)[0] };

    /// <summary>The file is one stream, whose blocks can only be found by searching.</summary>
    private (Side, Side) Bzip2Count(Input input)
    {
        const string Pipeline = "set -o pipefail; lbzip2 -dc \"$0\" | xmllint --sax --noout -";
        string packed = Path.Join(Inputs.Scratch, input.Name + ".xml.bz2");
        Programs.Measure(["bash", "-c", "lbzip2 -c \"$0\" >\"$1\"", input.Path, packed]);
        return (
            sides.Count(input with { Path = packed }),
            sides.Checker(input) with
            {
                Command = ["bash", "-c", Pipeline, packed],
            }
        );
    }

    private (Side, Side) Validation(string[] files, string[] ourFlags, string[] theirFlags) =>
        (
            sides.Tool(["validate", Path.GetDirectoryName(files[0])!, "--format", "jsonl", .. ourFlags]) with
            {
                Work = run => $"{run.Output.Split('\n').Count(IsValidWithoutWarning)}",
            },
            new(["xmllint", "--noout", .. theirFlags, .. files], run =>
                run.Error.Split('\n').FirstOrDefault(IsComplaint) ?? $"{files.Length}"
            )
        );
}
