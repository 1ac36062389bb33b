using System.Text;
using Parquet;

namespace XmlEvents.Benchmarks;

/// <summary>
/// The rows of the jobs that write files. Each side's work is the number of records in what it wrote.
/// </summary>
internal sealed class OutputRows(Sides sides, Inputs inputs)
{
    private const string OurJson = "our JSON Lines";

    private static readonly string[] ThreeFields =
    [
        "--field=kanji=literal",
        "--field=grade=misc/grade",
        "--field=strokes=misc/stroke_count",
    ];

    public IEnumerable<Row> All() =>
        [
            .. Row.ForEach(inputs, "`records` to JSON Lines", Sides.SaxLint, 0.8, input =>
                (JsonLines(input), sides.Checker(input, "xmllint", "--sax", "--noout"))
            ),
            BesideJson("`records`, three fields to CSV", 1.0, input => Csv(input, ThreeFields)),
            BesideJson("`records --where` to JSON Lines", 1.5, input =>
                JsonLines(input, "--where", "misc/stroke_count > 0")
            ),
            BesideJson("`records`, found columns to CSV", 2.5, input => Csv(input)),
            BesideJson("`records`, found columns to Parquet", 2.5, Parquet),
            .. Row.ForEach(inputs, "`filter` that keeps all, to /dev/null", "our count", 1.3, input =>
                (DiscardingFilter(input), sides.Count(input))
            ),
            .. Row.ForEach(inputs, "`filter` that keeps all, to a file", "our count", 1.3, input =>
                (Filter(input), sides.Count(input))
            ),
            new("`chunk --size 10M`", "dense", "our count", null, () =>
                (Chunk(inputs.Dense), sides.Count(inputs.Dense))
            ),
            .. Row.ForEach(inputs, "`format`", "`xmllint --format`", 0.5, input =>
                (
                    Format(input),
                    Document(input, output => new(["xmllint", "--format", "--output", output, input.Path], _ => ""))
                )
            ),
            Tenfold("`records` count", input => sides.Count(input)),
            Tenfold("`records` to JSON Lines", input => JsonLines(input)),
            Tenfold("found columns to CSV", input => Csv(input)),
            Tenfold("found columns to Parquet", Parquet),
            Tenfold("`filter`", Filter),
            Tenfold("`chunk --size 10M`", Chunk),
            Tenfold("`format`", Format),
        ];

    /// <summary>A side that writes into a folder of its own, which is emptied once its files are counted.</summary>
    private static Side Writing(string name, Func<string, Side> side, Func<string, long> recordsIn)
    {
        string folder = Directory.CreateDirectory(Path.Join(Inputs.Scratch, "output", $"{Guid.NewGuid()}")).FullName;
        string CountAndDelete(Measured run)
        {
            string[] files = Directory.GetFiles(folder);
            long records = files.Sum(recordsIn);
            Array.ForEach(files, File.Delete);
            return $"{records}";
        }

        return side(Path.Join(folder, name)) with
        {
            Work = CountAndDelete,
        };
    }

    private static Side Document(Input input, Func<string, Side> side, string name = "out.xml") =>
        Writing(name, side, file => Occurrences(file, $"<{input.Record}>", $"<{input.Record} "));

    private static long Occurrences(string file, params string[] texts)
    {
        const int Step = 1 << 20;
        byte[][] sought = [.. texts.Select(Encoding.UTF8.GetBytes)];
        int overlap = sought[0].Length - 1;
        byte[] buffer = new byte[overlap + Step];
        using FileStream stream = File.OpenRead(file);
        long count = 0;
        while (stream.ReadAtLeast(buffer.AsSpan(overlap), Step, throwOnEndOfStream: false) is > 0 and var read)
        {
            count += sought.Sum(each => buffer.AsSpan(0, overlap + read).Count(each));
            buffer.AsSpan(read, overlap).CopyTo(buffer);
        }

        return count;
    }

    private static async Task<long> ParquetRowsAsync(string file)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(file);
        return reader.Metadata!.NumRows;
    }

    private Row BesideJson(string job, double target, Func<Input, Side> side) =>
        new(job, "dense", OurJson, target, () => (side(inputs.Dense), JsonLines(inputs.Dense)));

    private Row Tenfold(string job, Func<Input, Side> make)
    {
        Side Whole(Input input)
        {
            Side side = make(input);
            string records = sides.RecordsIn(input);
            return side with
            {
                Work = run => side.Work(run) is var done && done == records ? "all" : $"{done} of {records}",
            };
        }

        return new($"Ten times the size: {job}", "dense × 10", "ours, on dense", null, () =>
            (Whole(inputs.TenfoldDense), Whole(inputs.Dense))
        )
        {
            RunsOnce = true,
        };
    }

    private Side Records(Input input, string name, Func<string, long> recordsIn, string[] flags) =>
        Writing(
            name,
            output => sides.Tool(["records", input.Path, "--select", input.Record, "--output", output, .. flags]),
            recordsIn
        );

    private Side JsonLines(Input input, params string[] flags) =>
        Records(input, "out.jsonl", file => Occurrences(file, "\n"), flags);

    private Side Csv(Input input, params string[] flags) =>
        Records(input, "out.csv", file => Occurrences(file, "\n") - 1, ["--format", "csv", .. flags]);

    private Side Parquet(Input input) =>
        Records(input, "out.parquet", file => ParquetRowsAsync(file).Result, ["--format", "parquet"]);

    private Side Filter(Input input) =>
        Document(input, output => sides.Tool("filter", input.Path, "--select", input.Record, "--output", output));

    /// <summary>It leaves the disk out, which a count does not wait for either.</summary>
    private Side DiscardingFilter(Input input) =>
        sides.Checker(input, [.. sides.Tool("filter", "--select", input.Record, "--output", "/dev/null").Command]);

    private Side Chunk(Input input) =>
        Document(
            input,
            output => sides.Tool("chunk", input.Path, "--select", input.Record, "--size", "10M", "--output", output),
            "{n}.xml"
        );

    private Side Format(Input input) => Document(input, output => sides.Tool("format", input.Path, "--output", output));
}
