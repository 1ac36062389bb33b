using System.Text.RegularExpressions;

namespace XmlEvents.Cli;

/// <summary>Warns of leftover chunks in the output folder, and of DTD files that are missing from it.</summary>
internal sealed partial class ChunkSurroundings(NamePattern names, ExportWarnings warnings)
{
    private const string Literal = """(?:"(?<id>[^"]*)"|'(?<id>[^']*)')""";

    /// <param name="count">How many chunks this run wrote.</param>
    public void SayLeftovers(long count)
    {
        long others = 0;
        string? first = null;
        foreach (string name in names.Others(count))
        {
            others++;
            first = first is null || string.CompareOrdinal(name, first) < 0 ? name : first;
        }

        if (first is not null)
        {
            string more = others == 1 ? "" : $" The same holds for {SafeText.Number(others - 1)} more.";
            string message =
                "This file fits --output but is not of this run, so a glob would mix its records with the new ones. "
                + $"It was left alone.{more}";
            warnings.Say(new XmlProblem(XmlErrorCode.Leftover, message, first));
        }
    }

    /// <summary>Names each file that the DOCTYPE finds beside the source, and would not find beside a chunk.</summary>
    public void SayMissingFiles(string source, string? doctype)
    {
        string folder = RealPath.Of(names.Folder);
        if (doctype is null || (File.Exists(source) && FolderOf(source) == folder))
        {
            return;
        }

        IEnumerable<string> missing =
            from match in ExternalParts().Matches(doctype)
            let id = match.Groups["id"].Value
            where id.Length > 0 && !Absolute().IsMatch(id)
            where !File.Exists(Path.Join(folder, Uri.UnescapeDataString(id)))
            select id;
        foreach (string id in missing.Distinct())
        {
            string message =
                $"The DOCTYPE names {SafeText.Quote(id, 200)}, which a reader will seek from the chunks' folder, "
                + $"{folder}. It is not there: copy it, or give the reader a catalog.";
            warnings.Say(new XmlProblem(XmlErrorCode.Lossy, message, source));
        }
    }

    private static string FolderOf(string file) => RealPath.Of(Path.GetDirectoryName(Path.GetFullPath(file))!);

    /// <summary>
    /// Matches the system identifier of the DTD or of an entity. It also matches comments, instructions and quoted
    /// values, so that nothing inside those is taken for one.
    /// </summary>
    [GeneratedRegex(
        $$"""<!(?:DOCTYPE|ENTITY(?:\s+%)?)\s+[^\s\[>]+\s+(?:SYSTEM|PUBLIC\s+{{Literal}})\s+{{Literal}}"""
            + """|<!--.*?-->|<\?.*?\?>|"[^"]*"|'[^']*'""",
        RegexOptions.Singleline
    )]
    private static partial Regex ExternalParts();

    [GeneratedRegex(@"\A(?:[/\\]|[A-Za-z][A-Za-z0-9+.-]*:)")]
    private static partial Regex Absolute();
}
