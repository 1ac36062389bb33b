using System.Buffers;
using System.Text;
using System.Text.Unicode;
using XmlEvents.Input.Encodings;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// Makes XmlReader feedable. It hands over one segment of UTF-8 and then a pause: a processing instruction of our own.
/// When the reader reports that instruction it has used all of the segment and waits for nothing, so the caller can
/// stop calling it.
/// </summary>
internal sealed class SegmentReader(InputEncoding encoding, StandIns standIns) : TextReader
{
    /// <summary>The pause's target. It is random, so that no document can hold it.</summary>
    public static readonly string PauseName = "_" + Guid.NewGuid().ToString("N")[^11..];

    /// <summary>The column that the reader gives the first character after a pause.</summary>
    public const int ColumnAfterPause = 3;

    // The line break restarts the reader's column, which would overflow on a line past 2 GB.
    private static readonly string Pause = $"<?{PauseName}\n?>";

    // The size of the reader's first buffer.
    private const int LongestRead = 4096;

    private ReadOnlyMemory<byte> _segment;
    private int _position;
    private string _inserted = "";
    private int _insertedPosition;
    private bool _hasPaused;
    private long _charactersGiven;

    /// <summary>Whether the reader asked for more than there is.</summary>
    public bool RanDry { get; private set; }

    /// <summary>
    /// Whether any text that the reader reports now is short, and ends at markup of the input's own and not at a pause.
    /// </summary>
    public bool HasWholeTexts { get; private set; }

    /// <summary>
    /// Set when the reader has been given characters that it will refuse, in place of bytes that cannot be decoded.
    /// </summary>
    public Fault? BadBytes { get; private set; }

    /// <summary>Whether the latest pause stands inside the segment, after an end tag that was shortened.</summary>
    public bool PausedEarly { get; private set; }

    public ReadOnlyMemory<byte> Segment => _segment;

    /// <summary>Whether the input ends with this segment.</summary>
    public bool IsLast { get; private set; }

    /// <summary>The part of the segment that the reader has been given.</summary>
    public ReadOnlySpan<byte> Given => _segment.Span[.._position];

    /// <summary>A bound on how far the reader's buffer has grown.</summary>
    public int LargestSegment { get; set; }

    /// <summary>Starts a segment. After the last one there is no pause, but the end.</summary>
    public void Load(ReadOnlyMemory<byte> segment, bool isLast = false)
    {
        _segment = segment;
        _position = 0;
        IsLast = isLast;
        _hasPaused = false;
        PausedEarly = false;
        standIns.Begin(segment);
        LargestSegment = Math.Max(LargestSegment, segment.Length);
    }

    /// <summary>Forgets what a reader that failed has left, for the next.</summary>
    public void Reset()
    {
        Insert("");
        RanDry = false;
        BadBytes = null;
    }

    /// <summary>Goes on after an early pause, with the rest as the segment.</summary>
    public void Continue() => Load(_segment[_position..], IsLast);

    public override int Read(char[] buffer, int index, int count)
    {
        Span<char> room = buffer.AsSpan(index, count);
        standIns.BufferStart = _charactersGiven - index;
        int written = _insertedPosition == _inserted.Length && !_hasPaused ? Decode(room) : 0;
        if (_position == _segment.Length && _insertedPosition == _inserted.Length && !_hasPaused && !IsLast)
        {
            Insert(Pause);
            _hasPaused = true;
        }

        int inserted = Math.Min(room.Length - written, _inserted.Length - _insertedPosition);
        _inserted.AsSpan(_insertedPosition, inserted).CopyTo(room[written..]);
        _insertedPosition += inserted;
        RanDry |= written + inserted == 0;
        _charactersGiven += written + inserted;
        return written + inserted;
    }

    /// <summary>
    /// How many characters to give at most. The reader starts a long name or run of spaces again after every read, so
    /// where no markup starts, it gets all that it has room for, and that room doubles.
    /// </summary>
    private static int LengthOfRead(ReadOnlySpan<byte> rest, int room)
    {
        if (room <= LongestRead)
        {
            return room;
        }

        int markup = rest[..Math.Min(rest.Length, room)].IndexOf((byte)'<');
        return markup < 0 ? room : Math.Max(LongestRead, markup);
    }

