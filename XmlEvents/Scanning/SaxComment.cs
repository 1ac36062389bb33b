using XmlEvents.Pipeline;

namespace XmlEvents;

/// <summary>The comment that a <see cref="SaxHandler{TState}"/> is at.</summary>
public readonly ref struct SaxComment
{
    private readonly RowReader _reader;

    internal SaxComment(RowReader reader) => _reader = reader;

    /// <summary>The text between the comment's delimiters.</summary>
    public string Value => _reader.Value;

    /// <summary>The line where it starts, from 1.</summary>
    public long Line => _reader.Place.Line;

    /// <summary>The column where it starts, from 1.</summary>
    public long Column => _reader.Place.Column;

    /// <inheritdoc cref="SaxElement.Stop"/>
    public void Stop() => _reader.Stop();
}
