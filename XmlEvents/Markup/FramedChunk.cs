namespace XmlEvents.Markup;

/// <summary>
/// One step of a chunk, framed on the guess that its first '&lt;' starts a token. Offsets count from the chunk's start.
/// </summary>
/// <param name="Markup">Its first '&lt;', or its end.</param>
/// <param name="Tokens">The tokens from there on.</param>
/// <param name="After">The framer at its end.</param>
internal readonly record struct FramedStep(int Markup, TokenList Tokens, Framer After);

/// <summary>Bytes that were read and framed ahead of the cutter. It is used again and again.</summary>
/// <param name="step">How many bytes the cutter takes at a time.</param>
internal sealed class FramedChunk(int step)
{
    private readonly List<FramedStep> _steps = [];

    public ByteWindow Bytes { get; } = new();

    /// <summary>The step that covers just the bytes between two offsets, if one does.</summary>
    public FramedStep? StepAt(long start, long end) =>
        start >= 0 && start % step == 0 && start < end && end == Math.Min(start + step, Bytes.Length)
            ? _steps[(int)(start / step)]
            : null;

    public void Frame()
    {
        for (int index = 0; (long)index * step < Bytes.Length; index++)
        {
            int start = index * step;
            ReadOnlySpan<byte> data = Bytes.Span[..(int)Math.Min(Bytes.Length, (long)start + step)];
            int markup = data[start..].IndexOf((byte)'<') is >= 0 and var found ? start + found : data.Length;
            if (index == _steps.Count)
            {
                _steps.Add(new(0, new(), default));
            }

            TokenList tokens = _steps[index].Tokens;
            var framer = Framer.At(markup);
            tokens.Clear();
            framer.Frame(data, tokens);
            _steps[index] = new(markup, tokens, framer);
        }
    }
}
