using System.Text;
using System.Xml;
using XmlEvents.Markup;
using static XmlEvents.Fuzz.FuzzTarget;

namespace XmlEvents.Fuzz;

/// <summary>The framer, the prolog and the repair filter, with plain XmlReader as their oracle.</summary>
internal static class DocumentTargets
{
    // Refusing a bomb at the default allowance is too slow for a fuzzer.
    private static readonly ScannerOptions Options = new()
    {
        NamespaceConformant = true,
        Limits = new() { MaxEntityExpansion = 1 },
    };

    public static IEnumerable<byte[]> Seeds() =>
        FuzzTarget.Utf8(
            "<?xml version='1.0'?>\n<r xmlns:p='urn:p'><i a='>' p:b=\"/>'\">x &amp; &#233; y<![CDATA[</i>]]]]>"
                + "<!-- <i> --><?p <i>?></i\n><i/>\r\n<j><i k='1'>é😀</i></j><i><i>in</i></i></r>\n",
            "<!DOCTYPE r [<!-- ]> --><?p ]>?><!ENTITY e 'a>b'><!ENTITY % p '<!ATTLIST i d CDATA \"x\">'>%p;]>"
                + "<r><i>&e;</i><i d='&e;'/></r>",
            "<!DOCTYPE r [<!ENTITY m '<i>from &#38;amp; an entity</i>'>]><r>&m;<i>1</i>&m;</r>",
            "<i>1</i>\n<i>2<b></i>\n<?xml version=\"1.0\"?><i>3</i><!DOCTYPE i><i>4",
            "<?ț?><r xmlns:ț='u'><i ț:ș='ț'><ț:𐐀 \u2126='1'>&ț;</ț:𐐀><!--<ț>--></i><i><１/></i></r>",
            "<r><i>R&D &nbsp; &#7; \u0001</i><i a='x&y'>]]&gt;</i><![CDATA[&]]></r>\0\0"
        );

    public static IEnumerable<byte[]> EncodedSeeds() =>
        [
            .. Seeds().Take(2),
            .. FuzzTarget.Utf8(
                "\uFEFF\n <?xml version='1.1' encoding='utf-16' standalone='yes'?><a>é</a>",
                "<!DOCTYPE a PUBLIC '-//X//EN' 'http://x.invalid/a.dtd'><a/>"
            ),
            Encoding.Latin1.GetBytes("<?xml version=\"1.0\" encoding=\"windows-1252\"?><a>é</a>"),
            Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='Shift_JIS'?><a>\u0093\u00FA</a>"),
            Encoding.Unicode.GetBytes("\uFEFF<?xml version='1.0'?><a>😀</a>"),
            Encoding.BigEndianUnicode.GetBytes("<a>x</a>"),
            Encoding.UTF32.GetBytes("<a>x</a>"),
        ];

    public static void Framing(byte[] input)
    {
        List<Token> tokens = Frame(input, isScalar: false, step: int.MaxValue);
        Same("vector and scalar", string.Join(' ', tokens), string.Join(' ', Frame(input, isScalar: true, step: 1)));
        Same("cut and whole", string.Join(' ', tokens), string.Join(' ', Frame(input, isScalar: false, step: 67)));
        Same("pushed whole and by bytes", Push([input]), Push(input.Chunk(1)));
        if (input.AsSpan().IndexOf("<!ENTITY"u8) < 0 && PlainReader(input) is { } nodes)
        {
            Same(
                "tokens and nodes",
                string.Join(' ', nodes.Select(node => node.Kind).OfType<TokenKind>()),
                string.Join(' ', tokens.Select(token => token.Kind))
            );
        }
    }

    public static void Prolog(byte[] input)
    {
        string whole = Read([input], Options);
        string cut = Read(input.Chunk(1), Options);
        Same(
            "whole and by bytes",
            whole,
            whole.StartsWith("error", StringComparison.Ordinal) && cut.StartsWith("error", StringComparison.Ordinal)
                ? whole
                : cut
        );
        if (IsPlainUtf8(input))
        {
            string expected = PlainReader(input) is { } nodes
                ? $"ok {string.Concat(nodes.Select(node => node.Text))}"
                : "error";
            string actual = Outcome(() =>
                XmlScanner.StreamDom(new MemoryStream(input), Options with { Strict = true }).Root.Text
            );

            // XmlReader alone refuses the names that the fifth edition added.
            bool mayDiffer =
                expected == "error" && Encoding.UTF8.GetString(input).Any(c => NameRules.IsNew(c, isFirst: true));
            Same(
                "XmlReader and strict reading",
                expected,
                mayDiffer || actual == "error LimitExceeded" ? expected
                    : actual.StartsWith("error", StringComparison.Ordinal) ? "error"
                    : actual
            );
        }
    }

