using System.Buffers;
using System.Text;
using System.Text.Unicode;
using XmlEvents.Markup;

namespace XmlEvents.Parsing.Reader.Feed;

/// <summary>
/// The name in which the reader met a fault, taken from the segment. The reader's own account will not do: where it has
/// no stand-ins, in an end tag or a reference, it takes a name of the fifth edition to end early.
/// </summary>
internal readonly ref struct FaultSite
{
    private readonly ReadOnlySpan<byte> _segment;
    private readonly int _offset;
    private readonly int _nameStart;

    /// <param name="segment">What the reader was reading.</param>
    /// <param name="start">Its place.</param>
    /// <param name="fault">The fault's place.</param>
    public FaultSite(ReadOnlySpan<byte> segment, Place start, Place fault)
    {
        _segment = segment;
        _offset = start.BytesUpTo(fault, segment);
        _nameStart = segment[.._offset].LastIndexOfAnyExcept(XmlBytes.ReferenceCharacters) + 1;
        string name = NameAt(_nameStart);
        int end = _nameStart + Encoding.UTF8.GetByteCount(name);

        // After a colon, the reader expects more of the name.
        Name = _offset < end + (name.EndsWith(':') ? 1 : 0) ? name : "";
        After = segment[end..];
        Start = fault with { Column = fault.Column - Encoding.UTF8.GetCharCount(segment[_nameStart.._offset]) };
    }

    /// <summary>Empty if the fault is in no name.</summary>
    public string Name { get; }

    /// <summary>The place of the name.</summary>
    public Place Start { get; }

    /// <summary>The bytes after the name.</summary>
    public ReadOnlySpan<byte> After { get; }

    /// <summary>Whether no whole character follows the name in the segment.</summary>
    public bool IsAtEnd => Rune.DecodeFromUtf8(After, out _, out _) == OperationStatus.NeedMoreData;

    /// <summary>Whether the fault is a whole character that stands where an end tag's name should start.</summary>
    public bool IsInPlaceOfEndName => _segment[.._offset].EndsWith("</"u8) && !IsAtEnd;

    /// <summary>The name that starts at the fault itself, or empty.</summary>
    public string Word => NameAt(_offset);

    /// <summary>Whether there is a name, and it follows a delimiter that is markup where it stands.</summary>
    public bool Follows(ReadOnlySpan<byte> delimiter)
    {
        if (Name.Length == 0 || !_segment[.._nameStart].EndsWith(delimiter))
        {
            return false;
        }

        var framer = default(Framer);
        framer.Frame(_segment[.._nameStart], null);
        return framer.DelimitedToken is null;
    }

    private string NameAt(int offset)
    {
        ReadOnlySpan<byte> rest = _segment[offset..];
        int length = rest.IndexOfAnyExcept(XmlBytes.ReferenceCharacters);
        Span<char> text = new char[length < 0 ? rest.Length : length];
        Utf8.ToUtf16(rest[..text.Length], text, out _, out int written, replaceInvalidSequences: false);
        return text[..NameRules.NameLength(text[..written])].ToString();
    }
}
