using System.Buffers;
using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;
using XmlEvents.Parsing.Reader;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>
/// Follows what stands outside the roots: prologs, further documents, and text, which a reader inside its wrapper would
/// not refuse. It always knows the prolog of the document that the cutter is in.
/// </summary>
internal sealed class TopLevel(
    RecordJob job,
    Cutter cutter,
    AncestorStack ancestors,
    PieceList pieces,
    JobEnding ending,
    TagProbe probe
)
{
    private const int MostLeadingControls = 1 << 20;

    private Prolog _prolog = job.Start.Prolog;
    private bool _isInProlog = job.Start.IsInProlog;
    private bool _hasCheckedProlog;

    // Where the text that is not yet checked starts.
    private int _textStart;

    /// <summary>Whether entities may have brought, or may yet bring, elements that no token shows.</summary>
    public bool HidesElements { get; private set; }

    /// <summary>Whether following the next tokens may need a DTD to be loaded.</summary>
    public bool MayLoadDtd =>
        (_isInProlog || !_hasCheckedProlog || job.Options.Many)
        && (job.Scan.SuppliesDtd || _prolog.Doctype.Length > 0 || cutter.MayCompleteDoctype);

    /// <summary>The point at an offset of the cutter, where the cutter's open elements are the open ones.</summary>
    public DocumentPoint PointAt(int offset, Place place) =>
        new(cutter.Offset + offset, place, _prolog, _isInProlog, ancestors.Save(cutter.Data), ancestors.Top.Elements)
        {
            Kept = ancestors.Kept,
        };

    /// <summary>Whether a point has the prolog and the open elements that the cutter has now.</summary>
    public bool IsInside(DocumentPoint point) =>
        ReferenceEquals(point.Prolog, _prolog) && point.Innermost == ancestors.Save(cutter.Data);

    /// <summary>
    /// Whether nothing comes before an offset, or only what a repair drops. A declaration may stand there.
    /// </summary>
    public bool IsAtVeryStart(int offset)
    {
        if (cutter.Offset > 0 || offset > MostLeadingControls)
        {
            return false;
        }

        ReadOnlySpan<byte> before = cutter.Data[..offset];
        for (
            int dropped;
            !before.IsEmpty && job.Options.Scanner.Repair && (dropped = Damage.DroppedLength(before)) > 0;

        )
        {
            before = before[dropped..];
        }

        return before.IsEmpty;
    }

    /// <summary>Looks at the prolog of a job that starts after it.</summary>
    public void CheckStoredProlog()
    {
        if (!_hasCheckedProlog && !_isInProlog)
        {
            EndProlog();
        }
    }

    /// <summary>Says that the bytes before an offset are no text at the top level.</summary>
    public void PassUpTo(int offset) => _textStart = offset;

    /// <summary>Follows the cutter, which has dropped its first bytes.</summary>
    public void Shift(int count) => _textStart = Math.Max(0, _textStart - count);

    /// <summary>Checks the top-level text that the bytes end with; false if it ends the job.</summary>
    public bool AllowsText(ReadOnlySpan<byte> data)
    {
        for (; _textStart < data.Length; _textStart++)
        {
            ReadOnlySpan<byte> rest = data[_textStart..];
            if (job.Options.Many && rest.StartsWith(XmlBytes.ByteOrderMark))
            {
                // Each of the files that were joined may have had one.
                pieces.KeepUpTo(_textStart);
                _textStart += XmlBytes.ByteOrderMark.Length - 1;
                pieces.SkipUpTo(_textStart + 1, ancestors.Top.Elements, data);
            }
            else if (job.Options.Scanner.Repair && Damage.DroppedLength(rest) is > 0 and var dropped)
            {
                _textStart += dropped - 1;
            }
            else if (!XmlBytes.IsWhitespace(rest[0]))
            {
                var fault = new Fault(XmlErrorCode.Malformed, ReaderMessages.TextOutsideRoot);
                ending.Fail(_textStart + (job.Options.Scanner.Repair ? 0 : LengthOfNonCharacter(rest)), fault);
                return false;
            }
        }

        return true;
    }

    /// <summary>False if no root may start here.</summary>
    public bool BeginRoot(Token tag)
    {
        if (ancestors.Top.Elements > 0 && !job.Options.Many)
        {
            ending.Refuse(tag);
            return false;
        }

        if (_isInProlog)
        {
            EndProlog();
        }

        return true;
    }

    public void EndRoot(int end)
    {
        _textStart = end;
        if (job.Options.Scanner.StopAfterRoot)
        {
            ending.StopAtRootEnd(end);
        }
    }

    /// <summary>Takes an XML declaration or a DOCTYPE.</summary>
    public void TakeProlog(Token token, ReadOnlySpan<byte> data)
    {
        bool isDeclaration = token.Kind != TokenKind.Doctype;
        if (job.Options.Many && !_isInProlog)
        {
            if (!BeginDocument(token, data))
            {
                return;
            }
        }
        else if (!_isInProlog || (isDeclaration ? !IsAtVeryStart(token.Start) : _prolog.Doctype.Length > 0))
        {
            ending.Refuse(token);
            return;
        }

        byte[] bytes = token.Bytes(data).ToArray();
        _prolog = isDeclaration
            ? new(bytes, _prolog.Doctype, _prolog.DoctypePlace)
            : new(_prolog.Declaration, bytes, ancestors.PlaceAt(token.Start, data));
    }

    /// <summary>A reader has better words for a control character or a bad byte, so it gets to see those.</summary>
    private static int LengthOfNonCharacter(ReadOnlySpan<byte> text)
    {
        bool isDecoded = Rune.DecodeFromUtf8(text, out _, out int length) == OperationStatus.Done;
        return isDecoded
            ? Damage.DroppedLength(text)
            : Math.Min(text.Length, text[0] == 0xFF ? BadByte.Length : length);
    }

    private void EndProlog()
    {
        _isInProlog = false;
        _hasCheckedProlog = true;
        HidesElements = HidesElements || probe.HidesElements(_prolog);
    }

    /// <summary>
    /// Starts another document at its declaration or its DOCTYPE; false if it is refused, or if its scanner can be the
    /// last one's.
    /// </summary>
    private bool BeginDocument(Token token, ReadOnlySpan<byte> data)
    {
        pieces.KeepUpTo(token.Start);
        if (_prolog.Doctype is [] && token.Bytes(data).SequenceEqual(_prolog.Declaration))
        {
            pieces.SkipUpTo(token.End, ancestors.Top.Elements, data);
            return false;
        }

        Fault? fault = ChangeOfEncoding(token.Bytes(data))
            ?? DeclarationCheck.Judge(token.Bytes(data), job.Scan.Context, ancestors.PlaceAt(token.Start, data));
        if (fault is not null)
        {
            ending.Fail(token.Start, fault);
            return false;
        }

        pieces.BeginDocument(ancestors.Top.Elements);
        _prolog = Prolog.None;
        _isInProlog = true;
        return true;
    }

    private Fault? ChangeOfEncoding(ReadOnlySpan<byte> declaration)
    {
        InputEncoding actual = job.Scan.Encoding;
        if (
            Declaration.EncodingLabel(declaration) is not { } label
            || EncodingNames.Find(label)?.CodePage == actual.Encoding.CodePage
            || actual.ChosenBy
                is InputEncoding.Origin.String
                    or InputEncoding.Origin.Charset
                    or InputEncoding.Origin.Forced
            || label == Declaration.EncodingLabel(_prolog.Declaration)
        )
        {
            return null;
        }

        return new(
            XmlErrorCode.BadEncoding,
            $"This document names the encoding {SafeText.Quote(label)}, and the input is read as "
                + $"{actual.Encoding.WebName}. Documents that are joined must share one."
                + (actual.CanBeForced ? $" If they do, name it with the {EncodingLabels.ForceOption}." : "")
        );
    }
}
