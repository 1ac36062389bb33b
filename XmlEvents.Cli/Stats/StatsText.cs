namespace XmlEvents.Cli;

/// <summary>Prints counts for people: the tree of elements, the attributes' paths, and the totals.</summary>
internal static class StatsText
{
    // Samples line up, unless that would push them all to the right for one long path.
    private const int WidestAligned = 48;

    public static void Print(PathCounts counts, DataOutput output)
    {
        using StreamWriter writer = output.CreateTextWriter();
        IEnumerable<CountedPath> elements = counts.ElementPaths();
        int width = elements.Select(path => SafeText.Number(path.Count).Length).DefaultIfEmpty().Max();
        PrintList(writer, elements, Branch, width);
        if (counts.AttributePaths().Any())
        {
            PrintList(writer, counts.AttributePaths(), path => path.FullName, width);
        }

        writer.WriteLine(
            $"Elements: {SafeText.Number(counts.Elements)}. Attributes: {SafeText.Number(counts.Attributes)}. "
                + $"Depth: {SafeText.Number(counts.MaxDepth)}."
        );
    }

    private static void PrintList(
        StreamWriter writer,
        IEnumerable<CountedPath> paths,
        Func<CountedPath, string> label,
        int countWidth
    )
    {
        int labelWidth = paths
            .Where(path => path.Samples is not null)
            .Select(path => Math.Min(label(path).Length, WidestAligned))
            .DefaultIfEmpty()
            .Max();
        foreach (CountedPath path in paths)
        {
            string shown = path.Samples is { } samples
                ? $"{label(path).PadRight(labelWidth)}  {string.Join(", ", samples.Values.Select(Quoted))}"
                : label(path);
            writer.WriteLine($"{SafeText.Number(path.Count).PadLeft(countWidth)}  {shown}");
        }

        writer.WriteLine();
    }

    private static string Quoted(string sample) => $"'{Terminal.Printable(sample)}'";

    private static string Branch(CountedPath path) =>
        string.Concat(
            path.FromRoot()
                .Skip(1)
                .Select(each =>
                    (each == path, each.IsLastChild) switch
                    {
                        (true, true) => "└─ ",
                        (true, false) => "├─ ",
                        (false, true) => "   ",
                        (false, false) => "│  ",
                    }
                )
        ) + path.Name;
}
