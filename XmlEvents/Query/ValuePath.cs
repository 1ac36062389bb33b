using System.Collections.Concurrent;

namespace XmlEvents.Query;

/// <summary>A path that a caller gave for a value.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Steps">As it was understood.</param>
internal sealed record ValuePath(string Text, NodePath Steps)
{
    // Parsed paths are cached, since each is asked for in every record. The limits are for programs that generate
    // paths.
    private const int MostKept = 1024;
    private const int LongestKept = 512;

    private static readonly ConcurrentDictionary<string, ValuePath> Kept = [];

    /// <exception cref="ArgumentException">The text is no path.</exception>
    public static ValuePath Of(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Kept.TryGetValue(path, out ValuePath? known))
        {
            return known;
        }

        if (Kept.Count >= MostKept)
        {
            Kept.Clear();
        }

        return path.Length <= LongestKept ? Kept.GetOrAdd(path, Parse) : Parse(path);
    }

    /// <summary>The path in quotes, for a message.</summary>
    public override string ToString() => SafeText.Quote(Text, 200);

    private static ValuePath Parse(string path)
    {
        try
        {
            return new(path, PathParser.ParseNodePath(path));
        }
        catch (Fault fault)
        {
            throw new ArgumentException(
                $"Expected {fault.Message} at character {fault.Site!.Place.Column} of {SafeText.Quote(path, 200)}. "
                    + "A path is like: title, @id, ., ../@id, a/b[@k='v']/@c, //name, a|b. "
                    + "For XPath, use CreateNavigator.",
                nameof(path)
            );
        }
    }
}
