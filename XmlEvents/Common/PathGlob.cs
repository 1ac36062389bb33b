namespace XmlEvents.Common;

/// <summary>
/// What a glob still asks for inside one folder. It goes down with a walk, so that no list of matches is ever held.
/// </summary>
internal sealed class PathGlob
{
    /// <summary>The step that stands for any number of folders. As the last, it stands for all files below.</summary>
    public const string AnyFolders = "**";

    // Null for AnyFolders, which is never the last.
    private readonly NameGlob?[] _steps;

    // The steps that the next name may match, in rising order.
    private readonly List<int> _next = [];

    private PathGlob(NameGlob?[] steps) => _steps = steps;

    /// <summary>Whether no file can match here.</summary>
    public bool IsEmpty => _next.Count == 0;

    /// <param name="steps">A pattern for each name of a path. There is at least one.</param>
    /// <param name="options">What is special in them.</param>
    public static PathGlob Of(IReadOnlyList<string> steps, GlobOptions options)
    {
        IEnumerable<string> all = steps[^1] == AnyFolders ? steps.Append("*") : steps;
        var glob = new PathGlob([.. all.Select(step => step == AnyFolders ? null : new NameGlob(step, options))]);
        glob.Reach(0);
        return glob;
    }

    /// <summary>Whether a file matches, by its path from this folder with '/' between the names.</summary>
    public bool Matches(string path)
    {
        string[] names = path.Split('/');
        PathGlob inside = names.SkipLast(1).Aggregate(this, (glob, folder) => glob.Inside(folder));
        return inside._next.Contains(_steps.Length - 1) && _steps[^1]!.Matches(names[^1]);
    }

    /// <summary>What is asked for inside a folder.</summary>
    public PathGlob Inside(string folder)
    {
        var inside = new PathGlob(_steps);
        foreach (int step in _next)
        {
            if (_steps[step] is not { } name)
            {
                inside.Reach(step);
            }
            else if (step < _steps.Length - 1 && name.Matches(folder))
            {
                inside.Reach(step + 1);
            }
        }

        return inside;
    }

    /// <summary>Adds a step, and those after it that are reached if ** stands for no folder.</summary>
    private void Reach(int step)
    {
        if (IsEmpty || step > _next[^1])
        {
            do
            {
                _next.Add(step);
            } while (_steps[step++] is null);
        }
    }
}
