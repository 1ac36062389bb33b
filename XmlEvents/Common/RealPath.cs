namespace XmlEvents.Common;

/// <summary>Finds where a path leads.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The full path with every link in it followed. The file need not exist.</summary>
    /// <exception cref="IOException">The links run in a circle.</exception>
    public static string Of(string path)
    {
        // .NET drops "a/.." before it opens a path, whatever a is. In a link's target, the system follows a first.
        string fullPath = Path.GetFullPath(path);
        string real = Path.GetPathRoot(fullPath)!;
        var rest = new Stack<string>(SegmentsLastFirst(fullPath));
        int links = 0;
        while (rest.TryPop(out string? segment))
        {
            string next = segment == ".." ? Path.GetDirectoryName(real) ?? real : Path.Join(real, segment);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
            {
                throw new IOException("its links run in a circle.");
            }

            real = Path.IsPathRooted(target) ? Path.GetFullPath(Path.GetPathRoot(target)!, real) : real;
            foreach (string part in SegmentsLastFirst(target))
            {
                rest.Push(part);
            }
        }

        return real;
    }

    private static IEnumerable<string> SegmentsLastFirst(string path) =>
        path[Path.GetPathRoot(path)!.Length..]
            .Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar)
            .Where(segment => segment is not ("" or "."))
            .Reverse();
}
