using System.Globalization;
using System.Text;
using XmlEvents.Markup;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Dtds;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;
using static XmlEvents.Fuzz.FuzzTarget;

namespace XmlEvents.Fuzz;

/// <summary>The plain lane gives XmlReader's rows, or refuses and leaves no trace.</summary>
public static class LaneTargets
{
    private static readonly ScannerOptions[] Settings =
    [
        new(),
        new() { NamespaceConformant = true, DefaultAttributes = true },
        new() { Repair = true },
        new() { Validation = ValidationMode.Dtd },
        new()
        {
            Limits = new()
            {
                MaxDepth = 3,
                MaxAttributes = 2,
                MaxNames = 12,
            },
        },
    ];

    public static IEnumerable<byte[]> Seeds() =>
        DocumentTargets
            .Seeds()
            .Concat(
                Utf8(
                    "<?xml version='1.0' encoding='utf-8' standalone='no'?>\r\n<r>\r\n <a k='1'>x\r\ny</a>\r\n <a k='2'/><a k=\"3\" >z</a >\r\n</r>\r\n",
                    "<r xmlns='u' xmlns:p='v' xmlns:q='w'><p:a p:k='1' q:k='2'/><p:a xmlns:p='w' p:k='1'><a xmlns=''><p:a/></a></p:a><p:a p:k='1' q:k='2'/><a/></r>",
                    "<r><a k='&lt;&#x41;\t&#10;' l = 'é'>&amp;&#x1F600;]] ]></a><a k='1' l='2'>日本語 😀</a><![CDATA[<&\r\n]]]><!-- c - --><?t d?><?t?></r>",
                    "<r><a xml:space='preserve' xml:lang='fr'/><a xml:space='default' xml:lang='de'>1</a><a k='1' l='2'/><a k='1' l='2'/></r><r/>",
                    "<r><averyveryverylongname anotherveryverylongname='0123456789012345678'>0123456789012345678</averyveryverylongname>"
                        + "<averyveryverylongname anotherveryverylongname=''></averyveryverylongname><sixteen_letters_/><sixteen_letters_/></r>",
                    "<!DOCTYPE r [<!ATTLIST a t NMTOKENS #IMPLIED d CDATA 'x' p:e CDATA 'y' xmlns:p CDATA 'v'><!ATTLIST b i ID #IMPLIED xmlns CDATA #IMPLIED>"
                        + "<!ENTITY e '<b/>'>]><r><a t='1 2'><p:b/></a><b/><b i='x'/><a d='z' t=' 1'/><b/>&#32;<b i='y '/>&e;</r>"
                )
            );

    public static void Comparing(byte[] input)
    {
        // The input's length chooses among the settings, so that a fuzzer reaches them all.
        int choice = input.Length;
        Compare(input, Settings[0], batchSize: int.MaxValue, alignment: choice % 64, RootRule.Document);
        Compare(
            input,
            Settings[choice % Settings.Length],
            batchSize: 1 + choice / 5 % 40,
            alignment: 0,
            (RootRule)(choice % 3)
        );
        Compare(
            input,
            Settings[(choice + 1) % Settings.Length],
            batchSize: 64,
            alignment: choice % 7,
            RootRule.Document
        );
    }

    /// <summary>Parses some bytes in batches, with the lane and without.</summary>
    /// <param name="input">The bytes.</param>
    /// <param name="options">How they are read.</param>
    /// <param name="batchSize">How many more bytes each batch may have.</param>
    /// <param name="alignment">The offset of the first byte in its array.</param>
    /// <param name="roots">How many roots there may be.</param>
    internal static void Compare(byte[] input, ScannerOptions options, int batchSize, int alignment, RootRule roots)
    {
        // What follows the input must not complete a token.
        byte[] padded =
        [
            .. new byte[alignment],
            .. input,
            .. Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("'/><a>\">", 8))),
        ];
        ReadOnlyMemory<byte> bytes = padded.AsMemory(alignment, input.Length);
        Same(
            $"without the lane and with it, in batches of {batchSize}",
            Parse(bytes, options with { PlainLane = false }, batchSize, roots),
            Parse(bytes, options, batchSize, roots)
        );
    }

    private static string Show(Place place) => $"{place.Line}:{place.Column}";

    private static string Parse(ReadOnlyMemory<byte> bytes, ScannerOptions options, int batchSize, RootRule roots)
    {
        var log = new RowLog();
        var job = new ScanJob(
            new(options, ""),
            null,
            null,
            new() { ChecksDtd = options.Validation == ValidationMode.Dtd }
        );
        var parser = new BatchParser(job, log, roots);
        var framer = default(Framer);
        int done = 0;
        try
        {
            long framed = 0;
            while (framed < bytes.Length)
            {
                framed = Math.Min(bytes.Length, framed + batchSize);
                framer.Frame(bytes.Span[..(int)framed], null);
                int end = Math.Max(done, framer.SafeEnd(bytes.Span[..(int)framed]));
                parser.Parse(bytes[done..end]);
                log.Lines.AppendLine(
                    CultureInfo.InvariantCulture,
                    $"{Show(parser.Place)} {parser.Cursor.Open.Path} {Show(parser.Cursor.Open.Top.Place)}"
                );
                done = end;
            }

            parser.Finish(bytes[done..]);
        }
        catch (XmlScanException e)
        {
            log.Lines.AppendLine(e.Message);
        }

        return log.Lines.ToString();
    }

    /// <summary>Writes down all that can be asked of each row.</summary>
    private sealed class RowLog : RowTarget
    {
        private long _passed;
        private bool _isInText;

        public StringBuilder Lines { get; } = new();

        public override void UseDtd(Dtd dtd, bool isStandalone) =>
            Lines.Append("DTD ").Append(isStandalone).AppendLine();

        public override void Read(RowWriter rows)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                RowKind kind = rows.KindAt(row);

                // That row says nothing unless a text is waiting for its end.
                if (kind == RowKind.TextEnd && !_isInText)
                {
                    continue;
                }

                _isInText = kind == RowKind.Text || (_isInText && kind is RowKind.Comment or >= RowKind.Reference);
                NodeName? name = kind is RowKind.Element or RowKind.Attribute or RowKind.Instruction
                    ? rows.NameAt(row)
                    : null;
                bool hasPlace = kind is not (RowKind.End or >= RowKind.Reference) && name is not { IsDefault: true };
                Lines.AppendLine(
                    CultureInfo.InvariantCulture,
                    $"{kind} {_passed + rows.StartOf(row) - rows.First}+{rows.EndOf(row) - rows.StartOf(row)} {rows.Rows[row].EndsEmptyTag} "
                        + $"{name?.Prefix}|{name?.LocalName}|{name?.NamespaceUri}|{name?.IsDefault} "
                        + $"{Show(hasPlace ? rows.PlaceAt(row) : default)} {rows.OriginAt(row)?.LostSpaces == true} {Convert.ToHexString(rows.ValueAt(row))}"
                );
            }

            _passed += rows.End - rows.First;
        }
    }
}
