namespace XmlEvents.Cli;

/// <summary>Counts one document's paths.</summary>
internal class PathCounter(string sourceName) : SaxHandler<PathCounts>
{
    // The path of the latest element at each depth, from the root on.
    private readonly List<CountedPath> _latest = [];

    public override void OnStart(SaxElement element, ref PathCounts state) => Count(element, state);

    /// <summary>Counts an element and its attributes, and returns its path.</summary>
    protected CountedPath Count(SaxElement element, PathCounts counts)
    {
        int depth = element.Depth;
        CountedPath parent = depth == 1 ? counts.Document : _latest[depth - 2];
        CountedPath path = counts.Child(parent, element.Name) ?? throw TooManyAt(element, counts);
        if (depth > _latest.Count)
        {
            _latest.Add(path);
            counts.MaxDepth = depth;
        }
        else
        {
            _latest[depth - 1] = path;
        }

        path.Count++;
        counts.Elements++;
        int attributes = element.AttributeCount;
        counts.Attributes += attributes;
        for (int index = 0; index < attributes; index++)
        {
            counts.Attribute(path, element.AttributeName(index))?.Count += 1;
        }

        return path;
    }

    private XmlScanException TooManyAt(SaxElement element, PathCounts counts) =>
        new(counts.TooManyPaths(sourceName) with { Line = element.Line, Column = element.Column, Path = element.Path });
}
