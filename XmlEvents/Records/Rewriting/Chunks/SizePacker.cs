using XmlEvents.Input.Encodings;

namespace XmlEvents.Records.Rewriting.Chunks;

/// <summary>
/// Fills chunks up to a size. A record waits here with the units that follow it, so that they move to the next chunk
/// together. A chunk has no record only if the size cannot be kept otherwise.
/// </summary>
/// <param name="writer">Where the chunks go.</param>
/// <param name="encoding">What they are written in.</param>
/// <param name="size">The bytes of a finished chunk.</param>
/// <param name="mostHeld">How many bytes of a unit, besides its record, may wait to be measured.</param>
internal sealed class SizePacker(ChunkWriter writer, OutputEncoding encoding, long size, int mostHeld)
    : ChunkPacker(writer)
{
    private const int MostUnits = 16 << 10;

    private readonly ByteWindow _held = new();

    // The finished units that wait. Their bytes are followed by those of the open unit.
    private readonly List<Unit> _units = [];
    private int _openStart;
    private ChunkParent _openInside = ChunkParent.None;
    private int _openRecordLength;
    private bool _isOpenTooLong;

    public override void StartUnit(ChunkParent inside, int recordLength)
    {
        EndUnit(inside);
        if (recordLength > 0 || _held.Length > mostHeld || _units.Count == MostUnits)
        {
            PlaceUnits();
        }

        _openInside = inside;
        _openRecordLength = recordLength;
    }

    public override void Add(ReadOnlySpan<byte> bytes)
    {
        if (!_isOpenTooLong && (long)_held.Length - _openStart + bytes.Length - _openRecordLength > mostHeld)
        {
            // The unit is too long to hold and measure, so it starts a new chunk.
            PlaceUnits();
            CutUnlessEmpty(_openInside);
            Write(_held.Length, hasRecord: _openRecordLength > 0);
            _isOpenTooLong = true;
        }

        if (_isOpenTooLong)
        {
            Writer.Write(bytes);
        }
        else
        {
            _held.Append(bytes);
        }
    }

    public override void End()
    {
        EndUnit(ChunkParent.None);
        PlaceUnits();
        _held.Release();
        Writer.End();
    }

    private void EndUnit(ChunkParent inside)
    {
        ReadOnlySpan<byte> bytes = _held.Span[_openStart..];
        if (!bytes.IsEmpty)
        {
            _units.Add(new(_openInside, inside, bytes.Length, encoding.LengthOf(bytes), _openRecordLength > 0));
        }

        _openStart = _held.Length;
        _isOpenTooLong = false;
    }

    private void PlaceUnits()
    {
        if (_units.Count > 1)
        {
            ChunkParent start = _units[0].Start;
            long length = _units.Sum(unit => unit.Length) + _units[^1].End.ClosingsLength;
            if (length > size - Writer.Length && length <= RoomAfterCut(start))
            {
                CutUnlessEmpty(start);
            }
        }

        foreach (Unit unit in _units)
        {
            if (unit.Length + unit.End.ClosingsLength > size - Writer.Length)
            {
                CutUnlessEmpty(unit.Start);
            }

            Write(unit.HeldBytes, unit.HasRecord);
        }

        _units.Clear();
        _openStart = 0;
    }

    private long RoomAfterCut(ChunkParent inside) => size - encoding.Mark.Length - inside.OpeningsLength;

    private void CutUnlessEmpty(ChunkParent inside)
    {
        if (Writer.IsEmpty || inside == ChunkParent.None)
        {
            return;
        }

        // Otherwise each record would get a chunk of its own, and every chunk would be too large.
        if (RoomAfterCut(inside) <= inside.ClosingsLength)
        {
            long repeated = size - RoomAfterCut(inside) + inside.ClosingsLength;
            throw new Fault(
                XmlErrorCode.CannotRewrite,
                $"Each chunk of the records in {SafeText.ShortenPath(inside.Path)} repeats {SafeText.Number(repeated)} "
                    + $"bytes of prolog, tags and headers, so --size {size} leaves no room for a record. "
                    + "Raise it, or select the elements of the header as records too, as in 'a|b'."
            );
        }

        Writer.Cut(inside);
    }

    private void Write(int count, bool hasRecord)
    {
        Writer.Write(_held.Span[..count]);
        _held.Consume(count);
        if (hasRecord)
        {
            Writer.CountRecord();
        }
    }

    /// <param name="Start">The element that it starts in.</param>
    /// <param name="End">The element that it ends in.</param>
    /// <param name="HeldBytes">Its length as UTF-8.</param>
    /// <param name="Length">Its length in a chunk.</param>
    /// <param name="HasRecord">Whether a record is part of it.</param>
    private readonly record struct Unit(ChunkParent Start, ChunkParent End, int HeldBytes, long Length, bool HasRecord);
}
