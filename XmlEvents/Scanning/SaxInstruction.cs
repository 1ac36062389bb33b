using XmlEvents.Pipeline;

namespace XmlEvents;

/// <summary>The processing instruction that a <see cref="SaxHandler{TState}"/> is at.</summary>
public readonly ref struct SaxInstruction
{
    private readonly RowReader _reader;

    internal SaxInstruction(RowReader reader) => _reader = reader;

    /// <summary>The instruction's name.</summary>
    public string Target => _reader.Target;

    /// <summary>What follows the name, or empty.</summary>
    public string Data => _reader.Value;

    /// <summary>The line where it starts, from 1.</summary>
    public long Line => _reader.Place.Line;

    /// <summary>The column where it starts, from 1.</summary>
    public long Column => _reader.Place.Column;

    /// <inheritdoc cref="SaxElement.Stop"/>
    public void Stop() => _reader.Stop();
}
