using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace XmlEvents.Records.Rewriting.Formatting;

/// <summary>
/// Copies a document with some of its whitespace replaced. It holds the bytes and the edits that are not yet settled,
/// so that the latest edits can be taken back. Offsets count from the document's start.
/// </summary>
internal sealed class LayoutWriter(EncodedOutput output, Action<string>? warn)
{
    /// <summary>The level of an edit that writes nothing.</summary>
    public const int NoLine = -1;

    /// <summary>Indenting without a limit would make the output grow with the square of the depth.</summary>
    public const int DeepestLevel = 64;

    /// <summary>The most whitespace that an edit writes.</summary>
    public const int LongestGap = 2 + LevelWidth * DeepestLevel;

    private const int LevelWidth = 2;
    private const int LineEndSearch = 64 << 10;
    private const int LongestStaged = 2 << 10;

    private readonly ByteWindow _held = new();
    private readonly List<Edit> _edits = [];

    // Short writes are joined here, since each call to the output is slow.
    private readonly byte[] _stage = new byte[16 * LongestStaged];
    private int _staged;

    // A line end and the deepest indentation. It is empty until the document has shown its kind of line end.
    private byte[] _line = [];
    private int _lineEndLength;
    private long _heldStart;
    private long _editsWritten;
    private bool _isCapped;

    /// <summary>How many edits were made and not taken back, written or not.</summary>
    public long EditCount => _editsWritten + _edits.Count;

    /// <summary>Where the next bytes start.</summary>
    public long Offset => _heldStart + _held.Length;

    /// <summary>Learns the line end from the next bytes, if they have the document's first.</summary>
    public void LookForLineEnd(ReadOnlySpan<byte> bytes)
    {
        if (_line.Length > 0)
        {
            return;
        }

        int at = bytes[..(int)Math.Min(bytes.Length, LineEndSearch - Offset)].IndexOfAny("\r\n"u8);
        if (at >= 0)
        {
            UseLineEnd(bytes.Slice(at, bytes[at..].StartsWith("\r\n"u8) ? 2 : 1));
        }
        else if (Offset + bytes.Length >= LineEndSearch)
        {
            UseLineEnd("\n"u8);
        }
    }

    /// <summary>Replaces whitespace, which may be none, by a new line at a level. Edits come in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(long offset, ReadOnlySpan<byte> blanks, int level)
    {
        bool isRight =
            level == NoLine
                ? blanks.IsEmpty
                : blanks.Length == _lineEndLength + LevelWidth * level
                    && !blanks.IsEmpty
                    && _line.AsSpan().StartsWith(blanks);
        if (!isRight)
        {
            _edits.Add(new(offset, blanks.Length, level));
        }
    }

    /// <summary>Takes back all but the first so many edits.</summary>
    public void TakeBack(long editCount) => CollectionsMarshal.SetCount(_edits, (int)(editCount - _editsWritten));

    /// <summary>Takes the next bytes, and writes what is settled.</summary>
    /// <param name="bytes">The bytes, whose edits have been made.</param>
    /// <param name="settled">The offset up to which nothing will be taken back.</param>
    /// <param name="editCount">How many edits come before it.</param>
    /// <exception cref="Fault">The rest is too much to hold.</exception>
    public void Write(ReadOnlySpan<byte> bytes, long settled, long editCount)
    {
        if (_line.Length == 0)
        {
            _held.Append(bytes);
            return;
        }

        long bytesStart = Offset;
        ReadOnlySpan<Edit> edits = CollectionsMarshal.AsSpan(_edits)[..(int)(editCount - _editsWritten)];
        int fromHeld = (int)Math.Min(_held.Length, settled - _heldStart);
        int fromBytes = (int)Math.Max(0, settled - bytesStart);
        int done = WriteEdited(_held.Span[..fromHeld], _heldStart, edits);
        WriteEdited(bytes[..fromBytes], bytesStart, edits[done..]);
        SendStage();

        _edits.RemoveRange(0, edits.Length);
        _editsWritten = editCount;
        _heldStart = settled;
        _held.Consume(fromHeld);
        if (bytes.Length - fromBytes > Array.MaxLength - _held.Length)
        {
            throw new Fault(XmlErrorCode.LimitExceeded, "The look-ahead holds more than 2 GB. Lower --look-ahead.");
        }

        _held.Append(bytes[fromBytes..]);
    }

    /// <summary>Writes all that is held.</summary>
    public void End()
    {
        if (_line.Length == 0)
        {
            UseLineEnd("\n"u8);
        }

        Write([], Offset, EditCount);
        _held.Release();
        output.End();
    }

    private void UseLineEnd(ReadOnlySpan<byte> lineEnd)
    {
        _line = [.. lineEnd, .. Enumerable.Repeat((byte)' ', LevelWidth * DeepestLevel)];
        _lineEndLength = lineEnd.Length;
    }

    /// <returns>How many of the edits lie in the bytes.</returns>
    private int WriteEdited(ReadOnlySpan<byte> bytes, long offset, ReadOnlySpan<Edit> edits)
    {
        int done = 0;
        int count = 0;
        foreach (Edit edit in edits)
        {
            long start = edit.Offset - offset;
            if (start + edit.Length > bytes.Length)
            {
                break;
            }

            Stage(bytes[done..(int)start]);
            if (edit.Level != NoLine)
            {
                int level = edit.Level <= DeepestLevel ? edit.Level : Cap();
                Stage(_line.AsSpan(0, _lineEndLength + LevelWidth * level));
            }

            done = (int)start + edit.Length;
            count++;
        }

        Stage(bytes[done..]);
        return count;
    }

    private int Cap()
    {
        if (!_isCapped)
        {
            _isCapped = true;
            warn?.Invoke(
                $"Elements nest more than {DeepestLevel} levels below the root. Deeper ones are indented no further."
            );
        }

        return DeepestLevel;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stage(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Math.Min(LongestStaged, _stage.Length - _staged))
        {
            SendStage();
            output.Write(bytes);
            return;
        }

        bytes.CopyTo(_stage.AsSpan(_staged));
        _staged += bytes.Length;
    }

    private void SendStage()
    {
        output.Write(_stage.AsSpan(0, _staged));
        _staged = 0;
    }

    private readonly record struct Edit(long Offset, int Length, int Level);
}
