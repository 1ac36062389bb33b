using System.Text;
using XmlEvents.Input.Encodings;
using XmlEvents.Markup;

namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>
/// Cuts a copy into documents that stand alone. It follows the elements outside the records. An element's header is its
/// content before the first record, and every chunk inside that element repeats it. The target tells a
/// <see cref="ChunkPacker"/> where a cut may fall: before a child of an element that holds a record, or before the
/// comments and instructions that lead up to that child. So no two texts are ever joined.
/// </summary>
internal sealed class ChunkTarget(IChunkStore store, ChunkLimits limits) : CopyTarget
{
    private readonly TokenList _tokens = new();

    // The lead: bytes held back because they may be a header, or belong to the next record. These are comments, the
    // prolog, and the elements of _undecided.
    private readonly ByteWindow _lead = new();

    // The open elements that have had no record so far, outermost first: where each starts in the lead.
    private readonly List<int> _undecided = [];
    private ChunkParent _inside = ChunkParent.None;
    private OutputEncoding? _encoding;
    private ChunkPacker? _packer;
    private bool _hasRoot;
    private BracketGuard _brackets;
    private long _records;

    // Whether the lead grew too long to be a header, so that it has been passed on.
    private bool _isLeadTooLong;

    /// <summary>The DOCTYPE that every chunk has, if there is one.</summary>
    public string? Doctype { get; private set; }

    /// <summary>A reference in a header would repeat the entity's record in every chunk.</summary>
    public override bool TakesSuppliedRecords => false;

    private bool MayBeInHeader => _undecided.Count > 0 || !_hasRoot;

    public override void Begin(OutputEncoding encoding)
    {
        var writer = new ChunkWriter(store, encoding);
        _encoding = encoding;
        _packer = limits.CountsBytes
            ? new SizePacker(writer, encoding, limits.Most, limits.MaxHeaderSize)
            : new CountPacker(writer, limits.Most);
    }

    public override void Between(ReadOnlySpan<byte> bytes)
    {
        int done = 0;
        if (bytes.Contains((byte)'<'))
        {
            _tokens.Clear();
            default(Framer).Frame(bytes, _tokens);
            for (int index = 0; index < _tokens.Count; index++)
            {
                Token token = _tokens.At(index, bytes);
                TakeText(bytes[done..token.Start]);
                TakeMarkup(token.Kind, token.Bytes(bytes));
                done = token.End;
            }
        }

        TakeText(bytes[done..]);
        _brackets.Add(bytes);
    }

    public override void Record(ReadOnlySpan<byte> bytes)
    {
        _records++;
        _hasRoot = true;
        _brackets = default;
        _packer!.StartUnit(_inside, bytes.Length);
        KeepHeaders();
        PassLead();
        _packer.Add(bytes);
    }

    public override void Drop()
    {
        if (!_hasRoot)
        {
            throw new Fault(XmlErrorCode.CannotRewrite, "The bad record is the root, so nothing is left to cut.");
        }

        // The texts on its two sides must not join to "]]>".
        if (_brackets.EndsInBracket)
        {
            Between("<!---->"u8);
        }
    }

    public override void End()
    {
        PassLead();
        _lead.Release();
        _packer!.End();
    }

    /// <summary>Does nothing: the writer sends whenever its buffer is full.</summary>
    public override ValueTask SendAsync(ReadMode mode) => ValueTask.CompletedTask;

    private void TakeText(ReadOnlySpan<byte> text)
    {
        if (MayBeInHeader || (_lead.Length > 0 && XmlBytes.IsBlank(text)))
        {
            AddToLead(text);
        }
        else
        {
            AddToUnit(text);
        }
    }

    private void TakeMarkup(TokenKind kind, ReadOnlySpan<byte> markup)
    {
        switch (kind)
        {
            case TokenKind.StartTag:
                Open(markup);
                break;
            case TokenKind.EmptyTag:
                Open(markup);
                CloseUndecided();
                break;
            case TokenKind.EndTag when _undecided.Count > 0:
                AddToLead(markup);
                CloseUndecided();
                break;
            case TokenKind.EndTag:
                AddToUnit(markup);
                _inside = _inside.Parent;
                break;
            case TokenKind.CData:
                TakeText(markup);
                break;
            case TokenKind.Doctype:
                Doctype = Encoding.UTF8.GetString(markup);
                AddToLead(markup);
                break;
            default:
                AddToLead(markup);
                break;
        }
    }

    private void Open(ReadOnlySpan<byte> tag)
    {
        _hasRoot = true;
        _undecided.Add(_lead.Length);
        AddToLead(tag);
    }

    private void CloseUndecided()
    {
        _undecided.RemoveAt(_undecided.Count - 1);
        if (_undecided.Count > 0)
        {
            return;
        }

        if (!_isLeadTooLong)
        {
            _packer!.StartUnit(_inside, recordLength: 0);
        }

        PassLead();
    }

    /// <summary>Saves the start tags and headers of the undecided elements, now that they hold a record.</summary>
    private void KeepHeaders()
    {
        if (_isLeadTooLong && _undecided.Count > 0)
        {
            throw new Fault(
                XmlErrorCode.LimitExceeded,
                $"The headers before record {_records}, which each chunk would repeat, take more than "
                    + $"{SafeText.Number(limits.MaxHeaderSize)} bytes. Select their elements as records too, "
                    + "as in 'a|b', or raise --max-header-size."
            );
        }

        for (int index = 0; index < _undecided.Count; index++)
        {
            int start = _inside == ChunkParent.None ? 0 : _undecided[index];
            int end = index + 1 < _undecided.Count ? _undecided[index + 1] : _lead.Length;
            _inside = new(_inside, _lead.Span[start..end], _undecided[index] - start, _encoding!);
        }

        _undecided.Clear();
    }

    private void AddToLead(ReadOnlySpan<byte> bytes)
    {
        if (!_isLeadTooLong && _inside.HeldBytes + _lead.Length + bytes.Length <= limits.MaxHeaderSize)
        {
            _lead.Append(bytes);
            return;
        }

        if (MayBeInHeader && !_isLeadTooLong)
        {
            _packer!.StartUnit(_inside, recordLength: 0);
        }

        AddToUnit(bytes);
        _isLeadTooLong = MayBeInHeader;
    }

    private void AddToUnit(ReadOnlySpan<byte> bytes)
    {
        PassLead();
        _packer!.Add(bytes);
    }

    private void PassLead()
    {
        _isLeadTooLong = false;
        if (_lead.Length > 0)
        {
            _packer!.Add(_lead.Span);
            _lead.Truncate(0);
        }
    }
}
