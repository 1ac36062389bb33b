using XmlEvents.Input.Archives.Members;
using XmlEvents.Input.Archives.Zip;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input.Archives;

/// <summary>What the first bytes of a source show.</summary>
internal enum InputKind
{
    /// <summary>XML, or anything else that is known to be no archive.</summary>
    Document,

    /// <summary>Nothing known, so it may be a zip with something in front.</summary>
    Unknown,
    Zip,
    Tar,
}

/// <summary>
/// Tells an archive by its first bytes, under any compression. It only peeks, and no further than it must.
/// </summary>
internal static class ArchiveSniffer
{
    // More than a block of any compression, which is what it takes to get a first byte.
    private const int LongestHead = 16 << 20;

    // Up to here, a live source gets a look after each read.
    private const int ShortHead = 4096;

    /// <summary>The kind, and the compressions around it from the outermost on.</summary>
    public static async ValueTask<(InputKind Kind, Decompressor[] Layers)> SniffAsync(
        PeekSource input,
        ScannerOptions options,
        CancellationToken cancellation
    )
    {
        (InputKind kind, Decompressor? format) = await LookAsync(input, options).ConfigureAwait(false);
        if (format is null)
        {
            return (kind, []);
        }

        // A decompressor may read far ahead, and on other threads, so it only gets a copy of what has arrived.
        while (true)
        {
            if (TryUnpack(input.Head.ToArray(), format, options, cancellation) is { } found)
            {
                return found;
            }

            int length = input.Head.Length;
            await input.PeekAsync(length < ShortHead ? length + 1 : 4 * length).ConfigureAwait(false);
            if (input.Head.Length == length || length >= LongestHead)
            {
                return (InputKind.Document, []);
            }
        }
    }

    private static async ValueTask<(InputKind, Decompressor?)> LookAsync(PeekSource input, ScannerOptions options)
    {
        await input.PeekAsync(1).ConfigureAwait(false);

        // A tar starts with a name, which may start like anything.
        if (TarHeader.Starts(input.Head))
        {
            return (InputKind.Tar, null);
        }

        if (await CompressionLayers.NextAsync(input, options, undone: 0).ConfigureAwait(false) is { } format)
        {
            return (InputKind.Unknown, format);
        }

        // A byte order mark and EBCDIC's "<?x" take a few bytes to tell.
        await input.PeekAsync(input.Head is [0xEF or 0x4C, ..] ? 3 : 1).ConfigureAwait(false);
        if (
            input.Head
            is []
                or [(byte)'<' or <= (byte)' ' or >= 0xFE, ..]
                or [0xEF, 0xBB, 0xBF, ..]
                or [0x4C, 0x6F, 0xA7, ..]
        )
        {
            await PeekPastBlanksAsync(input).ConfigureAwait(false);
            return (KindOfText(input.Head), null);
        }

        await input.PeekAsync(TarHeader.Length).ConfigureAwait(false);
        return (
            TarHeader.Starts(input.Head) ? InputKind.Tar
            : ZipDirectory.Starts(input.Head) || LocalHeader.FindIn(input.Head) >= 0 ? InputKind.Zip
            : InputKind.Unknown,
            null
        );
    }

    /// <summary>Of bytes whose first may start a document, or be a stray one before a zip.</summary>
    private static InputKind KindOfText(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> marksAndBlanks =
        [
            0,
            0xEF,
            0xBB,
            0xBF,
            0xFE,
            0xFF,
            (byte)' ',
            (byte)'\t',
            (byte)'\r',
            (byte)'\n',
        ];
        bool isMarkup = head.TrimStart(marksAndBlanks) is [(byte)'<' or 0x4C, ..];

        // In UTF-16 and UTF-32, letters can spell a zip's header.
        bool isWide = isMarkup && head[..Math.Min(head.Length, 4)].Contains((byte)0);
        return !isWide && LocalHeader.FindIn(head) >= 0 ? InputKind.Zip
            : isMarkup || head.Length < ShortHead ? InputKind.Document
            : InputKind.Unknown;
    }

    /// <summary>
    /// A script may print a line break or a byte order mark before a zip. No reader of XML is kept waiting by this.
    /// </summary>
    private static async ValueTask PeekPastBlanksAsync(PeekSource input)
    {
        static bool MayPrecedeZip(ReadOnlySpan<byte> head) =>
            head.Length < ShortHead
            && head.TrimStart("\0 \t\r\n\uFEFF"u8) is [] or [(byte)'P', ..] and { Length: < LocalHeader.FixedLength };

        while (MayPrecedeZip(input.Head) && await input.PeekAsync().ConfigureAwait(false)) { }
    }

    /// <summary>Null if the head is too short to tell.</summary>
    private static (InputKind, Decompressor[])? TryUnpack(
        byte[] head,
        Decompressor outermost,
        ScannerOptions options,
        CancellationToken cancellation
    )
    {
        var mode = new ReadMode(IsAsync: false, cancellation);
        bool wantsMore = false;
        ByteSource input = new CountedSource(new MemorySource(head, ReadMode.Blocking), count =>
            wantsMore |= count == 0
        );
        List<Decompressor> layers = [];
        try
        {
            InputKind kind = InputKind.Unknown;
            Decompressor? format = outermost;
            while (format is not null && layers.Count < CompressionLayers.Most)
            {
                layers.Add(format);
                var plain = new PeekSource(new DecompressedSource(input, format, mode));
                input = plain;
                (kind, format) = ReadMode.Result(LookAsync(plain, options));
            }

            // The head may happen to end where one of several joined streams does.
            return kind is InputKind.Zip or InputKind.Tar ? (kind, [.. layers])
                : wantsMore && (kind == InputKind.Unknown || ((PeekSource)input).Head.IsEmpty) ? null
                : (InputKind.Document, []);
        }
        catch (Fault)
        {
            // Damage is for the reader to report.
            return wantsMore ? null : (InputKind.Document, []);
        }
        finally
        {
            input.Dispose();
        }
    }
}
