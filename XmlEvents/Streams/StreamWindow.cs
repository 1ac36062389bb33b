using XmlEvents.Markup;

namespace XmlEvents.Streams;

/// <summary>
/// The bytes of a stream that have given no event yet. Between pushes it holds only those, and no buffer if there are
/// none. The context's place is always that of the byte at <see cref="Done"/>.
/// </summary>
internal sealed class StreamWindow(StreamContext context)
{
    private readonly Cutter _cutter = new(0, default, step: int.MaxValue);
    private bool _isAtFirstByte = true;

    public ReadOnlySpan<byte> Data => _cutter.Held;

    public ReadOnlyMemory<byte> Memory => _cutter.Bytes.Memory;

    /// <summary>The bytes before this are used up.</summary>
    public int Done { get; private set; }

    /// <inheritdoc cref="Framer.InToken"/>
    public bool InToken => _cutter.InToken;

    /// <summary>Where the unfinished token starts, or where the bytes end if there is none.</summary>
    public int UnfinishedStart => InToken ? _cutter.TokenStart : Data.Length;

    public void Append(ReadOnlySpan<byte> bytes) => _cutter.Bytes.Append(bytes);

    /// <summary>False while the first bytes may still turn out to be a mark.</summary>
    public bool SkipByteOrderMark()
    {
        if (_isAtFirstByte && Data.StartsWith(XmlBytes.ByteOrderMark))
        {
            _cutter.Bytes.Consume(XmlBytes.ByteOrderMark.Length);
            _isAtFirstByte = false;
        }

        _isAtFirstByte = _isAtFirstByte && XmlBytes.ByteOrderMark.StartsWith(Data);
        return !_isAtFirstByte;
    }

    /// <summary>Lists the tokens that end in the new bytes.</summary>
    public TokenList Frame()
    {
        _cutter.Frame();
        return _cutter.Tokens;
    }

    /// <summary>Notes that a scanner has used the bytes up to an offset, and has moved the place.</summary>
    public void MarkScanned(int end) => Done = end;

    /// <summary>Uses up the bytes before an offset, unscanned.</summary>
    public void Skip(int end)
    {
        context.Place = PlaceOf(end);
        Done = end;
    }

    /// <summary>Drops the bytes that are used up, and says how many they were.</summary>
    public int DropUsed()
    {
        int count = Done;
        _cutter.Drop(count, context.Place);
        _cutter.Rest();
        Done = 0;

        return count;
    }

    /// <summary>Forgets the bytes, as if they had never come.</summary>
    public void Release()
    {
        _cutter.Release();
        Done = 0;
    }

    public Place PlaceOf(int offset) => context.Place.After(Data[Done..offset]);

    public XmlScanException Error(Fault fault, int offset) =>
        fault.At(
            context.Source?.Context.SourceName ?? PushScanner.SourceName,
            PlaceOf(offset),
            OpenTag.PathOf(context.Innermost)
        );
}
