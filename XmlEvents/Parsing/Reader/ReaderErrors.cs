using System.Xml;
using XmlEvents.Input;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader.Feed;

namespace XmlEvents.Parsing.Reader;

/// <summary>
/// Turns what ends a reader into an <see cref="XmlScanException"/> with a true place and a plain cause. No code
/// or verdict rests on the text of the reader's message, which a trimmed app may not have.
/// </summary>
internal sealed class ReaderErrors(ScanCursor cursor, CleanInput? input, DamageAdvice advice)
{
    private FedReader Reader => cursor.Reader;

    private OpenElements Open => cursor.Open;

    private bool IgnoresDtd => cursor.Context.Options.IgnoreDtd;

    /// <summary>Whether an exception is the reader's or a guard's, and not a callback's.</summary>
    public bool IsOurs(Exception error) =>
        error is Fault || (error is XmlException && Reader.Xml.ReadState == ReadState.Error);

    /// <param name="error">An exception that <see cref="IsOurs"/>.</param>
    /// <param name="tail">If the input has ended, the unfinished token or character that it ended with.</param>
    public XmlScanException Explain(Exception error, ReadOnlySpan<byte> tail) =>
        error is Fault fault ? Explain(fault) : Explain((XmlException)error, tail);

    /// <summary>
    /// The error for an input that ends too soon, with an unfinished token or character, or with nothing.
    /// </summary>
    public XmlScanException Truncated(ReadOnlySpan<byte> tail, string remedy) =>
        Of(DescribeTruncation(tail, null).With(remedy));

    /// <summary>
    /// The error for a fault of syntax that has its site, unless the input is better described as no XML at all.
    /// </summary>
    public XmlScanException Of(Fault fault)
    {
        if (
            input is not null
            && NotXml.DescribeHtml(input.Opening, fault.Message) is { } html
            && fault.Code != XmlErrorCode.LimitExceeded
        )
        {
            fault = new Fault(html.Code, html.Message, fault.InnerException).In(fault.Site!);
        }

        return fault.ToException();
    }

    private XmlScanException Explain(Fault fault)
    {
        if (fault.Code == XmlErrorCode.BadEncoding)
        {
            fault = fault.With(advice.ForSegment(Reader.Places.RepairedStart.After(Reader.Feed.Given)));
        }

        bool isAboutBytes = fault.Code is XmlErrorCode.BadEncoding or XmlErrorCode.Truncated;
        return cursor.ErrorAt(fault, isAboutBytes ? Reader.PlaceOfGiven : PlaceOfReader());
    }

    private Place PlaceOfReader()
    {
        if (!Reader.HasStarted)
        {
            return Reader.Place;
        }

        // When an element's own name is one too many, the reader has the element's place but not yet its type.
        bool isAtTag = Reader.Names.IsOverfull || Reader.Xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement;
        Place place = cursor.NodePlace(isAtTag ? "<".Length : 0);
        return place.IsKnown ? place : Reader.Place;
    }

    private XmlScanException Explain(XmlException error, ReadOnlySpan<byte> tail)
    {
        Place inPiece = Reader.Places.InPiece(error.LineNumber, error.LinePosition);
        var site = new FaultSite(Reader.Feed.Segment.Span, Reader.Places.RepairedStart, inPiece);
        (string Message, Place Place)? inName = DescribeEndTag(site) ?? DescribeReference(site);
        Place place = Reader.Places.Undo(inName?.Place ?? inPiece);
        if (Reader.Feed.BadBytes is { } badBytes && !place.IsBefore(Reader.PlaceOfGiven))
        {
            return Explain(badBytes);
        }

        // In an end tag the reader asks for as many characters as the open name has, before it looks at the first.
        bool ranDry = Reader.Feed.RanDry && !site.IsInPlaceOfEndName;
        if (inName is null ? ranDry : Reader.Feed.IsLast && site.IsAtEnd)
        {
            return Of(DescribeTruncation(tail, error));
        }

        string message = inName?.Message ?? ReaderMessages.Explain(error, site.Word, IgnoresDtd);
        var fault = new Fault(XmlErrorCode.Malformed, message + advice.ForSegment(inPiece), error);
        return Of(cursor.InText(fault, place.IsKnown ? place : cursor.EnclosingPlace));
    }

    private (string, Place)? DescribeEndTag(FaultSite site) =>
        !site.Follows("</"u8) ? null
        : Open.Depth == 0 ? ($"The end tag </{site.Name}> closes nothing.", site.Start)
        : ($"The end tag </{site.Name}> does not match {DescribeTop()}.", site.Start);

    /// <summary>A reference that reaches the reader is to no declared entity, whatever its name.</summary>
    private (string, Place)? DescribeReference(FaultSite site)
    {
        if (!NameRules.HasNew(site.Name) || !site.Follows("&"u8))
        {
            return null;
        }

        if (!site.After.StartsWith((byte)';'))
        {
            return (ReaderMessages.BareAmpersand, site.Start with { Column = site.Start.Column + site.Name.Length });
        }

        Reader.Names.OnReference?.Invoke();
        return (ReaderMessages.Undeclared(site.Name, IgnoresDtd), site.Start);
    }

    private Fault DescribeTruncation(ReadOnlySpan<byte> tail, XmlException? cause)
    {
        Place start = Reader.Place;
        string where = tail switch
        {
            [(byte)'<', ..] =>
                $"inside a {Token.Describe(tail)} that starts at line {start.Line}, column {start.Column}",
            _ when Open.Depth > 0 => $"before the end tag of {DescribeTop()}",
            _ when !Open.HasRoot => "before any root element",
            _ => "in the middle of markup",
        };
        var fault = new Fault(XmlErrorCode.Truncated, $"The input is truncated: it ends {where}.", cause);
        return fault.In(cursor.SiteAt(start.After(tail)));
    }

    private string DescribeTop() =>
        $"<{Open.Top.Name.Name}>, which starts at line {Open.Top.Place.Line}, column {Open.Top.Place.Column}";
}
