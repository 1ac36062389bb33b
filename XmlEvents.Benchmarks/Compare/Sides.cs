namespace XmlEvents.Benchmarks;

/// <summary>Makes the sides that several kinds of row have.</summary>
internal sealed class Sides(Programs programs)
{
    public const string SaxLint = "`xmllint --sax`";

    private readonly Dictionary<string, string> _records = [];

    public static Side Printing(params string[] command) => new(command, run => run.Output);

    public Side Job(params string[] arguments) => Printing([programs.Jobs, .. arguments]);

    public Side Tool(params string[] arguments) => Printing([programs.Tool, .. arguments]);

    public Side Count(Input input, params string[] flags) =>
        Tool(["records", input.Path, "--select", input.Record, "--format", "count", .. flags]);

    /// <summary>How many records an input has, by bare System.Xml.</summary>
    public string RecordsIn(Input input) =>
        _records.TryGetValue(input.Path, out string? known)
            ? known
            : _records[input.Path] = Programs.Measure(Job("read-from", input.Path, input.Record).Command).Output;

    /// <summary>A peer that prints no count. If it finds no fault, it has read every record.</summary>
    public Side Checker(Input input, params string[] command)
    {
        string records = RecordsIn(input);
        return new([.. command, input.Path], run =>
            run.Output.Length == 0 && !run.Error.Contains("error", StringComparison.Ordinal)
                ? records
                : run.Output + run.Error
        );
    }
}
