using BenchmarkDotNet.Attributes;
using XmlEvents.Input;
using XmlEvents.Markup;

namespace XmlEvents.Benchmarks;

/// <summary>The benchmarks run in this process, on inputs that the command line chose.</summary>
public abstract class LibraryBenchmark
{
    public static Inputs Inputs { get; set; } = null!;

    [Params("dense", "attrs", "text")]
    public string Shape { get; set; } = "";

    protected Input Input => Inputs.All.Single(input => input.Name == Shape);
}

public class SaxBenchmark : LibraryBenchmark
{
    [Benchmark(Baseline = true)]
    public Totals XmlReader() => Bare.Reader(Input.Path);

    [Benchmark]
    public Totals Handler() => Ours.Handler(Input.Path);
}

public class RecordsBenchmark : LibraryBenchmark
{
    [Benchmark(Baseline = true)]
    public long ReadFrom() => Bare.ReadFrom(File.OpenRead(Input.Path), Input.Record);

    [Benchmark]
    public long OneThread() => Ours.Trees(Input.Path, Input.Record, 1);

    [Benchmark]
    public long EveryCore() => Ours.Trees(Input.Path, Input.Record, Environment.ProcessorCount);
}

public class SmallDocumentBenchmark
{
    private readonly Func<int> _bare = SmallDocument.ParseBare;
    private readonly Func<int> _ours = SmallDocument.ParseOurs;

    [Benchmark(Baseline = true)]
    public int XElementParse() => _bare();

    [Benchmark]
    public int StringDom() => _ours();
}

/// <summary>The framer alone, listing every token, against XmlReader alone. Both read from memory.</summary>
public class FramerBenchmark : LibraryBenchmark
{
    private const int ReadSize = 128 << 10;

    private byte[] _bytes = [];

    [GlobalSetup]
    public void Load() => _bytes = File.ReadAllBytes(Input.Path);

    [Benchmark(Baseline = true)]
    public Totals XmlReader() => Bare.Reader(new MemoryStream(_bytes));

    [Benchmark]
    public long Framer()
    {
        var framer = default(Framer);
        var tokens = new TokenList();
        long count = 0;
        for (int end = 0; end < _bytes.Length; count += tokens.Count)
        {
            end = Math.Min(_bytes.Length, end + ReadSize);
            tokens.Clear();
            framer.Frame(_bytes.AsSpan(0, end), tokens);
        }

        return count;
    }
}

/// <summary>
/// What the input layer costs clean UTF-8: reading a file through it, against reading it directly, and against parsing
/// it.
/// </summary>
public class InputLayerBenchmark : LibraryBenchmark
{
    private readonly byte[] _buffer = new byte[64 << 10];

    [Benchmark(Baseline = true)]
    public Totals Parse() => Ours.Handler(Input.Path);

    [Benchmark]
    public long ReadDirectly()
    {
        using FileStream file = File.OpenRead(Input.Path);
        return Total(() => file.Read(_buffer));
    }

    [Benchmark]
    public long ReadThroughLayer()
    {
        using CleanInput input = ReadMode.Result(
            CleanInput.OpenAsync(
                XmlSource.FromFile(Input.Path),
                new(ScannerOptions.Default, Input.Path),
                ReadMode.Blocking
            )
        );
        return Total(() => ReadMode.Result(input.ReadAsync(_buffer)));
    }

    private static long Total(Func<int> read)
    {
        long total = 0;
        int count;
        while ((count = read()) > 0)
        {
            total += count;
        }

        return total;
    }
}
