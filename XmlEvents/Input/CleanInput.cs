using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Input.Sources;

namespace XmlEvents.Input;

/// <summary>
/// A source as the rest of the library wants it: decompressed, in UTF-8, and starting where XmlReader expects a
/// document to. Plain UTF-8 passes through without a copy.
/// </summary>
internal sealed class CleanInput : IDisposable
{
    // How far to look for the end of the declaration, and for whatever stands before it.
    private const int LongestHead = 64 << 10;
    private const int QuotedLength = 256;

    private readonly ByteSource _raw;
    private readonly ScanContext _context;
    private readonly string _name;
    private readonly byte[] _opening = new byte[QuotedLength];
    private int _openingLength;
    private ByteSource _source;
    private ContinuedSource? _continued;
    private ScriptFilter? _script;

    // Set for a document that is repaired.
    private ScriptWords? _words;
    private bool _isMany;

    private CleanInput(ByteSource raw, ScanContext context, string name, Place start)
    {
        _raw = raw;
        _source = raw;
        _context = context;
        _name = name;
        Start = start;
    }

    /// <summary>The place of the first byte that <see cref="ReadAsync"/> gives.</summary>
    public Place Start { get; private set; }

    public InputEncoding Encoding { get; private set; } = InputEncoding.Default;

    /// <summary>The encoding that the declaration names, if it names one.</summary>
    public string? Label { get; private set; }

    /// <summary>Whether the bytes began with a byte order mark.</summary>
    public bool HasMark { get; private set; }

    /// <summary>Whether the declaration said 1.1, where the clean bytes say 1.0.</summary>
    public bool IsVersion11 { get; private set; }

    /// <summary>The source's own length, before decompression.</summary>
    public long? SourceLength => _raw.Length;

    /// <summary>The same or, for a string, its characters.</summary>
    public long? KnownLength => SourceLength ?? (_raw as TextSource)?.Characters;

    /// <summary>The document's repairs.</summary>
    public RepairLog Repairs { get; } = new();

    /// <summary>What reports a document's progress.</summary>
    public MeteredSource? Meter { get; private set; }

    /// <inheritdoc cref="ByteSource.Validator"/>
    public string? Validator => _raw.Validator;

    /// <inheritdoc cref="ByteSource.Location"/>
    public Uri? Location => _raw.Location;

    /// <summary>
    /// Whether the clean bytes are the source's own, so that <see cref="SourceLength"/> is about theirs too.
    /// </summary>
    public bool IsPlain { get; private set; } = true;

    /// <summary>The first bytes that were read, to quote in a message.</summary>
    public ReadOnlySpan<byte> Opening => _opening.AsSpan(0, _openingLength);

    /// <summary>Opens a document or, with <paramref name="isMany"/>, several that were joined.</summary>
    public static async ValueTask<CleanInput> OpenAsync(
        XmlSource source,
        ScanContext context,
        ReadMode mode,
        bool isMany = false
    )
    {
        ScannerOptions options = context.Options;
        ScannerOptions.Refuse(
            !mode.IsAsync && options is { ContinuationAsync: not null, Continuation: null },
            nameof(options.ContinuationAsync),
            "a blocking call needs Continuation."
        );
        ScannerOptions.RefuseIgnoredDtd(options.IgnoreDtd, options.Validation, options.DoctypeDtd);
        mode.Cancellation.ThrowIfCancellationRequested();
        ByteSource raw;
        try
        {
            raw = await source.OpenAsync(mode).ConfigureAwait(false);
        }
        catch (Fault fault)
        {
            throw fault.At(source.Name);
        }

        var input = new CleanInput(raw, context, source.Name, new(options.Line, 1));
        input._source = input.Meter = new(raw, options.Progress);
        if (options.Continuation is not null || options.ContinuationAsync is not null)
        {
            input._source = input._continued = new ContinuedSource(input._source, context, mode);
        }

        input._isMany = isMany;
        input._words = options.Repair ? new(isMany, input.Repairs) : null;
        await input.PrepareAsync(mode, isDocument: true).ConfigureAwait(false);
        if (options.IgnoreDtd)
        {
            input._source = new DoctypeFilter(input._source, isMany, options.Limits.MaxValueSize);
        }

        if (input._words is { } words)
        {
            input._source = input._script = new ScriptFilter(input._source, words, input.Start, options);
        }

        return input;
    }

    /// <summary>Opens a DTD, an entity or a schema, which need not start with markup.</summary>
    public static CleanInput OpenResource(ByteSource raw, string name, ScanContext context) =>
        ReadMode.Result(
            new CleanInput(raw, context, name, Place.First).PrepareAsync(
                ReadMode.Blocking with
                {
                    Cancellation = context.CancellationToken,
                },
                isDocument: false
            )
        );

