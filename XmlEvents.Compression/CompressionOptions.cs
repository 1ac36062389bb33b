using XmlEvents.Input.Sources;

namespace XmlEvents;

/// <summary>What decompression may use.</summary>
public sealed record CompressionOptions
{
    private const long SmallestWindow = 1 << 10;
    private const long LargestWindow = 1L << 31;

    /// <summary>
    /// How many bzip2 blocks are decoded at once. The default is one for each core, and inputs that are read at the
    /// same time get fewer. With 1, no thread is started.
    /// </summary>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(Threads));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>
    /// The bytes of history that a zstd frame (its window) or an xz block (its dictionary) may ask for, from 1 KiB to
    /// 2 GiB. The default, 256 MiB, admits every compression level of both, also 7-Zip's, and <c>zstd --long</c>.
    /// </summary>
    public long MaxWindowSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, SmallestWindow, nameof(MaxWindowSize));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LargestWindow, nameof(MaxWindowSize));
            field = value;
        }
    } = 256 << 20;

    /// <param name="size">The history that the input asks for.</param>
    /// <param name="choice">How its writer came to that.</param>
    internal void AdmitWindow(ulong size, string choice)
    {
        if (size > (ulong)MaxWindowSize)
        {
            string advice =
                size > LargestWindow
                    ? "No more than 2 GiB can be allowed."
                    : "To allow it, raise CompressionOptions.MaxWindowSize (--max-window-size).";
            throw PackedDataException.Unsupported(
                $"it needs a window of {Rounded(size)} ({choice}), and the limit is {Rounded((ulong)MaxWindowSize)}. "
                    + advice
            );
        }
    }

    private static string Rounded(ulong size) =>
        size >= 1 << 20 ? $"{((size - 1) >> 20) + 1} MiB" : $"{((size - 1) >> 10) + 1} KiB";
}
