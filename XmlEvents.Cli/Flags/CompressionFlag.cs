using System.CommandLine;

namespace XmlEvents.Cli;

/// <summary>The formats that the tool adds to the library's gzip, and the flag that limits their memory.</summary>
internal sealed class CompressionFlag
{
    private readonly Option<long?> _windowSize = Flag.Number(
        "--max-window-size",
        "Bytes of history that zstd or xz input may ask for (default 256M).",
        least: 1 << 10,
        most: 1L << 31
    );

    public Option Option => _windowSize;

    public IReadOnlyList<Decompressor> Read(ParseResult parsed)
    {
        // Where a command has --threads, it holds for decompression too.
        Option<long?>? threads = parsed
            .CommandResult.Command.Options.OfType<Option<long?>>()
            .FirstOrDefault(option => option.Name == "--threads");
        var defaults = new CompressionOptions();
        return CompressionFormats.With(
            new()
            {
                Threads = (threads is null ? null : (int?)parsed.GetValue(threads)) ?? defaults.Threads,
                MaxWindowSize = parsed.GetValue(_windowSize) ?? defaults.MaxWindowSize,
            }
        );
    }
}
