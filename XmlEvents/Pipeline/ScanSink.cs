using XmlEvents.Parsing;
using XmlEvents.Tree;

namespace XmlEvents.Pipeline;

/// <summary>How much of the text a sink wants.</summary>
internal enum TextMode
{
    None,
    Chunks,
    Whole,
}

/// <summary>
/// What a <see cref="RowReader"/> feeds. A sink asks the reader for the details that it wants, during the call. This
/// base class wants nothing.
/// </summary>
internal class ScanSink(TextMode textMode)
{
    public static ScanSink Ignore { get; } = new(TextMode.None);

    public TextMode TextMode => textMode;

    /// <summary>The tree that it builds, if it does nothing else with the rows inside that.</summary>
    public virtual TreeWriter? Tree => null;

    public virtual void StartDocument(RowReader reader, Place place) { }

    public virtual void Declaration(RowReader reader) { }

    public virtual void StartElement(RowReader reader) { }

    public virtual void EndElement(RowReader reader) { }

    /// <summary>A text or a CDATA section in UTF-8, or a chunk of one that is not its last.</summary>
    public virtual void Text(RowReader reader, ReadOnlySpan<byte> text, bool isFinal) { }

    public virtual void Comment(RowReader reader) { }

    public virtual void Instruction(RowReader reader) { }

    /// <summary>The element that this sink handed to another, by <see cref="RowReader.Divert"/>, is at its end.</summary>
    public virtual void Resume(RowReader reader) { }

    /// <summary>The current block has been read, and its bytes are about to go.</summary>
    public virtual void LeaveBlock(RowReader reader) { }

    /// <inheritdoc cref="RowTarget.Abandon"/>
    public virtual void Abandon(int depth) { }

    public virtual void EndDocument(RowReader reader, Place place) { }

    /// <summary>Gives pooled memory back, between trees. The sink stays usable.</summary>
    public virtual void Release() { }
}