    /// <summary>Reads into a buffer of at least 8 bytes.</summary>
    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        int count = await _source.ReadAsync(buffer).ConfigureAwait(false);
        int kept = Math.Min(count, QuotedLength - _openingLength);
        buffer.Span[..kept].CopyTo(_opening.AsSpan(_openingLength));
        _openingLength += kept;
        return count;
    }

    /// <summary>Skips clean bytes: by seeking if the source can, otherwise by reading them.</summary>
    /// <param name="count">How many.</param>
    /// <param name="place">The place after them.</param>
    /// <param name="openTags">The start tags of the elements that are open there.</param>
    public async ValueTask SkipAsync(long count, Place place, IEnumerable<byte[]> openTags)
    {
        if (count == 0)
        {
            return;
        }

        // Words that were dropped between joined documents would change the count.
        bool hasSkipped =
            _script is null || _isMany
                ? await _source.TrySkipAsync(count).ConfigureAwait(false)
                : await _script.TrySkipInRootAsync(count, place, openTags).ConfigureAwait(false);
        if (hasSkipped)
        {
            return;
        }

        byte[] scrap = new byte[128 << 10];
        for (int read = 1; count > 0 && read > 0; count -= read)
        {
            // A string gives whole characters, which the bytes up to a token's start are.
            read = await _source.ReadAsync(scrap.AsMemory(0, (int)Math.Min(count, scrap.Length))).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Takes nothing more from the source. Further reads give what every stage still holds, and then the end.
    /// </summary>
    public void EndAtWhatWasTaken()
    {
        _continued?.StopAsking();
        if (_raw is TextSource text)
        {
            text.StopReading();
        }
        else
        {
            Meter!.IsClosed = true;
        }
    }

    /// <summary>A copy of some clean bytes, in which those that could not be decoded are as they were.</summary>
    public byte[] WithBadBytes(ReadOnlySpan<byte> clean) =>
        !_context.Options.Repair && (!Encoding.IsUtf8 || _raw is TextSource) ? BadByte.Restore(clean) : clean.ToArray();

    public void Dispose() => _source.Dispose();

    private static async ValueTask<(Encoding? Shown, int Mark)> DetectAsync(PeekSource input)
    {
        // A live stream may open with "<s>" and then wait, and two such bytes already rule out every other encoding
        // family.
        await input.PeekAsync(2).ConfigureAwait(false);
        await input.PeekAsync(input.Head is [(byte)'<', not 0, ..] ? 2 : 4).ConfigureAwait(false);
        return EncodingDetector.FromBytes(input.Head);
    }

    private static async ValueTask PeekDeclarationAsync(PeekSource input)
    {
        while (
            input.Head.Length < LongestHead
            && !Declaration.IsSettled(EncodingDetector.AsAscii(input.Head))
            && await input.PeekAsync().ConfigureAwait(false)
        ) { }
    }

    private async ValueTask<CleanInput> PrepareAsync(ReadMode mode, bool isDocument)
    {
        try
        {
            PeekSource input = Peek(_source);
            input = _raw is TextSource { IsEmpty: false }
                ? TakeAsDecoded(input, isDocument)
                : await DecodeAsync(await DecompressAsync(input, mode, isDocument).ConfigureAwait(false), isDocument)
                    .ConfigureAwait(false);
            await DropLeadingWordsAsync(input).ConfigureAwait(false);
            await PeekDeclarationAsync(input).ConfigureAwait(false);
            ForgiveDeviations(input, isDocument);
            if (isDocument && input.Head[Declaration.Lead(input.Head)..] is not [(byte)'<', ..])
            {
                await RefuseUnlessXmlMayFollowAsync(input).ConfigureAwait(false);
            }

            while (NotXml.MayBecomeHtml(input.Head) && await input.PeekAsync().ConfigureAwait(false)) { }

            return this;
        }
        catch (Exception e)
        {
            Dispose();
            if (e is Fault fault)
            {
                throw isDocument ? fault.At(_name, Start) : fault.In(new(_name, Start));
            }

            throw;
        }
    }

    private async ValueTask DropLeadingWordsAsync(PeekSource input)
    {
        if (_words is not null)
        {
            Start = await ScriptFilter.DropLeadAsync(input, _words, Start).ConfigureAwait(false);
        }
    }

    private async ValueTask RefuseUnlessXmlMayFollowAsync(PeekSource input)
    {
        await input.PeekAsync(Declaration.Lead(input.Head) + "\uFFFF"u8.Length).ConfigureAwait(false);
        ReadOnlySpan<byte> start = input.Head.TrimStart(XmlBytes.Whitespace);
        bool mayFollow = start.IsEmpty
            ? input.Head.Length >= LongestHead
            : (input.Head.Length >= LongestHead && start[0] == '<')
                || (
                    _context.Options.Repair
                    && start is not ([(byte)'&', ..] or [0x1F, 0x8B, ..])
                    && Damage.DroppedLength(start) > 0
                );
        if (!mayFollow)
        {
            await input.PeekAsync(TarHeader.Length).ConfigureAwait(false);
            throw NotXml.Describe(input.Head, _context.Options.SuggestsRepair);
        }
    }

    private PeekSource Peek(ByteSource source)
    {
        var input = new PeekSource(source);
        _source = input;
        return input;
    }

    private PeekSource TakeAsDecoded(PeekSource input, bool isDocument)
    {
        ((TextSource)_raw).IsRepaired = isDocument && _context.Options.Repair;
        Encoding = Encoding with { ChosenBy = InputEncoding.Origin.String };
        return input;
    }

    private async ValueTask<PeekSource> DecompressAsync(PeekSource input, ReadMode mode, bool isDocument)
    {
        int undone = 0;
        while (await CompressionLayers.NextAsync(input, _context.Options, undone++).ConfigureAwait(false) is { } format)
        {
            IsPlain = false;
            input = Peek(new DecompressedSource(input, format, mode));
        }

        // An entity's text may start like anything.
        if (isDocument)
        {
            await CompressionLayers.RefuseMissingAsync(input).ConfigureAwait(false);
        }

        return input;
    }

    private async ValueTask<PeekSource> DecodeAsync(PeekSource input, bool isDocument)
    {
        ScannerOptions options = _context.Options;
        (Encoding? shown, int mark) = await DetectAsync(input).ConfigureAwait(false);
        var labels = new EncodingLabels
        {
            Forced = isDocument ? options.ForceEncoding : null,
            Charset = _raw.Charset,
            CharsetYields = _raw.CharsetYields,
            Option = options.Encoding,
            IsDocument = isDocument,
        };
        if (_words is not null && shown is null && labels.AllowAscii && !EncodingDetector.IsEbcdic(input.Head))
        {
            // The declaration that names the encoding may follow the words.
            await DropLeadingWordsAsync(input).ConfigureAwait(false);
            (shown, mark) = await DetectAsync(input).ConfigureAwait(false);
        }

        input.Drop(mark);
        HasMark = mark > 0;
        labels = labels with { Shown = shown };
        if (!labels.AreSettledByBytes)
        {
            await PeekDeclarationAsync(input).ConfigureAwait(false);
            labels = labels with { Declared = Declaration.EncodingLabel(EncodingDetector.AsAscii(input.Head)) };
        }

        Encoding = labels.Choose(input.Head, message => WarnOrRefuse(XmlErrorCode.BadEncoding, message));
        WarnOfOverruling(labels.DescribeOverruling(Encoding));
        WarnOfOverruling(labels.DescribeCharsetOverruling(Encoding));
        if (!Encoding.IsUtf8)
        {
            IsPlain = false;
            bool isRepaired = isDocument && options.Repair;
            input = Peek(
                new TranscodedSource(input, Encoding, isRepaired, marksAll: options.StopAfterRoot && !isRepaired)
            );
        }

        return input;
    }

    private void ForgiveDeviations(PeekSource input, bool isDocument)
    {
        Label = Declaration.EncodingLabel(input.Head);
        if (
            Encoding.ChosenBy == InputEncoding.Origin.Bytes
            && EncodingDetector.Contradiction(Encoding.Encoding, Label) is { } contradiction
        )
        {
            WarnOrRefuse(XmlErrorCode.BadEncoding, contradiction);
        }

        int lead = Declaration.Lead(input.Head);
        bool hasMark =
            (isDocument || _raw is TextSource || XmlBytes.StartsWithDeclaration(input.Head[lead..]))
            && input.Head[..lead].IndexOf(XmlBytes.ByteOrderMark) >= 0;
        if (hasMark || (lead > 0 && XmlBytes.StartsWithDeclaration(input.Head[lead..])))
        {
            WarnOrRefuse(
                XmlErrorCode.Malformed,
                hasMark
                    ? "A byte order mark was left in the text."
                    : "Whitespace stands before the XML declaration, which must come first."
            );
            Start = Start.After([.. input.Head[..lead].ToArray().Where(b => XmlBytes.IsWhitespace(b))]);
            input.Drop(lead);
        }

        if (Declaration.Value(input.Head, "version"u8) is { } version && input.Head[version].SequenceEqual("1.1"u8))
        {
            WarnOrRefuse(
                XmlErrorCode.Malformed,
                "The declaration says XML 1.1, and only XML 1.0 is supported.",
                "It was read as 1.0."
            );
            "1.0"u8.CopyTo(input.Head[version]);
            IsVersion11 = true;
        }

        if (isDocument && DeclarationCheck.Judge(input.Head, _context, Start) is { } fault)
        {
            throw fault;
        }
    }

    private void WarnOfOverruling(string? message)
    {
        if (message is not null)
        {
            _context.Warn(new(XmlErrorCode.Overruled, message, _name, Start.Line, Start.Column));
        }
    }

    private void WarnOrRefuse(XmlErrorCode strictCode, string what, string outcome = "It was ignored.")
    {
        if (_context.Options.Strict)
        {
            throw new Fault(strictCode, $"{what} Strict reading refuses this.");
        }

        _context.Warn(new(XmlErrorCode.Deviation, $"{what} {outcome}", _name, Start.Line, Start.Column));
    }
}
