namespace XmlEvents.Cli;

/// <summary>Counts one document's paths, and keeps samples of attributes and of each element's own text.</summary>
internal sealed class PathSampler(string sourceName) : PathCounter(sourceName)
{
    private CountedPath? _open;

    public override void OnStart(SaxElement element, ref PathCounts state)
    {
        _open = Count(element, state);
        for (int index = 0; index < element.AttributeCount; index++)
        {
            if (_open.FindAttribute(element.AttributeName(index)) is { } attribute && WantsMore(attribute))
            {
                Append(attribute, element.AttributeValue(index));
                attribute.Samples?.EndValue();
            }
        }
    }

    public override void OnText(SaxText text, ref PathCounts state)
    {
        if (WantsMore(_open!))
        {
            Append(_open!, text.Span);
        }
    }

    public override void OnEnd(SaxElement element, ref PathCounts state)
    {
        _open!.Samples?.EndValue();
        _open = _open.Parent;
    }

    private static bool WantsMore(CountedPath path) => path.Samples?.IsFull != true;

    private static void Append(CountedPath path, ReadOnlySpan<char> piece)
    {
        if (path.Samples is not null || piece.ContainsAnyExcept(TextNode.Whitespace))
        {
            (path.Samples ??= new()).Append(piece);
        }
    }
}
