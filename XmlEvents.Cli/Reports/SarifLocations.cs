using System.Text.Json.Nodes;

namespace XmlEvents.Cli;

/// <summary>The places of a SARIF run. Code scanning services match relative paths against a repository.</summary>
internal static class SarifLocations
{
    private const string BaseId = "%SRCROOT%";

    public static bool IsRemote(string name) =>
        name.StartsWith("http://", StringComparison.Ordinal) || name.StartsWith("https://", StringComparison.Ordinal);

    public static JsonObject WorkingFolder() => new() { ["uri"] = FileUri.FromFolder(".").AbsoluteUri };

    /// <summary>What the relative paths start from.</summary>
    public static JsonObject Bases() => new() { [BaseId] = WorkingFolder() };

    /// <summary>Where a problem is: in the document, or in a module of its DTD or schema.</summary>
    public static JsonObject Of(XmlProblem problem, string document)
    {
        // GitHub requires a region, so a problem of the whole file is put at its start.
        long line = Math.Max(1, problem.Line);
        long column = Math.Max(1, problem.Column);
        string name = problem.SourceName == document ? document : RelativeIfBelow(problem.SourceName);
        var location = new JsonObject
        {
            ["physicalLocation"] = new JsonObject
            {
                ["artifactLocation"] = Artifact(name),
                ["region"] = new JsonObject
                {
                    ["startLine"] = line,
                    ["startColumn"] = column,
                    ["endLine"] = line,
                    ["endColumn"] = column + 1,
                },
            },
        };
        if (problem.Path.Length > 0)
        {
            location["logicalLocations"] = new JsonArray(
                new JsonObject { ["fullyQualifiedName"] = problem.Path, ["kind"] = "element" }
            );
        }

        return location;
    }

    public static JsonObject Artifact(string name)
    {
        // GitHub refuses a report with an http(s) location, so the host and the path stand as a relative path.
        if (IsRemote(name))
        {
            IEnumerable<string> steps = name.Split('/', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(step =>
                    Uri.EscapeDataString(Uri.UnescapeDataString(step.Replace("?…", "", StringComparison.Ordinal)))
                );
            return new() { ["uri"] = string.Join('/', steps), ["description"] = SarifText.Of(name) };
        }

        string[] segments =
        [
            .. name.Split('/', Path.DirectorySeparatorChar).Where(segment => segment is not ("" or ".")),
        ];
        string path = segments.Length > 0 ? string.Join('/', segments.Select(Uri.EscapeDataString)) : ".";
        return Path.IsPathFullyQualified(name)
            ? new() { ["uri"] = $"file:///{path.Replace("%3A/", ":/", StringComparison.Ordinal)}" }
            : new() { ["uri"] = path, ["uriBaseId"] = BaseId };
    }

    /// <summary>Modules are reported by their full paths, however the user named them.</summary>
    private static string RelativeIfBelow(string name)
    {
        string folder = Path.TrimEndingDirectorySeparator(Environment.CurrentDirectory) + Path.DirectorySeparatorChar;
        return name.StartsWith(folder, StringComparison.Ordinal) ? name[folder.Length..] : name;
    }
}
