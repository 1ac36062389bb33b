namespace XmlEvents.Input.Sources;

/// <summary>A compression format's name, and the bytes that its files can start with.</summary>
internal sealed class Signature(string name, params byte[][] magics)
{
    public static Signature Gzip { get; } = new("gzip", [0x1F, 0x8B]);

    public static Signature Bzip2 { get; } = new("bzip2", [.. "BZh"u8]);

    public static Signature Xz { get; } = new("xz", [0xFD, .. "7zXZ"u8, 0]);

    /// <summary>A frame, or any of the sixteen kinds of skippable frame, with which pzstd starts.</summary>
    public static Signature Zstd { get; } =
        new(
            "zstd",
            [
                [0x28, 0xB5, 0x2F, 0xFD],
                .. Enumerable.Range(0x50, 16).Select(first => new byte[] { (byte)first, 0x2A, 0x4D, 0x18 }),
            ]
        );

    public string Name => name;

    /// <summary>Whether the input is in this format. It waits for more bytes only while those so far agree.</summary>
    public async ValueTask<bool> MatchesAsync(PeekSource input)
    {
        foreach (byte[] magic in magics)
        {
            while (
                input.Head.Length < magic.Length
                && magic.AsSpan().StartsWith(input.Head)
                && await input.PeekAsync().ConfigureAwait(false)
            ) { }

            if (input.Head.StartsWith(magic))
            {
                return true;
            }
        }

        return false;
    }
}
