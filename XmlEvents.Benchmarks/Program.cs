using System.CommandLine;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using XmlEvents.Benchmarks;

var inputs = new Option<string?>("--inputs")
{
    Description = "A folder with dense.xml, attrs.xml, text.xml and attrs.xsd. Without it, they are generated.",
    Recursive = true,
};
var megabytes = new Option<int>("--megabytes")
{
    Description = "The size of each generated input.",
    DefaultValueFactory = _ => 250,
    Recursive = true,
};
var runs = new Option<int>("--runs") { Description = "How often each side runs.", DefaultValueFactory = _ => 5 };
var only = new Option<string>("--only")
{
    Description = "Run the rows whose job, a comma and input match this regular expression.",
    DefaultValueFactory = _ => "",
};
var jit = new Option<bool>("--jit") { Description = "Measure the JIT build instead of the native one." };
var cldr = new Option<string>("--cldr")
{
    Description = "CLDR's common/main folder, for the DTD row.",
    DefaultValueFactory = _ => "/usr/share/unicode/cldr/common/main",
};
var docBook = new Option<string>("--docbook")
{
    Description = "The folder of the DocBook 4.5 DTD, for the catalog rows.",
    DefaultValueFactory = _ => "/usr/share/xml/docbook/schema/dtd/4.5",
};
var filter = new Argument<string>("FILTER")
{
    Description = "Which benchmarks, such as *Framer*.",
    DefaultValueFactory = _ => "*",
};

var compare = new Command(
    "compare",
    "Run whole processes in turn beside xmllint, xmlwf and bare System.Xml, and print medians and ratios."
)
{
    runs,
    only,
    jit,
    cldr,
    docBook,
};
compare.SetAction(parsed =>
{
    Inputs files = Inputs.Prepare(parsed.GetValue(inputs), parsed.GetValue(megabytes));
    var sides = new Sides(Programs.Publish(isNative: !parsed.GetValue(jit)));
    IEnumerable<Row> rows =
    [
        .. new Rows(sides, files, parsed.GetRequiredValue(cldr), parsed.GetRequiredValue(docBook)).All(),
        .. new OutputRows(sides, files).All(),
    ];
    Comparison.Run(
        rows.Where(row => Regex.IsMatch($"{row.Job}, {row.Input}", parsed.GetRequiredValue(only))),
        parsed.GetValue(runs)
    );
});

var library = new Command("library", "Run the BenchmarkDotNet benchmarks.") { filter };
library.SetAction(parsed =>
{
    LibraryBenchmark.Inputs = Inputs.Prepare(parsed.GetValue(inputs), parsed.GetValue(megabytes));
    IConfig config = DefaultConfig
        .Instance.AddDiagnoser(MemoryDiagnoser.Default)
        .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    return BenchmarkSwitcher
        .FromAssembly(typeof(Program).Assembly)
        .Run(["--filter", parsed.GetRequiredValue(filter)], config)
        .All(summary => summary.Reports.All(report => report.Success))
        ? 0
        : 1;
});

var streams = new Command(
    "streams",
    "Measure the push parser's memory, and its time for an element that arrives a byte at a time."
);
streams.SetAction(_ => StreamMeasures.Print());

return new RootCommand("XmlEvents benchmarks. Run them from the repository's root, on an idle machine.")
{
    inputs,
    megabytes,
    compare,
    library,
    streams,
}
    .Parse(args)
    .Invoke();
