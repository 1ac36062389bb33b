using XmlEvents.Records.Resuming;

namespace XmlEvents.Records.Cutting;

/// <summary>Gathers the pieces of the batch that is being cut.</summary>
internal sealed class PieceList
{
    // Scanning this much whitespace is cheaper than passing over it.
    private const int LongestScannedGap = 64;

    private List<Piece> _pieces = [];
    private PieceKind _nextKind;
    private long? _nextElementsBefore;

    /// <summary>The bytes before this are in a piece, or passed over.</summary>
    public int Done { get; private set; }

    /// <summary>Has the bytes up to an offset scanned.</summary>
    public void KeepUpTo(int end)
    {
        if (end <= Done)
        {
            return;
        }

        if (
            _nextKind == PieceKind.Run
            && _nextElementsBefore is null
            && _pieces is [.., { Kind: PieceKind.Run or PieceKind.Document } last]
        )
        {
            _pieces[^1] = last with { End = end };
            Done = end;
        }
        else
        {
            Add(_nextKind, end, null);
        }
    }

    /// <summary>Passes over the bytes up to an offset, where the open element has had so many child elements.</summary>
    public void SkipUpTo(int start, long elementsBefore, ReadOnlySpan<byte> data)
    {
        if (start > Done && (start - Done > LongestScannedGap || !XmlBytes.IsBlank(data[Done..start])))
        {
            Done = start;
            _nextElementsBefore = elementsBefore;
        }
    }

    public void BeginDocument(long rootsBefore)
    {
        _nextKind = PieceKind.Document;
        _nextElementsBefore = rootsBefore;
    }

    /// <summary>Passes over the bytes up to an offset, and enters the point that is there.</summary>
    public void Enter(int offset, DocumentPoint point)
    {
        Done = offset;
        _nextElementsBefore = null;
        Add(PieceKind.Entry, offset, point);
    }

    /// <summary>Makes the bytes up to an offset a piece of their own.</summary>
    public void Add(PieceKind kind, int end, DocumentPoint? parent)
    {
        _pieces.Add(new(kind, Done, end, _nextElementsBefore, parent));
        Done = end;
        _nextKind = PieceKind.Run;
        _nextElementsBefore = null;
    }

    /// <summary>Hands over the pieces, and starts on the next batch, whose own start says where it is.</summary>
    public List<Piece> Take()
    {
        List<Piece> pieces = _pieces;
        _pieces = new(pieces.Count + pieces.Count / 4);
        Done = 0;
        _nextKind = PieceKind.Run;
        _nextElementsBefore = null;
        return pieces;
    }
}
