using System.Text.Json;

namespace XmlEvents.Cli;

/// <summary>Prints counts as one JSON object.</summary>
internal static class StatsJson
{
    public static void Print(PathCounts counts, bool withSamples, DataOutput output)
    {
        using var lines = new JsonLines(output);
        Utf8JsonWriter json = lines.Json;
        json.WriteStartObject();
        json.WriteNumber("elements", counts.Elements);
        json.WriteNumber("attributes", counts.Attributes);
        json.WriteNumber("maxDepth", counts.MaxDepth);
        WriteCounts(json, "paths", counts.ElementPaths());
        WriteCounts(json, "attributePaths", counts.AttributePaths());
        if (withSamples)
        {
            WriteSamples(json, counts.ElementPaths().Concat(counts.AttributePaths()));
        }

        json.WriteEndObject();
        lines.EndLine();
    }

    private static void WriteCounts(Utf8JsonWriter json, string key, IEnumerable<CountedPath> paths)
    {
        json.WriteStartObject(key);
        foreach (CountedPath path in paths)
        {
            json.WriteNumber(path.FullName, path.Count);
            json.Flush();
        }

        json.WriteEndObject();
    }

    private static void WriteSamples(Utf8JsonWriter json, IEnumerable<CountedPath> paths)
    {
        json.WriteStartObject("samples");
        foreach (CountedPath path in paths.Where(each => each.Samples is not null))
        {
            json.WriteStartArray(path.FullName);
            foreach (string value in path.Samples!.Values)
            {
                json.WriteStringValue(value);
            }

            json.WriteEndArray();
            json.Flush();
        }

        json.WriteEndObject();
    }
}
