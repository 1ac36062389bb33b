using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader;

namespace XmlEvents.Streams;

/// <summary>
/// What can be wrong with a stream in ways that the reader cannot see. It looks, and changes nothing.
/// </summary>
internal readonly struct StreamRules(StreamContext context, StreamWindow window)
{
    private int MostBytes => context.Options.MaxElementSize ?? ScanLimits.LargestSize;

    /// <summary>Checks the size of an element, or of a token between elements, that reaches so far.</summary>
    public void CheckSize(int start, int end)
    {
        // The stream's closing tag is not measured, but it cannot go on for ever either.
        ReadOnlySpan<byte> piece = window.Data[start..];
        long allowance = piece.StartsWith("</"u8) && context.Innermost is { } open ? open.Bytes.Length + 1L : 0;
        if (end - start > MostBytes + allowance)
        {
            bool isElement = piece is not [_, (byte)'!' or (byte)'?' or (byte)'/', ..];
            throw TooLarge(isElement ? "An element" : $"A {Token.Describe(piece)}", start);
        }
    }

    public void CheckTextSize(int end)
    {
        if (end - window.Done > MostBytes)
        {
            throw TooLarge("A text", window.Done);
        }
    }

    /// <summary>Checks a token that is no XML declaration.</summary>
    public void CheckRestricted(Token token)
    {
        if (context.Options.Restricted && token.Kind is TokenKind.Comment or TokenKind.Instruction or TokenKind.Doctype)
        {
            string message = $"A restricted stream cannot hold a {Token.Describe(token.Bytes(window.Data))}.";
            throw window.Error(new(XmlErrorCode.Restricted, message), token.Start);
        }
    }

    public void CheckEncoding(Token declaration)
    {
        // A source's first declaration was weighed when its encoding was chosen.
        ScanJob? source = context.Source;
        bool isSettled = source is not null && !context.Options.Restricted && context.Place == source.Input!.Start;
        Encoding actual = source?.Encoding.Encoding ?? Encoding.UTF8;
        if (
            !isSettled
            && source?.Encoding.ChosenBy != InputEncoding.Origin.Forced
            && Declaration.EncodingLabel(declaration.Bytes(window.Data)) is { } label
            && EncodingNames.Find(label)?.CodePage != actual.CodePage
        )
        {
            string message =
                $"The declaration names the encoding {SafeText.Quote(label)}, "
                + $"and this stream must be {actual.WebName}.";
            throw window.Error(new(XmlErrorCode.BadEncoding, message), declaration.Start);
        }

        if (
            source is not null
            && context.Place != source.Input!.Start
            && DeclarationCheck.Judge(declaration.Bytes(window.Data), source.Context, context.Place) is { } fault
        )
        {
            throw window.Error(fault, declaration.Start);
        }
    }

    /// <summary>Checks that the stream may end here.</summary>
    public void CheckComplete(ArrivingElement element, bool hasRoot)
    {
        ReadOnlySpan<byte> data = window.Data;
        string? where = context.Innermost switch
        {
            _ when element.IsOpen =>
                $"inside the element <{Encoding.UTF8.GetString(Token.NameOf(data[element.Start..]))}>",
            _ when window.InToken => $"inside a {Token.Describe(data[window.UnfinishedStart..])}",
            { } open => $"before the end tag of <{open.Name}>",
            _ when !hasRoot && !context.Options.Infinite => "before its first element",
            _ => XmlBytes.IsBlank(data) ? null : "in the middle of a character",
        };
        if (where is not null)
        {
            throw window.Error(new(XmlErrorCode.Truncated, $"The stream is truncated: it ends {where}."), data.Length);
        }
    }

    /// <summary>The error for a byte of text, or a CDATA section, where only whitespace may stand.</summary>
    public XmlScanException StrayByte(int offset)
    {
        Fault fault = window.Data[offset] is 0 or >= 0xFE
            ? new(XmlErrorCode.BadEncoding, "The bytes are not UTF-8, as those of a pushed stream must be.")
            : new(XmlErrorCode.Malformed, "Text stands between the stream's elements, where only whitespace may.")
            {
                Detail = context.Depth > 0 ? FaultDetail.TextBetweenElements : FaultDetail.None,
            };
        return window.Error(fault, offset);
    }

    public XmlScanException ElementAfterEnd(Token tag)
    {
        const string Message =
            "An element follows the end of the stream. Reset the parser first, or use Infinite (--infinite).";
        return window.Error(new(XmlErrorCode.Malformed, Message), tag.Start);
    }

    private XmlScanException TooLarge(string what, int start)
    {
        string message = $"{what} is longer than {SafeText.Number(MostBytes)} bytes.";
        Fault fault = ScanLimits.Exceeded(message, nameof(PushParserOptions.MaxElementSize), "--max-element-size");
        return window.Error(fault, start);
    }
}
