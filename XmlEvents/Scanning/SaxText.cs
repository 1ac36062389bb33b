using XmlEvents.Pipeline;

namespace XmlEvents;

/// <summary>
/// Text, or one chunk of it. Chunks never split a surrogate pair, and do not depend on how the input arrived.
/// </summary>
public readonly ref struct SaxText
{
    private readonly RowReader _reader;
    private readonly ReadOnlySpan<byte> _utf8;

    internal SaxText(RowReader reader, ReadOnlySpan<byte> utf8, bool isFinal)
    {
        _reader = reader;
        _utf8 = utf8;
        IsFinal = isFinal;
    }

    /// <summary>The characters, with references resolved.</summary>
    public ReadOnlySpan<char> Span => _reader.At.Decode(_utf8);

    /// <summary>The same in UTF-8, which costs no decoding.</summary>
    public ReadOnlySpan<byte> Utf8 => _utf8;

    /// <summary>Whether it is from a CDATA section.</summary>
    public bool IsCData => _reader.IsCData;

    /// <summary>Whether this is the last chunk of its text; always true for a short one.</summary>
    public bool IsFinal { get; }

    /// <summary>The name, as written, of the element that holds the text.</summary>
    public string ParentName => _reader.At.Name.Name;

    /// <summary>The line where the whole text starts, from 1.</summary>
    public long Line => _reader.Place.Line;

    /// <summary>The column where the whole text starts, from 1.</summary>
    public long Column => _reader.Place.Column;

    /// <inheritdoc cref="SaxElement.Stop"/>
    public void Stop() => _reader.Stop();

    /// <summary>The text as a string, which may be kept.</summary>
    public override string ToString() => _reader.At.Block.StringOf(_utf8);
}
