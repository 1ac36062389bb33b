namespace XmlEvents.Cli;

/// <summary>A --field: the text of every element, or the value of every attribute, that a path leads to.</summary>
internal sealed class PathField : Field
{
    private PathField(string name, NodePath path)
        : base(name) => Path = path;

    public NodePath Path { get; }

    public static PathField Parse(string text)
    {
        if (text.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } path])
        {
            throw new UsageException($"--field takes NAME=PATH, not '{text}'.");
        }

        try
        {
            return new(name, PathParser.ParseNodePath(path));
        }
        catch (PathSyntaxException e)
        {
            string where = e.Index < path.Length ? $"from '{path[e.Index..]}' on" : "at its end";
            throw new UsageException(
                $"The path of --field {name} cannot be understood {where}: expected {e.Expected}. "
                    + "A path is like: title, @id, ., ../@id, a/b[@k='v']/@c, //name."
            );
        }
    }

    public override List<string?> ValuesIn(RecordNode record, RecordNotes notes) => Path.ValuesFrom(record)!;
}
