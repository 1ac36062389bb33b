namespace XmlEvents.Cli;

/// <summary>A path to elements or to attributes, with how often it was met.</summary>
/// <param name="name">Its last name.</param>
/// <param name="parent">The path before that; null for the document.</param>
/// <param name="isAttribute">Whether the name is an attribute's.</param>
internal sealed class CountedPath(string name, CountedPath? parent, bool isAttribute)
{
    private Branches? _children;
    private Branches? _attributes;

    // The sibling that came after it the last time that another did.
    private CountedPath? _follower;

    public string Name => name;

    public CountedPath? Parent => parent;

    public long Count { get; set; }

    /// <summary>Null until it has had a value to show.</summary>
    public Samples? Samples { get; set; }

    /// <summary>In the order that they first appeared.</summary>
    public IReadOnlyList<CountedPath> Children => _children?.ByName.Values ?? (IReadOnlyList<CountedPath>)[];

    /// <inheritdoc cref="Children"/>
    public IReadOnlyList<CountedPath> Attributes => _attributes?.ByName.Values ?? (IReadOnlyList<CountedPath>)[];

    public bool IsLastChild => parent!.Children[^1] == this;

    /// <summary>Such as <c>/a/b</c> or <c>/a/b/@c</c>.</summary>
    public string FullName => string.Concat(FromRoot().Select(each => each.Step));

    private string Step => (isAttribute ? "/@" : "/") + name;

    public CountedPath? FindChild(string childName) => _children?.Find(childName);

    public CountedPath? FindAttribute(string attributeName) => _attributes?.Find(attributeName);

    public CountedPath AddChild(string childName) =>
        (_children ??= new()).ByName[childName] = new(childName, this, isAttribute: false);

    public CountedPath AddAttribute(string attributeName) =>
        (_attributes ??= new()).ByName[attributeName] = new(attributeName, this, isAttribute: true);

    /// <summary>Takes in the count and the samples that another document has for the same path.</summary>
    public void Add(CountedPath other)
    {
        Count += other.Count;
        Samples = other.Samples is null ? Samples : Samples?.Add(other.Samples) ?? other.Samples;
    }

    public IEnumerable<CountedPath> FromRoot()
    {
        var steps = new Stack<CountedPath>();
        for (CountedPath step = this; step.Parent is not null; step = step.Parent)
        {
            steps.Push(step);
        }

        return steps;
    }

    private sealed class Branches
    {
        private CountedPath? _latest;

        public OrderedDictionary<string, CountedPath> ByName { get; } = [];

        /// <summary>Names mostly come in the same order again, so that is tried before one is hashed.</summary>
        public CountedPath? Find(string name)
        {
            CountedPath? latest = _latest;
            if (latest?.Name == name)
            {
                return latest;
            }

            _latest = latest?._follower?.Name == name ? latest._follower : ByName.GetValueOrDefault(name);
            latest?._follower = _latest;
            return _latest;
        }
    }
}