    /// <summary>How many bytes can be given such that no text goes on after them, or 0.</summary>
    private static int LengthOfWholeTexts(ReadOnlySpan<byte> rest, int room)
    {
        int length = rest[..Math.Min(rest.Length, room)].LastIndexOf((byte)'<') + 1;
        return length > 0 && rest.Length <= room && rest[length..].IndexOf((byte)'>') == rest.Length - length - 1
            ? rest.Length
            : length;
    }

    /// <summary>The reader reports the text before one as a node, and fails only when asked for its value.</summary>
    private static bool HasUnknownReference(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOf((byte)'&') is >= 0 and var at)
        {
            ReadOnlySpan<byte> name = XmlBytes.NameInReference(bytes[at..]);
            bytes = bytes[(at + 1)..];
            if (bytes is not [(byte)'#', ..] && !XmlBytes.IsPredefinedEntity(name))
            {
                return true;
            }
        }

        return false;
    }

    private int Decode(Span<char> room)
    {
        ReadOnlySpan<byte> rest = _segment.Span[_position..];
        room = room[..LengthOfRead(rest, room.Length)];
        int wholeTexts = LengthOfWholeTexts(rest, room.Length);
        OperationStatus status = Utf8.ToUtf16(
            wholeTexts > 0 ? rest[..wholeTexts] : rest,
            room,
            out int read,
            out int written,
            replaceInvalidSequences: false,
            isFinalBlock: !IsLast
        );
        HasWholeTexts = wholeTexts > 0 && status == OperationStatus.Done && !HasUnknownReference(rest[..read]);
        if (written == 0 && !rest.IsEmpty)
        {
            return status switch
            {
                OperationStatus.DestinationTooSmall => SplitPair(rest),
                OperationStatus.NeedMoreData => throw new Fault(
                    XmlErrorCode.Truncated,
                    "The input is truncated: it ends in the middle of a character."
                ),
                _ => StandInForBadBytes(rest),
            };
        }

        // The reader counts the line breaks in a tag again when its buffer ends among them, so no buffer ends in
        // whitespace.
        int blank =
            status == OperationStatus.DestinationTooSmall ? read - rest[..read].TrimEnd(XmlBytes.Whitespace).Length : 0;
        if (blank == read && blank > 0)
        {
            if (TryShortenEndTag())
            {
                return 0;
            }

            // In a start tag, a CR at the buffer's end makes the reader forget the line breaks before it. An LF means
            // the same.
            room[rest[..read].TrimEnd((byte)'\r').Length..written].Fill('\n');
            Advance(rest[(read - 1)..].StartsWith("\r\n"u8) ? read + 1 : read);
            return written;
        }

        Give(room[..(written - blank)], read - blank);
        return written - blank;
    }

    /// <summary>Passes the next bytes, whose characters are the next that the reader gets.</summary>
    private void Give(Span<char> characters, int byteCount)
    {
        standIns.PutInto(characters, _charactersGiven, _position, _position + byteCount);
        Advance(byteCount);
    }

    /// <summary>
    /// Passes over whitespace in an end tag that no buffer can hold, and pauses so that the place can be set right.
    /// </summary>
    private bool TryShortenEndTag()
    {
        int nameStart = Given.LastIndexOfAnyExcept(XmlBytes.ReferenceCharacters) + 1;
        if (
            !Given[..nameStart].EndsWith("</"u8)
            || _segment.Span[_position..].TrimStart(XmlBytes.Whitespace) is not [(byte)'>', .. var after]
        )
        {
            return false;
        }

        Advance(_segment.Length - after.Length - _position);
        Insert(">" + Pause);
        _hasPaused = true;
        PausedEarly = true;
        return true;
    }

    /// <summary>
    /// The reader looks a few characters ahead, and a fault before the bad bytes must still come first.
    /// </summary>
    private int StandInForBadBytes(ReadOnlySpan<byte> rest)
    {
        BadBytes = BadBytes is null ? encoding.Refuse(rest) : throw BadBytes;
        Insert(new('\uFFFF', 16));
        return 0;
    }

    private int SplitPair(ReadOnlySpan<byte> rest)
    {
        Span<char> pair = stackalloc char[2];
        Encoding.UTF8.GetChars(rest[..4], pair);
        Give(pair, 4);
        Insert(pair.ToString());
        return 0;
    }

    private void Insert(string text)
    {
        _inserted = text;
        _insertedPosition = 0;
    }

    private void Advance(int count) => _position += count;
}
