namespace XmlEvents.Input.Archives.Members;

/// <summary>Where a member lies. It keeps nothing of the archive alive, so a cache may hold it.</summary>
/// <param name="Archive">The <see cref="ArchiveFiles.Id"/> of its archive.</param>
/// <param name="Path">Its path there.</param>
internal sealed record MemberAddress(long Archive, string Path)
{
    /// <summary>Where a reference in the member leads. Null if it is not relative, or leaves the archive.</summary>
    public MemberAddress? Resolve(string reference)
    {
        string[] steps = Uri.UnescapeDataString(reference.Trim().Split('?', '#')[0]).Split('/', '\\');
        if (steps[0].Length == 0 || steps[0].Contains(':', StringComparison.Ordinal))
        {
            return null;
        }

        List<string> path = [.. Path.Split('/')[..^1]];
        foreach (string step in steps.Where(step => step is not ("" or ".")))
        {
            if (step != "..")
            {
                path.Add(step);
            }
            else if (path.Count > 0)
            {
                path.RemoveAt(path.Count - 1);
            }
            else
            {
                return null;
            }
        }

        return this with
        {
            Path = string.Join('/', path),
        };
    }
}
