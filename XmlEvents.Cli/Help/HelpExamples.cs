namespace XmlEvents.Cli;

/// <summary>The examples that end each command's help.</summary>
internal static class HelpExamples
{
    /// <summary>The text for a command, or for the tool itself by any other name.</summary>
    public static string For(string command)
    {
        string[] lines = LinesFor(command);
        string heading = lines.Length > 1 ? "Examples:\n" : "Example:\n";
        return heading + string.Concat(lines.Select(line => $"  xmlevents {line}\n"));
    }

    private static string[] LinesFor(string command) =>
        command switch
        {
            "parse" => ["parse shop.xml --format json"],
            "events" => ["events shop.xml"],
            "stats" => ["stats wiki.xml.bz2 --samples"],
            "records" =>
            [
                "records shop.xml --select item --where 'price > 10'",
                "records wiki.xml.bz2 --select revision --format csv --field title=../title --field id=id",
                "records orders.zip --select order --format parquet --output orders.parquet",
            ],
            "split" => ["split shop.xml --select item --parts 4 > plan.jsonl"],
            "filter" =>
            [
                "filter shop.xml --select item --where 'price > 10' --drop supplier --output public.xml",
                "filter wiki.xml.bz2 --select page --limit 100 --output sample.xml.gz",
            ],
            "chunk" => ["chunk shop.xml --select item --size 100M --output 'part-{n}.xml'"],
            "format" => ["format shop.xml --output readable.xml", "format shop.xml --minify"],
            "stream" => ["stream < shop.xml"],
            "validate" => ["validate orders --schema schemas/order.xsd", "validate orders.zip --validation off"],
            "completion" => ["completion bash > xmlevents.bash"],
            _ => ["stats shop.xml --samples", "records shop.xml --select item --format csv", "records --help"],
        };
}
