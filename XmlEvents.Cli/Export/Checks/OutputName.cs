namespace XmlEvents.Cli;

/// <summary>Compares what the name of an output promises with what is written.</summary>
internal static class OutputName
{
    /// <summary>What to tell the user, or null if the name fits or promises nothing.</summary>
    public static string? Doubt(string? path, string format)
    {
        string extension = Path.GetExtension(path ?? "").ToLowerInvariant();
        string? advice = (extension, format) switch
        {
            (".gz" or ".bz2" or ".xz" or ".zst" or ".zip", _) =>
                "It is not compressed. Leave out --output, and pipe the records to a program that compresses.",
            (_, "count") or (".json" or ".jsonl" or ".ndjson", "jsonl" or "nodes") => null,
            (".json" or ".jsonl" or ".ndjson", _) => "--format jsonl writes JSON.",
            (".csv" or ".xml" or ".parquet", _) when extension[1..] != format =>
                $"--format {extension[1..]} writes what its name promises.",
            (".tsv" or ".xls" or ".xlsx", _) => "The nearest to its name is --format csv, with commas, in a .csv file.",
            _ => null,
        };
        return advice is null ? null : $"{SafeText.Quote(path!, 200)} gets the format {format}. {advice}";
    }
}
