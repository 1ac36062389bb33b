using XmlEvents.Markup;
using XmlEvents.Parsing;
using XmlEvents.Parsing.Reader;
using XmlEvents.Parsing.Rows;
using XmlEvents.Pipeline;
using XmlEvents.Records.Cutting;
using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Running;

/// <summary>Scans batches, one at a time, with a scanner that it moves from each to the next.</summary>
internal sealed class BatchScanner(RecordJob job, bool buildsTrees)
{
    private readonly KeptChildren? _kept = buildsTrees && job.Keep is { } rule ? new(job, rule) : null;
    private BatchParser? _parser;
    private RowReader? _reader;
    private RecordSink? _sink;

    // The prolog that the scanner has read, if it is known to be past it.
    private Prolog? _prolog;

    private RecordBatch? _batch;
    private BatchResult _result = new();
    private long _alreadyDone;

    // An offset in the batch with its place. It only moves forward.
    private (int Offset, Place Place) _counted;

    private RowCursor At => _reader!.At;

    /// <summary>Whether scanning a batch may load a resource, and so block.</summary>
    public bool MayFetch(RecordBatch batch) =>
        job.Scan.SuppliesDtd
        || job.Validation.HasSchemas
        || batch.HasHiddenElements
        || batch.Start?.Point.Prolog.Doctype.Length > 0
        || batch.Bytes.Span.IndexOf("<!DOCTYPE"u8) >= 0;

    /// <summary>Scans a batch. Whatever goes wrong is in the result, after the records before it.</summary>
    /// <param name="batch">The batch.</param>
    /// <param name="follows">Whether the batch comes right after the last that was scanned here.</param>
    /// <param name="alreadyDone">How many of its first records need no tree.</param>
    public BatchResult Scan(RecordBatch batch, bool follows, long alreadyDone)
    {
        _batch = batch;
        _result = new() { Start = batch.Start };
        _alreadyDone = alreadyDone;
        _counted = (0, batch.Place);
        try
        {
            _sink?.Begin(_result, alreadyDone);
            if (batch.Start is { } start)
            {
                Begin(start, follows && _parser is not null);
            }

            _result.Start = batch.StartsInKept ? null : _result.Start;
            batch.Pieces.ForEach(ScanPiece);
            if (batch.Failure is not null || batch.TailStart is not null)
            {
                End(batch);
                _sink!.Release();
                _parser!.Release();
            }
        }
        catch (Exception e)
        {
            _result.Failure = e;
            _result.Dtd = _parser?.Dtd;
            _parser = null;
        }

        _result.Dtd ??= _parser?.Dtd;
        return _result;
    }

    private static bool IsRecordsOwn(XmlScanException error) =>
        error.Detail != FaultDetail.KeptElement
        && (
            error.Problem.IsInvalid
            || error.Code
                is XmlErrorCode.Malformed
                    or XmlErrorCode.BadEncoding
                    or XmlErrorCode.LimitExceeded
                    or XmlErrorCode.Truncated
        );

    private void Begin(Bookmark start, bool follows)
    {
        DocumentPoint point = start.Point;
        if (!follows || !_batch!.HasHiddenElements)
        {
            _kept?.List = point.Kept;
        }

        if (follows && (job.NeedsOneReader || _batch!.HasHiddenElements))
        {
            _result.Start = start with { Point = WithScannersPositions(point) };
        }
        else if (follows && !_parser!.IsBloated)
        {
            _parser.MoveTo(point.Place, point.ElementsBefore);
        }
        else
        {
            Enter(point with { Innermost = OpenTag.UpTo(point.Innermost, _batch!.ScannedDepth) });
        }
    }

    /// <summary>Elements from entities are counted by the scanner alone.</summary>
    private DocumentPoint WithScannersPositions(DocumentPoint point)
    {
        OpenTag? innermost = null;
        foreach (OpenTag tag in OpenTag.Chain(point.Innermost))
        {
            innermost = new(tag.Bytes, tag.Place, At.PositionAt(tag.Depth), innermost);
        }

        return point with
        {
            Innermost = innermost,
            ElementsBefore = At.Elements,
            Kept = _kept?.List,
        };
    }

    private void Enter(DocumentPoint point)
    {
        bool isReusable =
            _parser is { IsBloated: false } && ReferenceEquals(_prolog, point.Prolog) && _parser!.Depth <= _sink!.Depth;
        if (!isReusable)
        {
            Renew();
        }

        _prolog = point.IsInProlog ? null : point.Prolog;
        point.Enter(_parser!);
    }

    private void Renew()
    {
        _sink = new(job, buildsTrees, _kept);
        _sink.Begin(_result, _alreadyDone);
        _reader = new(job.Scan, _sink, job.Validation);
        _parser = new(job.Scan, _reader, job.NeedsOneReader ? RootRule.Document : job.Roots);
        _prolog = null;
    }