    public static void Repair(byte[] input)
    {
        ScannerOptions repairing = Options with { Repair = true };
        string plain = Read([input], Options);
        string repaired = Read([input], repairing);
        string cut = Read(input.Chunk(1), repairing);
        if (plain.StartsWith("ok", StringComparison.Ordinal))
        {
            Same("a good document, with and without repair", plain, repaired);
        }

        if (repaired.StartsWith("ok", StringComparison.Ordinal) || cut.StartsWith("ok", StringComparison.Ordinal))
        {
            Same("repaired whole and by bytes", repaired, cut);
        }
    }

    public static void IgnoringDtd(byte[] input)
    {
        ScannerOptions ignoring = Options with { IgnoreDtd = true };
        string whole = Read([input], ignoring);
        string cut = Read(input.Chunk(1), ignoring);
        if (whole.StartsWith("ok", StringComparison.Ordinal) || cut.StartsWith("ok", StringComparison.Ordinal))
        {
            Same("without the DTD, whole and by bytes", whole, cut);
        }

        // Only through its entities can a document need its DTD to be read.
        if (
            IsPlainUtf8(input)
            && !input.Contains((byte)'&')
            && Read([input], Options).StartsWith("ok", StringComparison.Ordinal)
        )
        {
            Same(
                "a good document without its DTD",
                "ok",
                whole.StartsWith("ok", StringComparison.Ordinal) ? "ok" : whole
            );
        }
    }

    /// <summary>
    /// Whether the input is UTF-8 that names no other encoding and no outside resource, so that XmlReader must agree
    /// with us.
    /// </summary>
    private static bool IsPlainUtf8(byte[] input) =>
        System.Text.Unicode.Utf8.IsValid(input)
        && !input.Contains((byte)0)
        && Encoding.UTF8.GetString(input) is var text
        && !text.Contains("encoding", StringComparison.Ordinal)
        && !text.Contains("SYSTEM", StringComparison.Ordinal)
        && !text.Contains("PUBLIC", StringComparison.Ordinal);

    private static string Read(IEnumerable<byte[]> chunks, ScannerOptions options) =>
        Outcome(() =>
        {
            var left = new Queue<byte[]>(chunks);
            DomResult result = XmlScanner.SourceDom(
                XmlSource.Empty,
                options with
                {
                    Continuation = _ => left.TryDequeue(out byte[]? chunk) ? chunk : null,
                }
            );
            return $"{result.Root} "
                + $"{string.Join(' ', result.Root.Descendants().Select(element => (element.Line, element.Column)))}";
        });

    private static string Push(IEnumerable<byte[]> chunks)
    {
        using var parser = new XmlPushParser(new() { MaxElementSize = 300, Limits = Options.Limits });
        List<StreamEvent> events = [.. chunks.SelectMany(chunk => parser.Feed(chunk)), .. parser.Complete()];
        return string.Join('\n', events.TakeWhile(each => each is not StreamError))
            + events.OfType<StreamError>().FirstOrDefault()?.Error.Code;
    }

    private static List<Token> Frame(byte[] input, bool isScalar, int step)
    {
        var framer = new Framer { IsScalar = isScalar };
        var tokens = new TokenList();
        long end = 0;
        while (end < input.Length)
        {
            end = Math.Min(input.Length, end + step);
            framer.Frame(input.AsSpan(0, (int)end), tokens);
        }

        return [.. Enumerable.Range(0, tokens.Count).Select(index => tokens.At(index, input))];
    }

    /// <summary>The markup and the root's text as plain XmlReader sees them, or null if it refuses the input.</summary>
    private static List<(TokenKind? Kind, string Text)>? PlainReader(byte[] input)
    {
        try
        {
            string text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true).GetString(
                input
            );
            using var reader = XmlReader.Create(
                new StringReader(text.StartsWith('\uFEFF') ? text[1..] : text),
                new() { DtdProcessing = DtdProcessing.Parse, MaxCharactersFromEntities = 2_000_000 }
            );
            List<(TokenKind?, string)> nodes = [];
            while (reader.Read())
            {
                TokenKind? kind = reader.NodeType switch
                {
                    XmlNodeType.Element => reader.IsEmptyElement ? TokenKind.EmptyTag : TokenKind.StartTag,
                    XmlNodeType.EndElement => TokenKind.EndTag,
                    XmlNodeType.Comment => TokenKind.Comment,
                    XmlNodeType.CDATA => TokenKind.CData,
                    XmlNodeType.DocumentType => TokenKind.Doctype,
                    XmlNodeType.ProcessingInstruction or XmlNodeType.XmlDeclaration => TokenKind.Instruction,
                    _ => null,
                };
                nodes.Add((kind, reader.Depth > 0 && kind is null or TokenKind.CData ? reader.Value : ""));
            }

            return nodes;
        }
        catch (Exception e) when (e is XmlException or DecoderFallbackException)
        {
            return null;
        }
    }
}
