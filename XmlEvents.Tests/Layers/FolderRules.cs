namespace XmlEvents.Tests;

/// <summary>
/// What the code of each folder may use. Each method lists the breaches of one rule. The files that stand directly in a
/// folder are its front: they may use its sub-folders, and be used by them.
/// </summary>
internal static class FolderRules
{
    // Each folder's sub-folders, lowest first. Those in one string may not use each other.
    private static readonly Dictionary<string, string[]> Order = new()
    {
        [""] =
        [
            "Common",
            "Markup",
            "Input",
            "Parsing",
            "Tree",
            "Query",
            "Validation",
            "Pipeline",
            "Catalogs Records Streams Verdicts",
            "Scanning Xmpp",
        ],
        ["Common"] = ["Lexical Pool", "Values"],
        ["Input"] = ["Sources", "Encodings Http", "Archives", "Documents Fetching"],
        ["Input/Archives"] = ["Members", "Tar Zip"],
        ["Parsing"] = ["Rows", "Dtds", "Reader", "Plain"],
        ["Parsing/Dtds"] = ["Model", "Reading"],
        ["Parsing/Reader"] = ["Feed"],
        ["Tree"] = ["Bridges"],
        ["Validation"] = ["Datatypes", "Dtds Xsd"],
        ["Validation/Datatypes"] = ["Patterns"],
        ["Validation/Xsd"] = ["Loading", "Checking"],
        ["Pipeline"] = ["Trees"],
        ["Records"] = ["Resuming", "Cutting", "Running", "Rewriting Tables"],
        ["Records/Rewriting"] = ["Chunks Formatting Replacing"],
    };

    private static readonly string[] ReaderFolders = ["Parsing/Reader", "Tree/Bridges", "Validation/Xsd/Loading"];
    private static readonly string[] OpenToTool =
    [
        "Common",
        "Input/Documents",
        "Parsing/Rows",
        "Tree",
        "Query",
        "Records/Rewriting",
    ];

    public static IEnumerable<string> Unplaced(CompiledType[] library) =>
        from folder in library.Select(type => type.Folder).Distinct()
        where folder.Length > 0 && Levels(folder).Any(step => step.Level < 0)
        select $"{folder} has no place in the order";

    public static IEnumerable<string> UpwardUses(CompiledType[] library) =>
        from use in Uses(library, library)
        where !MayUse(use.User.Folder, use.Used.Folder)
        select $"{use.User.Name} of {use.User.Folder} uses {use.Used.Name} of {use.Used.Folder}";

    public static IEnumerable<string> WrongNamespaces(CompiledType[] library) =>
        from type in library
        let expected = type.IsPublic ? "XmlEvents" : $"XmlEvents.{type.Folder.Replace('/', '.')}".TrimEnd('.')
        where type.Namespace != expected
        select $"{type.FullName} belongs in {expected}";

    /// <summary>ElementNode.CreateReader returns a reader, so that type must name it.</summary>
    public static IEnumerable<string> StrayReaders(CompiledType[] library) =>
        from type in library
        where type.Uses.Any(name => name is "System.Xml.XmlReader" or "System.Xml.XmlTextReader")
        where type.Name != nameof(ElementNode) && !LiesIn(ReaderFolders, type)
        select $"{type.Name} of {type.Folder} names XmlReader";

    public static IEnumerable<string> ClosedInternals(CompiledType[] tool, CompiledType[] library) =>
        from use in Uses(tool, library)
        where !use.Used.IsPublic && !LiesIn(OpenToTool, use.Used)
        select $"The tool's {use.User.Name} uses {use.Used.Name} of {use.Used.Folder}";

    private static IEnumerable<(CompiledType User, CompiledType Used)> Uses(
        CompiledType[] users,
        CompiledType[] library
    ) =>
        from user in users
        from name in user.Uses
        join used in library on name equals used.FullName
        select (user, used);

    private static bool LiesIn(string[] folders, CompiledType type) =>
        folders.Any(folder => $"{type.Folder}/".StartsWith($"{folder}/", StringComparison.Ordinal));

    /// <summary>Two folders are compared where their paths part.</summary>
    private static bool MayUse(string user, string used) =>
        Levels(user)
            .Zip(Levels(used))
            .Where(pair => pair.First.Name != pair.Second.Name)
            .Take(1)
            .All(pair => pair.Second.Level < pair.First.Level);

    /// <summary>Each step of a folder's path, with its level among its siblings, or -1 if it has none.</summary>
    private static IEnumerable<(string Name, int Level)> Levels(string folder)
    {
        string[] names = folder.Split('/', StringSplitOptions.RemoveEmptyEntries);
        foreach ((int depth, string name) in names.Index())
        {
            string[] levels = Order.GetValueOrDefault(string.Join('/', names[..depth]), []);
            yield return (name, Array.FindIndex(levels, level => level.Split(' ').Contains(name)));
        }
    }
}