    private void ScanPiece(Piece piece)
    {
        if (piece.Kind == PieceKind.Document)
        {
            Renew();
        }

        if (piece.ElementsBefore is { } elementsBefore)
        {
            _parser!.MoveTo(PlaceAt(piece.Start), elementsBefore);
        }

        if (piece.Parent is null)
        {
            Parse(_batch!.Bytes.Memory[piece.Start..piece.End]);
        }
        else if (piece.Kind == PieceKind.Entry)
        {
            Enter(piece.Parent);
        }
        else if (piece.Kind == PieceKind.Kept)
        {
            _kept?.List = piece.Parent.Kept;
        }
        else if (piece.Kind == PieceKind.KeptMore)
        {
            _kept?.Add(piece.Parent.Kept!.Last);
        }
        else
        {
            ScanRecord(piece, piece.Parent);
        }
    }

    /// <summary>Parses a large record in slices, since the parser and the tree each copy what they get at once.</summary>
    private void Parse(ReadOnlyMemory<byte> bytes)
    {
        const int Slice = 512 << 10;
        var framer = default(Framer);
        int done = 0;
        for (int framed = Slice; framed < bytes.Length; framed += Slice)
        {
            framer.Frame(bytes.Span[..framed], null);
            int safe = Math.Max(done, framer.SafeEnd(bytes.Span[..framed]));
            _parser!.Parse(bytes[done..safe]);
            done = safe;
        }

        _parser!.Parse(bytes[done..]);
    }

    private void End(RecordBatch batch)
    {
        _parser!.Place = PlaceAt(batch.TailStart ?? batch.Bytes.Length);
        if (batch.Failure is null)
        {
            _parser!.Finish(batch.Bytes.Memory[batch.TailStart!.Value..]);
            return;
        }

        _result.Failure = batch.Failure switch
        {
            Fault { Code: XmlErrorCode.LimitExceeded } tooLarge when _parser!.Depth > _sink!.Depth =>
                _parser!.Cursor.ErrorIn(tooLarge, _sink.Depth + 1),
            Fault fault => _parser!.Cursor.Error(fault),
            var other => other,
        };
    }

    /// <summary>Scans one record. If it is bad, that is noted, and the scan goes on after it.</summary>
    private void ScanRecord(Piece piece, DocumentPoint parent)
    {
        ReadOnlyMemory<byte> bytes = _batch!.Bytes.Memory[piece.Start..piece.End];
        bool isContinuation = piece.Kind == PieceKind.Overflow;
        List<Found> found = _result.Found;
        int foundBefore = found.Count;
        long countAfter = _result.Count + (isContinuation ? 0 : 1);
        long elementsAfter = At.Elements + (isContinuation ? 0 : 1);
        XmlProblem? problem = piece.Kind == PieceKind.Record ? TryScan(bytes) : TooLarge(piece, parent);
        if (problem is null)
        {
            if (found.Count > foundBefore)
            {
                found[^1] = found[^1] with { Bytes = piece.Start..piece.End };
            }

            return;
        }

        // A record may be complete before the bytes that are wrong.
        found.RemoveRange(foundBefore, found.Count - foundBefore);
        found.Add(
            new(
                countAfter,
                null,
                new(problem, PlaceAt(piece.Start), bytes.ToArray(), isContinuation),
                piece.Start..piece.End
            )
        );
        _result.Count = countAfter;
        if (_parser!.TryRecover(OpenTag.DepthOf(parent.Innermost)))
        {
            _parser.MoveTo(PlaceAt(piece.End), elementsAfter);
        }
        else
        {
            _parser = null;
            Enter(parent with { Place = PlaceAt(piece.End), ElementsBefore = elementsAfter });
        }
    }

    private XmlProblem TooLarge(Piece piece, DocumentPoint parent) =>
        job.RecordTooLarge().At(job.Scan.Context.SourceName, PlaceAt(piece.Start), parent.Path).Problem;

    private XmlProblem? TryScan(ReadOnlyMemory<byte> record)
    {
        int depth = _parser!.Depth;

        // A record that was cut short may end anywhere, and only whole tokens may be scanned.
        var framer = default(Framer);
        framer.Frame(record.Span, null);
        try
        {
            Parse(record[..framer.SafeEnd(record.Span)]);
        }
        catch (XmlScanException e) when (IsRecordsOwn(e))
        {
            return e.Problem;
        }

        if (framer.InToken)
        {
            return Incomplete($"a {Token.Describe(record.Span[framer.TokenStart..])} in it never ends", _parser!.Place);
        }

        (NodeName Name, Place Place) top = _parser.Cursor.Open.Top;
        return _parser!.Depth == depth ? null : Incomplete($"<{top.Name.Name}> has no end tag", top.Place);
    }

    private XmlProblem Incomplete(string why, Place place) =>
        _parser!.Cursor.ErrorAt(new(XmlErrorCode.Malformed, $"The record is not complete: {why}."), place).Problem;

    private Place PlaceAt(int offset)
    {
        _counted = (offset, _counted.Place.After(_batch!.Bytes.Span[_counted.Offset..offset]));
        return _counted.Place;
    }
}
