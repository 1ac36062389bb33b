namespace XmlEvents.Cli;

/// <summary>How many elements and attributes there are at each path.</summary>
/// <param name="mostPaths">
/// The limit on the paths of elements, and on those of attributes: a few names can make a new one at every element.
/// </param>
internal sealed class PathCounts(int mostPaths)
{
    private long _elementPaths;
    private long _attributePaths;

    /// <summary>The parent of the roots.</summary>
    public CountedPath Document { get; } = new("", null, isAttribute: false);

    public long Elements { get; set; }

    public long Attributes { get; set; }

    public int MaxDepth { get; set; }

    /// <summary>Whether some attributes are only in the total, because they have too many paths.</summary>
    public bool OmitsAttributes => _attributePaths > mostPaths;

    /// <summary>Adds another document's counts, and returns this.</summary>
    public PathCounts Add(PathCounts other, string otherName)
    {
        var pending = new Stack<(CountedPath Own, CountedPath Other)>([(Document, other.Document)]);
        while (pending.TryPop(out (CountedPath Own, CountedPath Other) parents))
        {
            foreach (CountedPath added in parents.Other.Attributes)
            {
                Attribute(parents.Own, added.Name)?.Add(added);
            }

            foreach (CountedPath added in parents.Other.Children)
            {
                CountedPath path = Child(parents.Own, added.Name)
                    ?? throw new XmlScanException(TooManyPaths(otherName));
                path.Add(added);
                pending.Push((path, added));
            }
        }

        Elements += other.Elements;
        Attributes += other.Attributes;
        MaxDepth = Math.Max(MaxDepth, other.MaxDepth);
        _attributePaths = Math.Max(_attributePaths, other._attributePaths);
        return this;
    }

    /// <summary>Every path to elements, parents first, and siblings in the order that they first appeared.</summary>
    public IEnumerable<CountedPath> ElementPaths()
    {
        var pending = new Stack<CountedPath>(Document.Children.Reverse());
        while (pending.TryPop(out CountedPath? path))
        {
            yield return path;
            foreach (CountedPath child in path.Children.Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>Every path to attributes, in the order of their elements.</summary>
    public IEnumerable<CountedPath> AttributePaths() => ElementPaths().SelectMany(path => path.Attributes);

    /// <summary>Null if it would be one path too many.</summary>
    public CountedPath? Child(CountedPath parent, string name) =>
        parent.FindChild(name) ?? (++_elementPaths <= mostPaths ? parent.AddChild(name) : null);

    /// <inheritdoc cref="Child"/>
    public CountedPath? Attribute(CountedPath element, string name) =>
        element.FindAttribute(name) ?? (++_attributePaths <= mostPaths ? element.AddAttribute(name) : null);

    public XmlProblem TooManyPaths(string sourceName) =>
        new(
            XmlErrorCode.LimitExceeded,
            $"The input has more than {mostPaths} distinct paths. Raise --max-names to count them.",
            sourceName
        );
}
