using XmlEvents.Input;

namespace XmlEvents.Pipeline;

/// <summary>How many threads may read a document, as far as can be told before its prolog.</summary>
/// <param name="Count">The threads. Less than 2 means that none is started.</param>
/// <param name="IsStored">Whether no read ever waits for a peer.</param>
internal readonly record struct ThreadChoice(int Count, bool IsStored)
{
    // Below this, starting workers costs more than they gain. Compressed XML is mostly several times its size.
    private const int LeastPlain = 1 << 20;
    private const int LeastPacked = 256 << 10;

    /// <summary>
    /// Whether the source is a file, is in memory or is a stream that can seek, and nothing continues it.
    /// </summary>
    public static bool IsStoredInput(XmlSource source, CleanInput input, ScannerOptions options) =>
        input.KnownLength is not null
        && source.Location is not { IsFile: false }
        && options is { Continuation: null, ContinuationAsync: null };

    /// <summary>For a scan of a whole document, which takes so many cores by default if it is large.</summary>
    public static ThreadChoice For(XmlSource source, CleanInput input, ScannerOptions options, int cores)
    {
        bool isStored = IsStoredInput(source, input, options);
        bool isLarge = isStored && input.KnownLength >= (input.IsPlain ? LeastPlain : LeastPacked);

        // Each of these depends on all that came before, or calls the user while the input is read.
        bool needsOneReader =
            options.Rules is not null
            || options.StopAfterRoot
            || options.Continuation is not null
            || options.ContinuationAsync is not null;
        return new(needsOneReader ? 1 : options.Threads ?? (isLarge ? cores : 1), isStored);
    }
}
