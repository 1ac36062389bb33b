namespace XmlEvents.Cli;

/// <summary>A glob of the command line.</summary>
/// <param name="Folder">Where its walk starts, with a separator at its end. Empty for the working folder.</param>
/// <param name="Paths">What it asks for there.</param>
/// <param name="TakesMacAttributes">Whether it asks for the <c>._</c> files of macOS by that name.</param>
internal sealed record FileGlob(string Folder, PathGlob Paths, bool TakesMacAttributes)
{
    /// <summary>'?' is not special. <c>**.xml</c> is <c>**/*.xml</c>, and a last '/' stands for all below.</summary>
    /// <param name="text">The glob.</param>
    /// <param name="hasSets">Whether brackets make a set of characters. Otherwise they stand for themselves.</param>
    public static FileGlob Parse(string text, bool hasSets)
    {
        string folder = ExistingFolder(text);
        List<string> steps = [];
        foreach (string step in text[folder.Length..].Split('/', '\\'))
        {
            steps.AddRange(
                step switch
                {
                    "" or "." => [],
                    "*.*" => ["*"],
                    ['*', '*', '.', ..] => [PathGlob.AnyFolders, step[1..]],
                    _ => [step],
                }
            );
        }

        if (steps.Count == 0 || text[^1] is '/' or '\\')
        {
            steps.Add(PathGlob.AnyFolders);
        }

        GlobOptions sets = hasSets ? GlobOptions.Sets : GlobOptions.None;
        GlobOptions casing = OperatingSystem.IsWindows() ? GlobOptions.IgnoreCase : GlobOptions.None;
        return new(folder, PathGlob.Of(steps, sets | casing), FileNames.IsMacAttributes(steps[^1]));
    }

    public bool MatchesFile(string name) =>
        Paths.Matches(name) && (TakesMacAttributes || !FileNames.IsMacAttributes(name));

    public FileGlob Inside(string name) => this with { Folder = $"{Folder}{name}/", Paths = Paths.Inside(name) };

    /// <summary>The longest start of the text, before any star, that names a folder as it is written.</summary>
    private static string ExistingFolder(string text)
    {
        static string FolderOf(string path) => path[..(path.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];

        string folder = FolderOf(text.Split('*')[0]);
        while (folder.Length > 0 && !Directory.Exists(folder))
        {
            folder = FolderOf(folder[..^1]);
        }

        // A drive that does not exist must not become a path from the working folder.
        return folder.Length == 0 ? Path.GetPathRoot(text) ?? "" : folder;
    }
}
