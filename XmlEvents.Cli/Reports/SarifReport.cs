using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace XmlEvents.Cli;

/// <summary>
/// SARIF 2.1.0 within GitHub's limits: one run, with a result for each problem and a rule for each code among them.
/// </summary>
internal sealed class SarifReport : ReportWriter
{
    // GitHub takes 10 MB after gzip. The rest is left for the rules, and for a gzip that packs less well than ours.
    private const int MostPackedBytes = 9_000_000;

    private readonly JsonLines _lines;
    private readonly SarifSelection _selection = new();
    private readonly SortedDictionary<XmlErrorCode, string> _levels = [];

    public SarifReport(Stream output)
    {
        _lines = new(output);
        Json.WriteStartObject();
        Json.WriteString(
            "$schema",
            "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
        );
        Json.WriteString("version", "2.1.0");
        Json.WriteStartArray("runs");
        Json.WriteStartObject();
        Json.WriteString("columnKind", "utf16CodeUnits");
        Json.WritePropertyName("originalUriBaseIds");
        SarifLocations.Bases().WriteTo(Json);
        Json.WriteStartArray("results");
    }

    private Utf8JsonWriter Json => _lines.Json;

    public override void Write(ValidationReport report)
    {
        foreach (XmlProblem problem in report.Problems)
        {
            _selection.Add(problem, report.SourceName);
        }
    }

    public override void Finish(Tally tally)
    {
        string? omission = WriteResults();
        Json.WriteEndArray();
        Json.WritePropertyName("tool");
        var rules = new JsonArray([.. _levels.Select(rule => SarifRule.For(rule.Key, rule.Value))]);
        new JsonObject
        {
            ["driver"] = new JsonObject
            {
                ["name"] = "xmlevents",
                ["version"] = typeof(SarifReport).Assembly.GetName().Version?.ToString(3),
                ["rules"] = rules,
            },
        }.WriteTo(Json);
        Json.WritePropertyName("invocations");
        new JsonArray(Invocation(tally, omission)).WriteTo(Json);
        Json.WriteEndObject();
        Json.WriteEndArray();
        Json.WriteEndObject();
        _lines.EndLine();
        if (omission is not null)
        {
            Terminal.Report(new(XmlErrorCode.Lossy, omission, "xmlevents"));
        }
    }

    public override void Dispose() => _lines.Dispose();

    private static JsonObject Result(XmlProblem problem, string document)
    {
        // GitHub shows only the message, and the location of an address is no longer that address.
        string address = SarifLocations.IsRemote(problem.SourceName) ? $"{problem.SourceName}: " : "";
        return new()
        {
            ["ruleId"] = problem.Code.ToString(),
            ["level"] = Level(problem),
            ["message"] = SarifText.Of(address + problem.Message),
            ["analysisTarget"] = SarifLocations.Artifact(document),
            ["locations"] = new JsonArray(SarifLocations.Of(problem, document)),
        };
    }

    private static string Level(XmlProblem problem) => problem.IsWarning ? "warning" : "error";

    private static JsonObject Invocation(Tally tally, string? omission)
    {
        long withoutVerdict = tally[ValidationStatus.Error];
        var invocation = new JsonObject
        {
            ["executionSuccessful"] = withoutVerdict == 0,
            ["exitCode"] = tally.ExitCode,
        };
        List<JsonNode> notes = [];
        if (withoutVerdict > 0)
        {
            notes.Add(Note("error", $"{withoutVerdict} of {tally.Total} files could not be checked."));
        }

        if (omission is not null)
        {
            notes.Add(Note("warning", omission));
        }

        if (notes.Count > 0)
        {
            invocation["toolExecutionNotifications"] = new JsonArray([.. notes]);
        }

        // GitHub makes full paths relative to this.
        invocation["workingDirectory"] = SarifLocations.WorkingFolder();
        return invocation;
    }

    private static JsonObject Note(string level, string text) =>
        new() { ["level"] = level, ["message"] = SarifText.Of(text) };

    /// <summary>Writes the results that fit, and says what was left out, if anything.</summary>
    private string? WriteResults()
    {
        long errorsLeft = _selection.Errors;
        long warningsLeft = _selection.Warnings;
        using var packed = new MemoryStream();
        using var gzip = new GZipStream(packed, CompressionLevel.Optimal);
        foreach (
            (XmlProblem problem, string document) in _selection.Kept.TakeWhile(_ => packed.Length < MostPackedBytes)
        )
        {
            JsonObject result = Result(problem, document);
            result.WriteTo(Json);
            Json.Flush();
            gzip.Write(Encoding.UTF8.GetBytes(result.ToJsonString()));
            _levels[problem.Code] = Level(problem);
            errorsLeft -= problem.IsWarning ? 0 : 1;
            warningsLeft -= problem.IsWarning ? 1 : 0;
        }

        return errorsLeft + warningsLeft == 0
            ? null
            : $"The SARIF report leaves out {SafeText.Number(errorsLeft + warningsLeft)} of "
                + $"{SafeText.Number(_selection.Errors + _selection.Warnings)} problems "
                + $"(errors: {SafeText.Number(errorsLeft)}, warnings: {SafeText.Number(warningsLeft)}). "
                + $"GitHub takes at most {SafeText.Number(SarifSelection.Most)} results, and 10 MB after gzip. "
                + "--format jsonl lists them all.";
    }
}
