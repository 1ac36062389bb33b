namespace XmlEvents.Benchmarks;

/// <summary>One side of a row: a command, and how to tell from a run what work it did.</summary>
internal sealed record Side(IReadOnlyList<string> Command, Func<Measured, string> Work);

/// <summary>
/// Two commands that do the same work. They are made only if the row is run, since some need files of their own.
/// </summary>
internal sealed record Row(string Job, string Input, string Peer, double? Target, Func<(Side Ours, Side Theirs)> Sides)
{
    /// <summary>Whether it is there for its memory, and takes too long to repeat.</summary>
    public bool RunsOnce { get; init; }

    /// <summary>A very short job needs many runs.</summary>
    public int LeastRuns { get; init; }

    public static IEnumerable<Row> ForEach(
        Inputs inputs,
        string job,
        string peer,
        double? target,
        Func<Input, (Side, Side)> sides
    ) => inputs.All.Select(input => new Row(job, input.Name, peer, target, () => sides(input)));
}

/// <summary>
/// Runs the sides of each row in turn, and prints a Markdown table, and then the rows over their targets.
/// </summary>
internal static class Comparison
{
    public static void Run(IEnumerable<Row> rows, int runs)
    {
        Console.WriteLine(
            "| Job | Input | Peer | Ours, s | Peer, s | Ratio | Ours, MB | Peer, MB |\n"
                + "|---|---|---|--:|--:|--:|--:|--:|"
        );
        List<string> missed = [];
        foreach (Row row in rows)
        {
            (Side ours, Side theirs) = row.Sides();

            // The first round fills the file cache, and is not counted.
            int counted = row.RunsOnce ? 1 : Math.Max(runs, row.LeastRuns);
            int all = row.RunsOnce ? 1 : counted + 1;
            (Measured Ours, Measured Theirs)[] rounds =
            [
                .. Enumerable.Range(0, all).Select(_ => Round(row, ours, theirs)).ToArray().TakeLast(counted),
            ];
            double Median(Func<(Measured Ours, Measured Theirs), double> figure) =>
                rounds.Select(figure).Order().ElementAt(counted / 2);
            double our = Median(round => round.Ours.Seconds);
            double their = Median(round => round.Theirs.Seconds);
            double ratio = Math.Round(our / their, 2);
            Console.WriteLine(
                $"| {row.Job} | {row.Input} | {row.Peer} | {our:F3} | {their:F3} | {ratio:F2} "
                    + $"| {Median(round => round.Ours.Megabytes):F0} | {Median(round => round.Theirs.Megabytes):F0} |"
            );
            if (ratio > row.Target)
            {
                missed.Add($"{row.Job}, {row.Input}: {ratio:F2} is over the target of {row.Target}.");
            }
        }

        Console.WriteLine();
        missed.ForEach(Console.WriteLine);
    }

    private static (Measured, Measured) Round(Row row, Side ours, Side theirs)
    {
        Measured our = Programs.Measure(ours.Command);
        Measured their = Programs.Measure(theirs.Command);
        string ourWork = ours.Work(our);
        string theirWork = theirs.Work(their);
        return ourWork == theirWork
            ? (our, their)
            : throw new InvalidOperationException(
                $"{row.Job}, {row.Input}: the sides did different work: '{ourWork}' and '{theirWork}'."
            );
    }
}
