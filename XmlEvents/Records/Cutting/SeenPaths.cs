using System.Text;

namespace XmlEvents.Records.Cutting;

/// <summary>The first distinct paths of a document, for the warning that a selector matched nothing.</summary>
internal sealed class SeenPaths(bool isWanted)
{
    private const int MostKept = 200;
    private const int MostShown = 20;

    private readonly List<Step> _steps = [];

    // The document, and the step of each open element; null for one that was not kept.
    private readonly List<Step?> _open = [new(null, [])];

    /// <summary>Whether paths are wanted: no record has been found so far.</summary>
    public bool IsWatching { get; private set; } = isWanted;

    /// <summary>Notes an element that starts inside so many others.</summary>
    public void See(int depth, ReadOnlySpan<byte> name, bool isRecord)
    {
        _open.RemoveRange(depth + 1, _open.Count - depth - 1);
        _open.Add(_open[depth] is { } parent ? Add(parent, name) : null);
        IsWatching = !isRecord;
    }

    /// <summary>The shallowest paths, which are the likeliest records.</summary>
    public override string ToString()
    {
        IEnumerable<string> shown = _steps
            .Select(step => step.Path)
            .OrderBy(path => path.Count(c => c == '/'))
            .Take(MostShown)
            .Order(StringComparer.Ordinal);
        return string.Join(", ", shown) + (_steps.Count > MostShown ? ", …" : "");
    }

    /// <summary>The step for a child, or null if no more are kept.</summary>
    private Step? Add(Step parent, ReadOnlySpan<byte> name)
    {
        foreach (Step child in parent.Children)
        {
            if (name.SequenceEqual(child.Name))
            {
                return child;
            }
        }

        if (_steps.Count == MostKept)
        {
            return null;
        }

        _steps.Add(new(parent, name.ToArray()));
        parent.Children.Add(_steps[^1]);
        return _steps[^1];
    }

    private sealed class Step(Step? parent, byte[] name)
    {
        public byte[] Name => name;

        public List<Step> Children { get; } = [];

        public string Path => parent is null ? "" : $"{parent.Path}/{Encoding.UTF8.GetString(name)}";
    }
}
